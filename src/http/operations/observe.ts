import type { FastifyReply } from 'fastify';
import { inputAndOutput } from '../../codec/sizes.js';
import { whenClosed } from '../transfer/closing.js';
import { isProbe, outcomeOf, routeOf, STATUSES } from '../transfer/outcome.js';
import type { Metrics } from './metrics.js';
import type { Tracing } from './spans.js';

/** nginx's number for a connection that closed before its response was complete. */
const CLIENT_CLOSED: number = 499;

/** A streamed response that fails late has said 200 already, so the error's own status is the truth. */
function statusOf(reply: FastifyReply): number {
  const { code } = outcomeOf(reply.request);
  if (code) return STATUSES[code];
  return reply.raw.writableEnded ? reply.statusCode : CLIENT_CLOSED;
}

/** Gives the request one log line, one set of metrics and one span, however it ends. */
export function observe(reply: FastifyReply, metrics: Metrics, tracing: Tracing | undefined): void {
  const { request } = reply;
  const started = performance.now();
  const span = tracing?.start(request);
  whenClosed(reply, () => {
    const { method } = request;
    const outcome = outcomeOf(request);
    const { plan, code, error } = outcome;
    const sizes = outcome.run?.sizes;
    const milliseconds = performance.now() - started;
    const status = statusOf(reply);
    // `/inspect` has sizes but no direction: it takes a file in and gives none out.
    const [bytesIn, bytesOut] = sizes && plan ? inputAndOutput(sizes, plan.direction) : [sizes?.originalSize ?? 0, 0];

    const [seconds, verifyFailures] = [milliseconds / 1000, outcome.activity?.verifyFailures ?? 0];
    metrics.record({ route: routeOf(request), method, status, seconds, bytesIn, bytesOut, verifyFailures });
    span?.end(status, outcome);
    // The query is left out: it is where a careless caller would put a secret.
    const line = {
      method,
      path: request.url.split('?', 1)[0],
      status,
      code,
      format: outcome.run?.format?.name,
      // pino has taken `level`.
      compressionLevel: plan?.direction === 'compress' ? plan.level : undefined,
      originalSize: sizes?.originalSize,
      compressedSize: sizes?.compressedSize,
      durationMs: Math.round(milliseconds * 100) / 100,
      trace_id: span?.ids.trace_id,
      span_id: span?.ids.span_id,
      err: error,
    };
    const importance = status < 400 && isProbe(request) ? 'debug' : 'info';
    request.log[error === undefined ? importance : 'error'](line, 'request');
  });
}
