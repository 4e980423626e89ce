import type { FastifyRequest } from 'fastify';
import type { ErrorCode } from '../../codec/errors.js';
import type { Labels } from '../../codec/formats/format.js';
import type { Plan } from '../../codec/options.js';
import type { Sizes } from '../../codec/sizes.js';

/** What the routes know about a request that its log line, its span and the metrics need. */
export interface Outcome {
  plan?: Plan;
  /** As far as it came. */
  run?: { format?: Labels | undefined; sizes: Sizes };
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

/** The route that the request matched, without the name that may follow it. */
export function routeOf(request: FastifyRequest): string | undefined {
  return request.routeOptions.url?.replace(/\/\*$/, '');
}

/** These come every few seconds, and would bury the real requests in a log or among traces. */
export function isProbe(request: FastifyRequest): boolean {
  return /\/(health|ready|metrics)$/.test(request.routeOptions.url ?? '');
}
