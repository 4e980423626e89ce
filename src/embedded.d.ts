// The modules that scripts/build.ts makes. Each is one string, so that a bundler has no file to find:
//
// #embedded/kernel          the WebAssembly kernel, in hexadecimal, which gzips a sixth smaller than Base64
// #embedded/shared-kernel   the same, built for a memory that threads share
// #embedded/worker          engine/workers/worker.ts with all that it imports, as a script
// #embedded/version         the package's version

declare const content: string;
export default content;
