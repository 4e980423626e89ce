// An `import` of `node:http` reads each of its exports, and from Node 22 that loads all of `fetch` for `WebSocket`.
// It slows the start, and where addresses are limited its WebAssembly ends the process. So take values from here.

import type * as Http from 'node:http';

export const http: typeof Http = process.getBuiltinModule('node:http');
