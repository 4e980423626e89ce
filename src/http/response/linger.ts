// Closing a socket with unread input resets it, and a client that is still uploading then sees a
// broken pipe instead of our response. So an early response is sent whole, but stays open
// while the rest of the upload is read and thrown away.

import type { IncomingMessage } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { whenClosed } from '../transfer/closing.js';

const MAX_LINGER_MS: number = 30_000;
/** A client that has gone quiet for this long is waiting for us, or gone. */
const QUIET_MS: number = 2000;

export function isStillUploading({ complete, headers, socket }: IncomingMessage): boolean {
  const hasBody = headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
  return hasBody && complete === false && !socket.destroyed;
}

/** A stream that gives `body` at once, and ends when the upload does. */
export function lingering(reply: FastifyReply, body: Buffer): Readable {
  const response = new PassThrough();
  response.write(body);
  const finish = (): void => {
    clearTimeout(deadline);
    clearTimeout(quiet);
    if (response.writable) response.end();
  };
  const deadline = setTimeout(finish, MAX_LINGER_MS);
  const quiet = setTimeout(finish, QUIET_MS);
  whenClosed(reply, finish);

  const upload = reply.request.raw.unpipe();
  upload.on('data', () => quiet.refresh()).on('end', finish);
  upload.resume();
  return response;
}
