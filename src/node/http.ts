// All that the service relies on in `node:http` and that Node does not document. test/node/ fails if any of it changes.

import { once } from 'node:events';
import type * as Http from 'node:http';
import type { Socket } from 'node:net';

/**
 * An `import` of `node:http` reads each of its exports, and from Node 22 that loads all of `fetch` for `WebSocket`.
 * It slows the start, and where addresses are limited its WebAssembly ends the process. So take values from here.
 */
export const http: typeof Http = process.getBuiltinModule('node:http');

/** Otherwise Node drops a request once its client has closed its sending side, though that may still be waiting. */
export function answerHalfClosedClients(server: Http.Server): void {
  Object.assign(server, { httpAllowHalfOpen: true });
}

/** For the handler of a client's error, which is given the socket and no response. */
export function hasResponseStarted(socket: Socket): boolean {
  return (socket as { _httpMessage?: Http.ServerResponse })._httpMessage?.headersSent === true;
}

/** Resolves when a pipelined response gets the socket, which is once those before it have been sent. */
export async function socketAssigned(response: Http.ServerResponse): Promise<void> {
  await once(response, 'socket');
}

/** Node learns of a reset only by reading or writing. An empty write sends nothing, and fails all the same. */
export function noticeReset(socket: Socket): void {
  if (socket.writable && socket.writableLength === 0) socket.write('');
}
