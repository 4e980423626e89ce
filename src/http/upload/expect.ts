// Node answers `Expect: 100-continue` before any route has seen the request. Holding that response
// back lets a refusal reach the client before it has uploaded anything.

import type { Server, ServerResponse } from 'node:http';

const waiting: WeakSet<ServerResponse> = new WeakSet();

export function holdBackContinue(server: Server): void {
  server.on('checkContinue', (request, response) => {
    waiting.add(response);
    server.emit('request', request, response);
  });
}

export function inviteBody(response: ServerResponse): void {
  if (waiting.delete(response)) response.writeContinue();
}
