import type { OutputItem } from '../codec/formats/coder.js';
import { allowFallback, type Job } from '../codec/jobs.js';
import { freeNow } from '../node/memory.js';
import { claimInline, jobsPerRun, pace, paceAlone } from './scheduling.js';
import type { Scope } from './scope.js';
import { after, type Sink } from './sink.js';
import type { JobResult } from './workers/slots.js';

/** A job that the next depends on sees its own output first. */
function finished(job: Job, result: JobResult): JobResult {
  try {
    return job.finish ? { ...result, bytes: job.finish(result.bytes) } : result;
  } catch (error) {
    result.release();
    throw error;
  }
}

/** Node would otherwise take one result after another from the workers, for as long as they keep up with it. */
async function finishPaced(job: Job, result: JobResult): Promise<JobResult> {
  if (job.finish) await (job.isSlowToFinish ? paceAlone() : pace(result.bytes.length));
  return finished(job, result);
}

/** A run that waits for a slow reader would otherwise hold a block of input beside its block of output. */
function freeInput({ inputBuffer }: Job): void {
  if (inputBuffer) freeNow(inputBuffer.giveUp());
}

/** Turns one run's items into bytes, several jobs at once, and hands them to a sink in order. */
export class JobRunner {
  /** Time spent in jobs, summed over all threads. */
  milliseconds: number = 0;
  readonly #scope: Scope;
  readonly #sink: Sink;
  /** A promise for each undelivered job, which resolves when the sink has taken its output. */
  readonly #deliveries: Promise<void>[] = [];
  #estimatedMs: number = 0;

  constructor(scope: Scope, sink: Sink) {
    this.#scope = scope;
    this.#sink = sink;
  }

  /** Resolves when the item's memory is no longer needed and there is room for another. Nothing, if that is now. */
  add(item: OutputItem): ReturnType<Sink> {
    if (!('task' in item)) return after(this.drain() ?? pace(item.length), () => this.#sink(item, false));
    const { pool } = this.#scope;
    this.#estimatedMs += item.estimatedMs;
    const mayBeInline = !this.drain() && (!item.isUnpredictable || pool.policy.takesUnpredictable);
    const isInline = mayBeInline && claimInline(pool.policy, this.#estimatedMs, pool.undeliveredJobs === 0);
    if (!isInline) return this.#submit(item);
    const result = finished(item, pool.callingThread.run(item));
    freeInput(item);
    return this.#lend(result);
  }

  /** Resolves when everything added so far has reached the sink. Nothing, if it has. */
  drain(): Promise<void> | undefined {
    return this.#deliveries.at(-1);
  }

  /** The slot stays with the sink until that is done, even if the scope ends first. */
  #lend({ bytes, report, release, copy }: JobResult): ReturnType<Sink> {
    this.milliseconds += report.milliseconds;
    let pending: ReturnType<Sink> | undefined;
    try {
      if (report.hasVerifyFailure) {
        allowFallback();
        this.#scope.activity.verifyFailures++;
      }
      pending = this.#sink(bytes, false);
    } finally {
      if (!pending) release();
    }
    if (!pending) return copy && freeNow(copy);
    return this.#scope.unlessEnded(copy ? pending.then(() => freeNow(copy)) : pending.finally(release));
  }

  /** A run has at most one job in the pool's queue, so large and small runs share the threads evenly. */
  async #submit(job: Job): Promise<void> {
    const { pool, activity } = this.#scope;
    const { taken, result } = pool.submit(job, this.#scope);
    activity.jobs++;
    const output = result.finally(() => activity.jobs--).then((done) => finishPaced(job, done));
    const delivery = this.#deliver(this.drain(), output);
    delivery.catch(this.#scope.end);
    this.#deliveries.push(delivery);
    await (job.finish ? output : Promise.race([taken, output]));
    freeInput(job);
    while (this.#deliveries.length >= jobsPerRun(pool.size, pool.undeliveredJobs)) await this.#deliveries[0];
  }

  async #deliver(previous: Promise<void> | undefined, output: Promise<JobResult>): Promise<void> {
    const { pool } = this.#scope;
    pool.undeliveredJobs++;
    try {
      await previous?.catch((error) => {
        output.then(({ release }) => release()).catch(() => {});
        throw error;
      });
      await this.#lend(await output);
      this.#deliveries.shift();
    } finally {
      pool.undeliveredJobs--;
    }
  }
}
