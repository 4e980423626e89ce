import type { Coder } from '../codec/formats/coder.js';
import { DetectingDecoder } from '../codec/formats/detect.js';
import type { Plan } from '../codec/options.js';
import { Meter } from '../codec/sizes.js';
import type { Format } from './formats/all.js';
import { JobRunner, type Sink } from './job-runner.js';
import type { Resources } from './resources.js';

const NO_BYTES: Uint8Array = new Uint8Array(0);

function coderFor(plan: Plan, { spools }: Resources): Coder {
  if (plan.direction === 'compress') return plan.format.encoder(plan.level, spools);
  return new DetectingDecoder(plan.format, plan.limit);
}

export interface TranscoderHooks {
  /** Hears of a failure at once, even one that comes between two writes. */
  onFailure?(error: Error): void;
  /** Takes the place of the plan's own coder. */
  coder?: Coder;
}

/**
 * One run of compression or decompression: chunks in, ordered bytes out to a sink, with backpressure.
 * Streams, buffers, files and routes are all thin layers over it.
 */
export class Transcoder {
  readonly sizes: Meter;
  readonly #plan: Plan;
  readonly #coder: Coder;
  readonly #runner: JobRunner;
  readonly #hooks: TranscoderHooks;
  #failure: Error | undefined;
  #framingMilliseconds: number = 0;

  constructor(plan: Plan, resources: Resources, sink: Sink, hooks: TranscoderHooks = {}) {
    this.sizes = new Meter(plan.direction, plan.limit);
    this.#plan = plan;
    this.#hooks = hooks;
    this.#coder = hooks.coder ?? coderFor(plan, resources);
    const deliver: Sink = (bytes) => {
      if (this.#failure) throw this.#failure;
      this.sizes.countOutput(bytes.length);
      return bytes.length > 0 ? sink(bytes) : undefined;
    };
    this.#runner = new JobRunner(resources.pool, deliver, (error) => this.#fail(error as Error));
  }

  /** Unknown until a decompressor has seen the start of its input. */
  get format(): Format | undefined {
    return this.#coder instanceof DetectingDecoder ? this.#coder.format : this.#plan.format;
  }

  /** Time spent coding, summed over all threads. */
  get milliseconds(): number {
    return this.#framingMilliseconds + this.#runner.milliseconds;
  }

  /** Rises whenever it takes bytes in or gives bytes out. */
  get progress(): number {
    return this.sizes.originalSize + this.sizes.compressedSize;
  }

  /** Whether it is waiting for a worker, and so neither for its input nor for its sink. */
  get isWorking(): boolean {
    return this.#runner.runningJobs > 0;
  }

  /** Settles when the chunk is no longer needed. One call must settle before the next is made. */
  write(chunk: Uint8Array): Promise<void> {
    return this.#feed(chunk, false);
  }

  /** Settles when the last byte has reached the sink. */
  end(chunk: Uint8Array = NO_BYTES): Promise<void> {
    return this.#feed(chunk, true);
  }

  /** Drops queued work and frees the coder. Any call that is under way fails with `reason`. */
  abort(reason: Error): void {
    if (this.#failure) return;
    this.#failure = reason;
    this.#runner.cancel(reason);
    this.#coder.close?.();
  }

  #fail(error: Error): void {
    if (this.#failure) return;
    this.abort(error);
    this.#hooks.onFailure?.(error);
  }

  async #feed(chunk: Uint8Array, isLast: boolean): Promise<void> {
    try {
      if (this.#failure) throw this.#failure;
      this.sizes.countInput(chunk.length);
      let resumed = performance.now();
      for await (const piece of this.#coder.feed(chunk, isLast)) {
        this.#framingMilliseconds += performance.now() - resumed;
        await this.#runner.add(piece);
        if (this.#failure) break;
        resumed = performance.now();
      }
      if (isLast) await this.#runner.drain();
      if (this.#failure) throw this.#failure;
      if (isLast) this.#coder.close?.();
    } catch (error) {
      this.#fail(error as Error);
      throw this.#failure;
    }
  }
}
