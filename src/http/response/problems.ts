// Errors as RFC 9457 problem documents.

import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type ErrorCode, HuffdError, invalid, messageOf, systemCode } from '../../codec/errors.js';
import { http } from '../node-http.js';
import { outcomeOf } from '../operations/outcome.js';
import { newRequestId, requestIdOf } from '../operations/request-id.js';
import { isStillUploading, lingering } from './linger.js';

export const STATUSES: Record<ErrorCode, number> = {
  invalid_request: 400,
  digest_mismatch: 400,
  unauthorized: 401,
  not_found: 404,
  method_not_allowed: 405,
  request_timeout: 408,
  too_large: 413,
  unsupported_encoding: 415,
  unknown_format: 422,
  unsupported_version: 422,
  corrupt_input: 422,
  truncated_input: 422,
  internal: 500,
  busy: 503,
  no_space: 507,
};

const MEDIA_TYPE: string = 'application/problem+json';
const RETRY_AFTER_SECONDS: number = 1;

function toHuffdError(error: unknown): HuffdError {
  if (error instanceof HuffdError) return error;
  if (isClientFault(error)) return invalid(messageOf(error));
  return new HuffdError('internal', 'huffd failed unexpectedly. Its log has the cause, under this request id.');
}

/** Fastify and its plugins mark their refusals with a status. */
export function isClientFault(error: unknown): boolean {
  const { statusCode = 500 } = (error ?? {}) as { statusCode?: number };
  return statusCode >= 400 && statusCode < 500;
}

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

/** Records a failure for the log line. Returns it as the client should hear it. */
export function noteFailure(error: unknown, request: FastifyRequest): HuffdError {
  const failure = toHuffdError(error);
  const outcome = outcomeOf(request);
  outcome.code = failure.code;
  if (failure.code === 'internal') outcome.error = error;
  return failure;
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
  if (code === 'unauthorized') reply.header('WWW-Authenticate', 'Bearer');

  if (isStillUploading(request.raw)) {
    reply.header('Connection', 'close').send(code === 'request_timeout' ? body : lingering(reply, body));
  } else {
    request.raw.resume();
    reply.send(body);
  }
}

/** For a request that Node could not parse, and that therefore reaches no route. */
export function refuseUnreadable(error: Error, socket: Socket & { _httpMessage?: { headersSent: boolean } }): void {
  if (socket.writable && !socket._httpMessage?.headersSent) {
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
