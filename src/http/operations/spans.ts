// An OpenTelemetry span for each request. It holds the route but never the path, which may be a file's name.

import {
  defaultTextMapGetter,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type TextMapPropagator,
  type Tracer,
  trace,
} from '@opentelemetry/api';
import {
  CompositePropagator,
  setGlobalErrorHandler,
  W3CBaggagePropagator,
  W3CTraceContextPropagator,
} from '@opentelemetry/core';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { B3Propagator } from '@opentelemetry/propagator-b3';
import { JaegerPropagator } from '@opentelemetry/propagator-jaeger';
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import type { FastifyBaseLogger, FastifyRequest } from 'fastify';
import { messageOf, systemCode } from '../../codec/errors.js';
import { isProbe, type Outcome, routeOf } from '../transfer/outcome.js';

export type Protocol = 'http/protobuf' | 'http/json';

export interface RequestSpan {
  /** For the request's log line, under the names that log collectors know. */
  ids: { trace_id: string; span_id: string };
  end(status: number, outcome: Outcome): void;
}

/** By their names in `OTEL_PROPAGATORS`. The one for B3 reads both of its forms. */
const PROPAGATORS: ReadonlyMap<string, TextMapPropagator[]> = new Map<string, TextMapPropagator[]>([
  ['tracecontext', [new W3CTraceContextPropagator()]],
  ['baggage', [new W3CBaggagePropagator()]],
  ['b3', [new B3Propagator()]],
  ['b3multi', [new B3Propagator()]],
  ['jaeger', [new JaegerPropagator()]],
  ['none', []],
]);

const WARNING_INTERVAL_MS: number = 60_000;

function endSpan(span: Span, status: number, { run, plan, code }: Outcome): void {
  span.setAttributes({
    'http.response.status_code': status,
    'huffd.format': run?.format?.name,
    'huffd.level': plan?.direction === 'compress' ? plan.level : undefined,
    'huffd.original_size': run?.sizes.originalSize,
    'huffd.compressed_size': run?.sizes.compressedSize,
    'huffd.error_code': code,
  });
  // By the conventions for HTTP servers, a refusal of the client's input is no error of the span.
  if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR }).setAttribute('error.type', code ?? String(status));
  span.end();
}

export class Tracing {
  readonly #provider: BasicTracerProvider;
  readonly #tracer: Tracer;
  readonly #propagator: TextMapPropagator;
  readonly #unknownPropagators: string[];
  #log: FastifyBaseLogger | undefined;
  #warnedAt: number = Number.NEGATIVE_INFINITY;

  constructor(protocol: Protocol, propagators: string[]) {
    this.#provider = new BasicTracerProvider({
      resource: defaultResource()
        .merge(resourceFromAttributes({ 'service.name': 'huffd' }))
        .merge(detectResources({ detectors: [envDetector] })),
      spanProcessors: [new BatchSpanProcessor(protocol === 'http/json' ? new JsonExporter() : new ProtobufExporter())],
    });
    this.#tracer = this.#provider.getTracer('huffd');
    this.#propagator = new CompositePropagator({
      propagators: propagators.flatMap((name) => PROPAGATORS.get(name) ?? []),
    });
    this.#unknownPropagators = propagators.filter((name) => !PROPAGATORS.has(name));
  }

  /** Gives it the log in which to warn. */
  reportTo(log: FastifyBaseLogger): void {
    this.#log = log;
    setGlobalErrorHandler((error) => this.#warnOfLoss(error));
    for (const name of this.#unknownPropagators) log.warn({ name }, 'a name in OTEL_PROPAGATORS is not known');
  }

  start(request: FastifyRequest): RequestSpan | undefined {
    const { method, headers, protocol } = request;
    const caller = this.#propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter);
    if (isProbe(request) && !trace.getSpanContext(caller)) return undefined;

    const route = routeOf(request);
    const attributes = { 'http.request.method': method, 'http.route': route, 'url.scheme': protocol };
    const name = route ? `${method} ${route}` : method;
    const span = this.#tracer.startSpan(name, { kind: SpanKind.SERVER, attributes }, caller);
    const { traceId, spanId } = span.spanContext();
    return { ids: { trace_id: traceId, span_id: spanId }, end: (status, outcome) => endSpan(span, status, outcome) };
  }

  /** Sends the spans that are still waiting. */
  shutDown(): Promise<void> {
    return this.#provider.shutdown().catch((error) => this.#warnOfLoss(error));
  }

  #warnOfLoss(error: unknown): void {
    if (performance.now() - this.#warnedAt < WARNING_INTERVAL_MS) return;
    this.#warnedAt = performance.now();
    this.#log?.warn({ fault: messageOf(error), code: systemCode(error) }, 'spans cannot be exported, and are lost');
  }
}
