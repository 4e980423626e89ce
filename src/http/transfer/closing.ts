import type { FastifyReply } from 'fastify';

/**
 * Calls back once, when the response is sent or its connection is lost. A response that is still
 * queued behind a pipelined one never says that it has closed, so the socket is watched too.
 */
export function whenClosed({ raw, request }: FastifyReply, callback: () => void): void {
  const { socket } = request.raw;
  if (socket.destroyed) {
    process.nextTick(callback);
    return;
  }
  if (raw.socket) {
    raw.on('close', callback);
    return;
  }
  let isClosed = false;
  const onClose = (): void => {
    if (isClosed) return;
    isClosed = true;
    socket.off('close', onClose);
    callback();
  };
  raw.on('close', onClose);
  // Each pipelined request adds a listener, which is no leak.
  socket.setMaxListeners(0).on('close', onClose);
}
