import { systemCode } from '../../codec/errors.js';
import type { Plan } from '../../codec/options.js';
import { MIB } from '../../codec/units.js';
import { after, type Sink } from '../../engine/sink.js';
import type { Spool } from '../../engine/spool.js';
import { Transcoder } from '../../engine/transcoder.js';
import type { Run } from '../transfer/outcome.js';
import type { Stage, Transfer } from '../transfer/transfer.js';

/** A decompressed result is kept up to this many times its upload's size, plus the allowance. */
const MAX_EXPANSION: number = 16;
/** `.huff` is decoded on all threads, so decoding it again is as quick as a disk. Other formats use one thread. */
const MAX_HUFF_EXPANSION: number = 4;
const ALLOWANCE: number = MIB;

/**
 * Keeps a result until it is whole, and when decompressing its upload too. Either is enough to respond from, so the
 * result is dropped when it expands too far or the spool is full. The upload is then decoded again while it is sent.
 */
export class ResultSpool {
  readonly #plan: Plan;
  readonly #transfer: Transfer;
  readonly #getRun: () => Run;
  readonly #spools: { result?: Spool | undefined; upload?: Spool | undefined };

  constructor(plan: Plan, transfer: Transfer, getRun: () => Run) {
    this.#getRun = getRun;
    this.#plan = plan;
    this.#transfer = transfer;
    this.#spools = { result: transfer.createSpool() };
  }

  readonly keepUpload: Stage = (next) => {
    this.#spools.upload = this.#transfer.createSpool();
    return (bytes, isLast) => {
      const keeping = this.#append('upload', bytes);
      if (!keeping || isLast) return after(keeping, () => next(bytes, isLast));
      return Promise.all([keeping, next(bytes, false)]).then(() => {});
    };
  };

  readonly keepResult: Stage = (next) => (bytes, isLast) => {
    const { format, sizes } = this.#getRun();
    const maxSize = (format?.name === 'huff' ? MAX_HUFF_EXPANSION : MAX_EXPANSION) * sizes.compressedSize + ALLOWANCE;
    if (this.#spools.upload && sizes.originalSize > maxSize) this.#drop('result');
    const keeping = this.#append('result', bytes);
    return isLast ? after(keeping, () => this.#sendTo(next)) : keeping;
  };

  #sendTo(next: Sink): Promise<void> {
    const { result, upload } = this.#spools;
    if (!result) return (upload as Spool).sendTo(new Transcoder(this.#plan, this.#transfer, next).write);
    this.#drop('upload');
    return result.sendTo(next);
  }

  #append(name: 'result' | 'upload', bytes: Uint8Array): Promise<void> | undefined {
    const spool = this.#spools[name];
    const start = spool?.size ?? 0;
    const hadBoth = this.#spools.result && this.#spools.upload;
    return spool?.append(bytes)?.catch((error) => {
      if (systemCode(error) !== 'no_space' || !hadBoth) throw error;
      const { result, upload } = this.#spools;
      // Whichever of them met the limit, the result gives way first: it will end up the larger.
      if (result && upload) this.#drop(result.size > 0 ? 'result' : name);
      return this.#append(name, bytes.subarray(spool.size - start));
    });
  }

  #drop(name: 'result' | 'upload'): void {
    this.#spools[name]?.release();
    this.#spools[name] = undefined;
  }
}
