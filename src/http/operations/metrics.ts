import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import version from '#embedded/version';
import type { Context } from '../transfer/transfer.js';

export interface Observation {
  route: string | undefined;
  method: string;
  status: number;
  seconds: number;
  bytesIn: number;
  bytesOut: number;
  verifyFailures: number;
}

const DURATION_BUCKETS: number[] = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, 300];

export class Metrics {
  readonly registry: Registry = new Registry();
  readonly #prefix: string;
  readonly #requests: Counter;
  readonly #durations: Histogram;
  readonly #bytesIn: Counter;
  readonly #bytesOut: Counter;
  readonly #verifyFailures: Counter;

  constructor(service: Context, droppedLines: () => number) {
    this.#prefix = service.settings.pathPrefix;
    const registers = [this.registry];
    const counter = (name: string, help: string, labelNames: string[]): Counter =>
      new Counter({ name, help, labelNames, registers });
    const gauge = (name: string, help: string, read: () => number): Gauge => {
      const metric: Gauge = new Gauge({ name, help, registers, collect: () => metric.set(read()) });
      return metric;
    };

    this.#requests = counter('huffd_requests_total', 'Requests that have ended.', ['route', 'method', 'status']);
    this.#bytesIn = counter('huffd_bytes_in_total', 'File bytes that the codec took in.', ['route']);
    this.#bytesOut = counter('huffd_bytes_out_total', 'File bytes that the codec gave out.', ['route']);
    this.#verifyFailures = counter(
      'huffd_verify_failures_total',
      'Blocks that did not decode to their input, and were written in a simpler kind.',
      [],
    );
    this.#durations = new Histogram({
      name: 'huffd_request_duration_seconds',
      help: 'Time from the end of the headers to the last byte of the response.',
      labelNames: ['route'],
      buckets: DURATION_BUCKETS,
      registers,
    });
    gauge('huffd_transfers_in_flight', 'Transfers that are under way.', () => service.transfers);
    gauge('huffd_spool_bytes', 'Bytes that wait in the spool, in memory and on disk.', () => service.spools.usedBytes);
    gauge('huffd_window_bytes', 'Bytes reserved for zstd and Brotli windows.', () => service.windows.usedBytes);
    gauge('huffd_worker_queue_length', 'Jobs that wait for a worker.', () => service.pool.queueLength);
    gauge('huffd_workers', 'Codec threads that have been started.', () => service.pool.workers.length);
    new Gauge({ name: 'huffd_build_info', help: 'Always 1.', labelNames: ['version'], registers }).set({ version }, 1);
    const dropped: Counter = new Counter({
      name: 'huffd_log_lines_dropped_total',
      help: 'Log lines that could not be written.',
      registers,
      collect: () => {
        dropped.reset();
        dropped.inc(droppedLines());
      },
    });
    collectDefaultMetrics({ register: this.registry });
  }

  record({ route: path, method, status, seconds, bytesIn, bytesOut, verifyFailures }: Observation): void {
    const route = path === undefined ? 'unknown' : path.slice(this.#prefix.length) || '/';
    this.#requests.inc({ route, method, status });
    this.#durations.observe({ route }, seconds);
    if (bytesIn > 0) this.#bytesIn.inc({ route }, bytesIn);
    if (bytesOut > 0) this.#bytesOut.inc({ route }, bytesOut);
    if (verifyFailures > 0) this.#verifyFailures.inc(verifyFailures);
  }
}
