import type { FastifyRequest } from 'fastify';
import { type ErrorCode, HuffdError, invalid, messageOf } from '../../codec/errors.js';
import type { Labels } from '../../codec/formats/format.js';
import type { Plan } from '../../codec/options.js';
import type { Sizes } from '../../codec/sizes.js';
import type { Activity } from '../../engine/scope.js';
import type { InputRun } from '../../engine/transcoder.js';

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

/** A run of the codec, as far as it has come. */
export interface Run {
  format?: Labels | undefined;
  sizes: Sizes;
  milliseconds: number;
  fileCount?: number;
  input?: InputRun | undefined;
}

/** What the routes know about a request that its log line, its span and the metrics need. */
export interface Outcome {
  plan?: Plan;
  run?: Run;
  activity?: Activity;
  code?: ErrorCode;
  /** The cause of an `internal` error. */
  error?: unknown;
}

const OUTCOME: unique symbol = Symbol('huffd.outcome');

export function outcomeOf(request: FastifyRequest): Outcome {
  const holder = request as FastifyRequest & { [OUTCOME]?: Outcome };
  holder[OUTCOME] ??= {};
  return holder[OUTCOME];
}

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

/** Records a failure for the log line. Returns it as the client should hear it. */
export function noteFailure(error: unknown, request: FastifyRequest): HuffdError {
  const failure = toHuffdError(error);
  const outcome = outcomeOf(request);
  outcome.code = failure.code;
  if (failure.code === 'internal') outcome.error = error;
  return failure;
}

/** The route that the request matched, without the name that may follow it. */
export function routeOf(request: FastifyRequest): string | undefined {
  return request.routeOptions.url?.replace(/\/\*$/, '');
}

/** These come every few seconds, and would bury the real requests in a log or among traces. */
export function isProbe(request: FastifyRequest): boolean {
  return /\/(health|ready|metrics)$/.test(request.routeOptions.url ?? '');
}
