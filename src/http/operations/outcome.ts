import type { FastifyRequest } from 'fastify';
import type { ErrorCode } from '../../codec/errors.js';
import type { Direction, Sizes } from '../../codec/sizes.js';

/** What the routes know about a request that its log line and the metrics need. */
export interface Outcome {
  direction?: Direction;
  sizes?: Sizes;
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
