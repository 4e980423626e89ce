import { NO_BYTES } from '../codec/bytes/memory.js';
import type { Coder, Pieces } from '../codec/formats/coder.js';
import { DetectingDecoder } from '../codec/formats/detect.js';
import type { Format } from '../codec/formats/format.js';
import type { Plan } from '../codec/options.js';
import { Meter } from '../codec/sizes.js';
import { JobRunner, type Sink } from './job-runner.js';
import type { Resources } from './resources.js';

function coderFor(plan: Plan, { spools }: Resources): Coder {
  if (plan.direction === 'decompress') return new DetectingDecoder(plan);
  return plan.format.encoder(plan.level, plan.format.isOnePass ? undefined : spools.create());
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
  #failure: Error | undefined;
  #onFailure: ((error: Error) => void) | undefined;
  #framingMilliseconds: number = 0;

  constructor(plan: Plan, resources: Resources, sink: Sink, coder: Coder = coderFor(plan, resources)) {
    this.sizes = new Meter(plan.direction, plan.limit);
    this.#plan = plan;
    this.#coder = coder;
    const deliver: Sink = (bytes) => {
      if (this.#failure) throw this.#failure;
      this.sizes.countOutput(bytes.length);
      return bytes.length > 0 ? sink(bytes) : undefined;
    };
    this.#runner = new JobRunner(resources.pool, deliver, (error) => this.abort(error as Error));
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
    return this.#run(chunk, () => this.#coder.feed(chunk, false), false);
  }

  /** Settles when everything written so far has reached the sink. */
  flush(): Promise<void> {
    return this.#run(NO_BYTES, () => this.#coder.flush?.() ?? [], true);
  }

  /** Settles when the last byte has reached the sink. */
  async end(chunk: Uint8Array = NO_BYTES): Promise<void> {
    await this.#run(chunk, () => this.#coder.feed(chunk, true), true);
    this.#coder.close?.();
  }

  /** Drops queued work and frees the coder. Any call that is under way fails with `reason`. */
  abort(reason: Error): void {
    if (this.#failure) return;
    this.#failure = reason;
    this.#runner.cancel(reason);
    this.#coder.close?.();
    this.#onFailure?.(reason);
  }

  /** The listener hears of a failure at once, even one that comes between two writes. */
  onFailure(listener: (error: Error) => void): void {
    this.#onFailure = listener;
    if (this.#failure) listener(this.#failure);
  }

  async #run(chunk: Uint8Array, frame: () => Pieces, mustDrain: boolean): Promise<void> {
    try {
      if (this.#failure) throw this.#failure;
      this.sizes.countInput(chunk.length);
      const pieces = frame();
      const iterator = Symbol.iterator in pieces ? pieces[Symbol.iterator]() : pieces[Symbol.asyncIterator]();
      // It waits only where it has to. For a small run, `for await` would take a tenth of the time.
      while (!this.#failure) {
        const started = performance.now();
        const next = iterator.next();
        const { done, value } = next instanceof Promise ? await next : next;
        this.#framingMilliseconds += performance.now() - started;
        if (done) break;
        const adding = this.#runner.add(value);
        if (adding) await adding;
      }
      if (mustDrain) await this.#runner.drain();
      if (this.#failure) throw this.#failure;
    } catch (error) {
      if ('salvages' in this.#plan && this.#plan.salvages) await this.#runner.drain().catch(() => {});
      this.abort(error as Error);
      throw this.#failure;
    }
  }
}
