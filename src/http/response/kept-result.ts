// What waits between the end of an upload and the start of its answer.

import { HuffdError } from '../../codec/errors.js';
import type { Format } from '../../codec/formats/format.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import type { Plan } from '../../codec/options.js';
import { MIB } from '../../codec/units.js';
import type { Sink } from '../../engine/job-runner.js';
import type { Resources } from '../../engine/resources.js';
import type { Spool } from '../../engine/spool.js';
import { Transcoder } from '../../engine/transcoder.js';
import type { Transfer } from '../transfer/transfer.js';

/** A decompressed result is kept up to this many times its upload, and a little more so that small ones always are. */
const MAX_EXPANSION: number = 16;
/** All threads decode `.huff` again in about the time that it takes to write and to read. Other formats get one. */
const MAX_HUFF_EXPANSION: number = 4;
const ALLOWANCE: number = MIB;

/**
 * Keeps the result, and when decompressing the upload beside it. Either is enough to answer from, so one is
 * let go when the spool is full, and the result when it expands too far. It is then decoded again while it is sent.
 */
export class KeptResult {
  size: number = 0;
  readonly #plan: Plan;
  readonly #resources: Resources;
  readonly #transfer: Transfer;
  readonly #spools: Map<'result' | 'upload', Spool> = new Map();
  #uploadSize: number = 0;
  #lackOfSpace: Error | undefined;

  constructor(plan: Plan, resources: Resources, transfer: Transfer) {
    this.#plan = plan;
    this.#resources = resources;
    this.#transfer = transfer;
    this.#spools.set('result', resources.spools.create());
    if (plan.direction === 'decompress') this.#spools.set('upload', resources.spools.create());
    transfer.onEnd(() => {
      for (const spool of this.#spools.values()) spool.release();
    });
  }

  addInput(bytes: Uint8Array): Promise<void> | undefined {
    this.#uploadSize += bytes.length;
    return this.#append('upload', bytes);
  }

  addOutput(bytes: Uint8Array, format: Format | undefined): Promise<void> | undefined {
    this.size += bytes.length;
    const maxSize = (format === HUFF ? MAX_HUFF_EXPANSION : MAX_EXPANSION) * this.#uploadSize + ALLOWANCE;
    if (this.#plan.direction === 'decompress' && this.size > maxSize) this.#letGo('result');
    return this.#append('result', bytes);
  }

  async sendTo(sink: Sink): Promise<void> {
    const result = this.#spools.get('result');
    if (result) {
      this.#letGo('upload');
      for await (const page of result.read()) await sink(page);
      return;
    }
    const again = this.#transfer.attach(new Transcoder(this.#plan, this.#resources, sink));
    for await (const page of (this.#spools.get('upload') as Spool).read()) await again.write(page);
    await again.end();
  }

  #append(name: 'result' | 'upload', bytes: Uint8Array): Promise<void> | undefined {
    const spool = this.#spools.get(name);
    if (!spool) return undefined;
    const start = spool.size;
    const makeRoom = (error: unknown): Promise<void> | undefined => {
      if (!(error instanceof HuffdError && error.code === 'no_space')) throw error;
      this.#lackOfSpace = error;
      // Whichever of them met the limit, the result gives way first: it will end up the larger.
      this.#letGo(this.#spools.get('result')?.size ? 'result' : name);
      return this.#append(name, bytes.subarray(spool.size - start));
    };
    try {
      return spool.append(bytes)?.catch(makeRoom);
    } catch (error) {
      return makeRoom(error);
    }
  }

  #letGo(name: 'result' | 'upload'): void {
    this.#spools.get(name)?.release();
    this.#spools.delete(name);
    if (this.#spools.size === 0) throw this.#lackOfSpace;
  }
}
