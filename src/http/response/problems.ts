// Errors as RFC 9457 problem documents.

import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type ErrorCode, systemCode } from '../../codec/errors.js';
import { hasResponseStarted, http } from '../../node/http.js';
import { noteFailure, routeOf, STATUSES } from '../transfer/outcome.js';
import { newRequestId, requestIdOf } from '../transfer/request-id.js';
import { acceptedCodings } from '../upload/content-coding.js';
import { isStillUploading, lingering } from './linger.js';

const MEDIA_TYPE: string = 'application/problem+json';
const RETRY_AFTER_SECONDS: number = 1;

/** `curl -d` sends this type, after dropping line breaks from the file. */
function curlHint(code: ErrorCode, { raw }: FastifyRequest): string {
  const isDamage = code === 'corrupt_input' || code === 'truncated_input';
  const mayBeCurl = raw.headers['content-type'] === 'application/x-www-form-urlencoded';
  return isDamage && mayBeCurl ? ' If you sent it with curl -d, use --data-binary.' : '';
}

function problemBody(code: ErrorCode, detail: string, requestId: string): Buffer {
  const status = STATUSES[code];
  return Buffer.from(
    `${JSON.stringify({ type: 'about:blank', title: http.STATUS_CODES[status], status, code, detail, requestId })}\n`,
  );
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { code, message } = noteFailure(error, request);
  const requestId = requestIdOf(request);
  const body = problemBody(code, message + curlHint(code, request), requestId);

  reply.code(STATUSES[code]).headers({
    'Content-Type': MEDIA_TYPE,
    'Content-Length': body.length,
    'X-Request-Id': requestId,
  });
  if (code === 'busy') reply.header('Retry-After', RETRY_AFTER_SECONDS);
  // RFC 9110 has this header only where the content coding is the cause.
  if (code === 'unsupported_encoding' && request.raw.headers['content-encoding']) {
    reply.header('Accept-Encoding', routeOf(request)?.endsWith('/decompress') ? 'identity' : acceptedCodings());
  }
  if (code === 'unauthorized') reply.header('WWW-Authenticate', 'Bearer');

  if (isStillUploading(request.raw)) {
    reply.header('Connection', 'close').send(code === 'request_timeout' ? body : lingering(reply, body));
  } else {
    request.raw.resume();
    reply.send(body);
  }
}

/** For a request that Node could not parse, and that therefore reaches no route. */
export function refuseUnreadable(error: Error, socket: Socket): void {
  if (socket.writable && !hasResponseStarted(socket)) {
    const code = systemCode(error) === 'ERR_HTTP_REQUEST_TIMEOUT' ? 'request_timeout' : 'invalid_request';
    const requestId = newRequestId();
    const detail = `This is not a whole HTTP request (${error.message}). Percent-encode names in the URL.`;
    const body = problemBody(code, detail, requestId);
    socket.write(
      `HTTP/1.1 ${STATUSES[code]} ${http.STATUS_CODES[STATUSES[code]]}\r\nConnection: close\r\nX-Request-Id: ${requestId}\r\n` +
        `Content-Type: ${MEDIA_TYPE}\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    );
  }
  socket.destroy();
}
