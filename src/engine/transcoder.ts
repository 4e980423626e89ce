import { NO_BYTES } from '../codec/bytes/memory.js';
import type { Coder, OutputItems } from '../codec/formats/coder.js';
import { DetectingDecoder } from '../codec/formats/detect.js';
import type { InputFormat } from '../codec/formats/format.js';
import { NONE } from '../codec/formats/none.js';
import type { Plan } from '../codec/options.js';
import { Meter } from '../codec/sizes.js';
import { JobRunner } from './job-runner.js';
import { nestedTooDeeply } from './nesting.js';
import type { Scope } from './scope.js';
import type { Sink } from './sink.js';
import { ScopedWindow } from './window-lease.js';

/** What is known of an input that is decompressed first. */
export interface InputRun {
  format?: InputFormat | undefined;
  sizes: { compressedSize: number };
}

function coderFor(plan: Plan, scope: Scope, window: ScopedWindow | undefined): Coder {
  if (plan.direction === 'decompress') return new DetectingDecoder(plan, window);
  return plan.format.encoder(plan.level, plan.format.isOnePass ? undefined : scope.createSpool());
}

/** One run of compression or decompression, from its own `write` to the next sink, with backpressure. */
export class Transcoder {
  readonly sizes: Meter;
  /** The run that decompresses its input first, if the plan has one. */
  readonly input: Transcoder | undefined;
  /** Its own sink. */
  readonly write: (chunk: Uint8Array, isLast: boolean) => Promise<void>;
  /** Sees the uncompressed bytes: those that it takes when compressing, and those that it gives otherwise. */
  watchOriginal: ((bytes: Uint8Array) => void) | undefined;
  readonly #plan: Plan;
  readonly #scope: Scope;
  readonly #next: Sink;
  /** Dropped at the end, with the block that it holds: a run's sizes are kept for as long as its response takes. */
  #coder: Coder | undefined;
  #format: InputFormat | undefined;
  readonly #window: ScopedWindow | undefined;
  readonly #runner: JobRunner;
  #framingMilliseconds: number = 0;

  constructor(plan: Plan, scope: Scope, next: Sink, coder?: Coder) {
    this.sizes = new Meter(plan.direction, plan.limit);
    this.#plan = plan;
    this.#format = plan.format;
    this.#scope = scope;
    this.#next = next;
    this.#window = plan.direction === 'decompress' ? new ScopedWindow(scope, plan.isFirstOfTwoWindows) : undefined;
    this.#coder = coder ?? coderFor(plan, scope, this.#window);
    this.#runner = new JobRunner(scope, (bytes) => {
      if (scope.endReason) throw scope.endReason;
      this.sizes.countOutput(bytes.length);
      scope.activity.bytes += bytes.length;
      if (plan.direction === 'decompress') this.watchOriginal?.(bytes);
      return bytes.length > 0 ? next(bytes, false) : undefined;
    });
    if (this.#coder.close) scope.onEnd(this.#close);
    if (plan.direction === 'compress' && plan.from) this.input = new Transcoder(plan.from, scope, this.#take);
    this.write = this.input?.write ?? this.#take;
  }

  /** Unknown until a decompressor has seen the start of its input. */
  get format(): InputFormat | undefined {
    return this.#coder instanceof DetectingDecoder ? this.#coder.format : this.#format;
  }

  /** Time spent coding, summed over all threads. */
  get milliseconds(): number {
    const framingMs = this.#framingMilliseconds - (this.#window?.waitedMs ?? 0);
    return framingMs + this.#runner.milliseconds + (this.input?.milliseconds ?? 0);
  }

  readonly #take = async (chunk: Uint8Array, isLast: boolean): Promise<void> => {
    this.sizes.countInput(chunk.length);
    const { activity } = this.#scope;
    activity.bytes += chunk.length;
    if (this.#plan.direction === 'compress') this.watchOriginal?.(chunk);
    if (!this.#coder) throw this.#scope.endReason ?? new Error('The run has ended.');
    const items = this.#coder.feed(chunk, isLast);
    if (this.#plan.direction === 'decompress' && this.format !== NONE) activity.decodableBytes -= chunk.length;
    if (activity.decodableBytes < 0) throw nestedTooDeeply();
    await this.#run(items, isLast);
    if (!isLast) return;
    this.#close();
    await this.#next(NO_BYTES, true);
  };

  /** A scope may outlive thousands of runs, as that of a ZIP does, and must keep nothing of those that have ended. */
  readonly #close = (): void => {
    this.#scope.offEnd(this.#close);
    this.#coder?.close?.();
    this.#format = this.format;
    this.#coder = undefined;
  };

  /** Resolves when everything written so far has reached the next sink. */
  async flush(): Promise<void> {
    await this.input?.flush();
    await this.#run(this.#coder?.flush?.() ?? [], true);
  }

  async #run(items: OutputItems, mustDrain: boolean): Promise<void> {
    const iterator = Symbol.iterator in items ? items[Symbol.iterator]() : items[Symbol.asyncIterator]();
    try {
      // It waits only where it has to. For a small run, `for await` would take a tenth of the time.
      while (!this.#scope.endReason) {
        const started = performance.now();
        const next = iterator.next();
        const { done, value } = next instanceof Promise ? await next : next;
        this.#framingMilliseconds += performance.now() - started;
        if (done) break;
        const adding = this.#runner.add(value);
        if (adding) await adding;
      }
    } catch (error) {
      if (this.#plan.direction === 'decompress' && this.#plan.outputsUntilDamage) await this.#runner.drain();
      throw error;
    }
    if (mustDrain) await this.#runner.drain();
    if (this.#scope.endReason) throw this.#scope.endReason;
  }
}
