// An OpenTelemetry span for each request. It holds the route but never the path, which may be a file's name.

import { defaultTextMapGetter, ROOT_CONTEXT, SpanKind, SpanStatusCode, type Tracer } from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import type { FastifyRequest } from 'fastify';
import { routeOf } from './outcome.js';
import type { Protocol, RequestSpan, Tracing } from './tracing.js';

/** These come every few seconds, and would bury the real traces. */
const PROBES: RegExp = /\/(health|ready|metrics)$/;

const propagator: W3CTraceContextPropagator = new W3CTraceContextPropagator();

function startSpan(tracer: Tracer, request: FastifyRequest): RequestSpan | undefined {
  const { method, headers, protocol } = request;
  const route = routeOf(request);
  if (PROBES.test(route ?? '') && headers.traceparent === undefined) return undefined;

  const attributes = { 'http.request.method': method, 'http.route': route, 'url.scheme': protocol };
  const caller = propagator.extract(ROOT_CONTEXT, headers, defaultTextMapGetter);
  const span = tracer.startSpan(route ? `${method} ${route}` : method, { kind: SpanKind.SERVER, attributes }, caller);
  const { traceId, spanId } = span.spanContext();
  return {
    ids: { trace_id: traceId, span_id: spanId },
    end(status, { run, level, code }) {
      span.setAttributes({
        'http.response.status_code': status,
        'huffd.format': run?.format?.name,
        'huffd.level': level,
        'huffd.original_size': run?.sizes.originalSize,
        'huffd.compressed_size': run?.sizes.compressedSize,
        'huffd.error_code': code,
      });
      // By the conventions for HTTP servers, a refusal of the client's input is no error of the span.
      if (status >= 500) {
        span.setStatus({ code: SpanStatusCode.ERROR }).setAttribute('error.type', code ?? String(status));
      }
      span.end();
    },
  };
}

export function startTracing(protocol: Protocol): Tracing {
  const exporter = protocol === 'http/json' ? new JsonExporter() : new ProtobufExporter();
  const provider = new BasicTracerProvider({
    resource: defaultResource()
      .merge(resourceFromAttributes({ 'service.name': 'huffd' }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(exporter)],
  });
  const tracer = provider.getTracer('huffd');
  return { start: (request) => startSpan(tracer, request), shutDown: () => provider.shutdown() };
}
