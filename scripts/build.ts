// Makes `dist/`: the kernel, the compiled TypeScript, the bundles and the web page.
// With `--debug` the kernel keeps its assertions, and its function names for stack traces and profiles.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const TARGET: string = process.argv.includes('--debug') ? 'debug' : 'release';
const VIEWER: string = 'node_modules/swagger-ui-dist';
const VIEWER_FILES: Record<string, string> = {
  'swagger-ui-bundle.js': 'swagger-ui-bundle.js',
  'swagger-ui.css': 'swagger-ui.css',
  'swagger-ui-bundle.js.LICENSE.txt': 'swagger-ui-bundle.js.LICENSE.txt',
  LICENSE: 'swagger-ui.LICENSE.txt',
};

async function runNode(script: string, ...args: string[]): Promise<void> {
  // Standard output is kept clear, because `npm pack --json` runs this too.
  const child = spawn(process.execPath, [script, ...args], { stdio: ['ignore', process.stderr, process.stderr] });
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error(`${script} ended with ${code}.`);
}

/** See src/embedded.d.ts. */
function embed(name: string, content: string): void {
  writeFileSync(`dist/embedded/${name}.js`, `export default ${JSON.stringify(content)};\n`);
}

async function buildKernel(name: string, ...flags: string[]): Promise<void> {
  const file = `dist/embedded/${name}.wasm`;
  const compiler = 'node_modules/assemblyscript/bin/asc.js';
  await runNode(compiler, '--config', 'src/kernel/asconfig.json', '--target', TARGET, '--outFile', file, ...flags);
  embed(name, readFileSync(file, 'hex'));
  rmSync(file);
}

async function buildWorker(): Promise<void> {
  const entryPoints = ['src/engine/workers/worker.ts'];
  const { outputFiles } = await build({ entryPoints, bundle: true, platform: 'node', write: false });
  embed('worker', outputFiles.map(({ text }) => text).join(''));
}

async function buildBrowserLibrary(): Promise<void> {
  const entryPoints = ['src/library/browser/index.ts'];
  await build({ entryPoints, outfile: 'dist/browser.js', bundle: true, format: 'esm', target: 'es2022', minify: true });
}

/** One CommonJS file loads in a third of the time of its modules. Only `serve` goes on to load the service's. */
async function buildCommandLine(): Promise<void> {
  rmSync('dist/cli', { recursive: true });
  await build({
    entryPoints: ['src/cli/main.ts'],
    outdir: 'dist/cli',
    bundle: true,
    platform: 'node',
    packages: 'external',
    external: ['../http/server.js'],
    define: { 'import.meta.url': '__filename' },
  });
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/cli/main.js', 0o755);
}

async function buildWeb(): Promise<void> {
  await build({
    entryPoints: ['src/web/page.ts', 'src/web/docs.ts', 'src/web/styles/page.css'],
    entryNames: '[name]',
    outdir: 'dist/web',
    bundle: true,
    format: 'esm',
    logLevel: 'warning',
  });
  cpSync('src/web/static', 'dist/web', { recursive: true });
  cpSync('node_modules/d3-hierarchy/LICENSE', 'dist/web/d3-hierarchy.LICENSE.txt');
  for (const [from, to] of Object.entries(VIEWER_FILES)) cpSync(`${VIEWER}/${from}`, `dist/web/${to}`);
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/embedded', { recursive: true });
embed('version', JSON.parse(readFileSync('package.json', 'utf8')).version);
await Promise.all([buildKernel('kernel'), buildKernel('shared-kernel', '--sharedMemory')]);
await Promise.all([runNode('node_modules/typescript/bin/tsc'), buildWorker(), buildBrowserLibrary(), buildWeb()]);
await buildCommandLine();
// Written last: scripts/ready.mjs takes it as proof of a whole build.
writeFileSync('dist/.built', '');
