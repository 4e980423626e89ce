// Whether requests are traced. The SDK is loaded only if they are.

import { invalid } from '../../codec/errors.js';
import type { Protocol, Tracing } from './spans.js';

const PROTOCOLS: readonly Protocol[] = ['http/protobuf', 'http/json'];

/** The variable for traces wins over the one for all signals. An empty one counts as not set. */
function exporterSetting(suffix: string): { name: string; value: string } | undefined {
  return [`OTEL_EXPORTER_OTLP_TRACES_${suffix}`, `OTEL_EXPORTER_OTLP_${suffix}`]
    .map((name) => ({ name, value: process.env[name]?.trim() ?? '' }))
    .find(({ value }) => value !== '');
}

/** Follows the standard `OTEL_*` variables. Most are the SDK's to read, but it would pass over a fault in these. */
export async function tracingFromEnvironment(): Promise<Tracing | undefined> {
  const endpoint = exporterSetting('ENDPOINT');
  const exporter = process.env.OTEL_TRACES_EXPORTER?.trim().toLowerCase() || 'otlp';
  if (!endpoint || exporter === 'none' || process.env.OTEL_SDK_DISABLED?.trim().toLowerCase() === 'true') {
    return undefined;
  }

  if (!exporter.split(/\s*,\s*/).includes('otlp')) throw invalid('OTEL_TRACES_EXPORTER must be otlp or none.');
  if (!/^https?:\/\//i.test(endpoint.value) || !URL.canParse(endpoint.value)) {
    throw invalid(`${endpoint.name} must be a URL such as http://collector:4318.`);
  }
  const chosen = exporterSetting('PROTOCOL');
  const protocol = chosen ? PROTOCOLS.find((known) => known === chosen.value) : PROTOCOLS[0];
  if (!protocol) {
    throw invalid(`${chosen?.name} must be ${PROTOCOLS.join(' or ')}, not ${JSON.stringify(chosen?.value)}.`);
  }

  const propagators = process.env.OTEL_PROPAGATORS?.trim().toLowerCase() || 'tracecontext';
  const spans = await import('./spans.js');
  return new spans.Tracing(protocol, propagators.split(/\s*,\s*/));
}
