import { HEADROOM, MAX_BLOCK_SIZE } from '../../../kernel/constants.js';
import { GrowingBuffer } from '../../bytes/growing-buffer.js';
import { systemCode, tooLarge } from '../../errors.js';
import type { Job } from '../../jobs.js';
import { MIB } from '../../units.js';
import type { Coder } from '../coder.js';
import type { DecoderOptions } from '../format.js';
import { decodingMs, isUnpredictable } from './blocks.js';
import {
  type BlockHeader,
  type Cursor,
  checkEnd,
  cursorAfter,
  readBlockHeader,
  START,
  startsPadding,
  wholeBlocks,
} from './layout.js';
import { Padding } from './padding.js';

/**
 * Lets four full blocks of `fast` share a job. A block's estimate is over 1 ms for each MiB of its size and header
 * together, so this bounds a job's input and output too.
 */
const MAX_JOB_MS: number = (MAX_BLOCK_SIZE + 4 * HEADROOM) / MIB;

/** Sees each block before it is checked. */
type BlockWatcher = (header: BlockHeader, payload: Uint8Array) => void;

/** Consecutive blocks that make one job. */
interface Group {
  first: Cursor;
  /** Compressed and original bytes. */
  length: number;
  size: number;
  estimatedMs: number;
  isUnpredictable: boolean;
}

/** Finds the blocks in a stream of chunks and groups them into jobs. */
export class HuffDecoder implements Coder {
  readonly #options: DecoderOptions;
  readonly #onBlock: BlockWatcher | undefined;
  #cursor: Cursor = START;
  #statedSize: number = 0;
  /** The start of a block whose end has not arrived. */
  readonly #held: GrowingBuffer = new GrowingBuffer(MAX_BLOCK_SIZE + HEADROOM);
  #padding: Padding | undefined;

  constructor(options: DecoderOptions, onBlock?: BlockWatcher) {
    this.#options = options;
    this.#onBlock = onBlock;
  }

  *feed(chunk: Uint8Array, isLast: boolean): Generator<Job> {
    if (this.#padding) return this.#padding.add(chunk, isLast);
    let rest = chunk;
    while (this.#held.size > 0 && rest.length > 0) {
      const header = readBlockHeader(this.#held.bytes, this.#cursor);
      const missing = header ? header.length - this.#held.size : 1;
      this.#held.take(rest.subarray(0, missing));
      rest = rest.subarray(missing);

      const [job] = this.#takeJobs(this.#held.bytes);
      if (job) {
        yield { ...job, inputBuffer: this.#held };
        this.#held.clear();
      }
    }

    const start = this.#cursor.offset;
    if (rest.length > 0) yield* this.#takeJobs(rest);
    rest = rest.subarray(this.#cursor.offset - start);
    if (startsPadding(rest, this.#cursor)) this.#padding = new Padding(this.#cursor);
    if (this.#padding) this.#padding.add(rest, isLast);
    else if (isLast) checkEnd(this.#cursor, this.#held.size + rest.length);
    else this.#held.take(rest);
  }

  /** Reads every header before any job runs, so that a file past the limit is refused at once. */
  *#takeJobs(bytes: Uint8Array): Generator<Job> {
    const { offset } = this.#cursor;
    const groups: Group[] = [];
    const jobFor = ({ first, length, estimatedMs, isUnpredictable }: Group): Job => {
      const input = bytes.subarray(first.offset - offset, first.offset - offset + length);
      return { task: { type: 'decodeHuff', cursor: first }, input, estimatedMs, isUnpredictable };
    };
    try {
      this.#groupBlocks(bytes, groups);
    } catch (error) {
      if (this.#options.outputsUntilDamage && systemCode(error) !== 'too_large') yield* groups.map(jobFor);
      throw error;
    }
    yield* groups.map(jobFor);
  }

  #groupBlocks(bytes: Uint8Array, groups: Group[]): void {
    const start = this.#cursor;
    for (const { cursor, header } of wholeBlocks(bytes, start)) {
      this.#statedSize += header.size;
      if (this.#statedSize > this.#options.limit.bytes) throw tooLarge(this.#options.limit);
      const end = cursor.offset - start.offset + header.length;
      this.#onBlock?.(header, bytes.subarray(end - header.payloadSize, end));
      this.#cursor = cursorAfter(cursor, header);

      const estimatedMs = decodingMs(header);
      let group = groups.at(-1);
      if (!group || group.estimatedMs + estimatedMs > MAX_JOB_MS || group.size + header.size > MAX_BLOCK_SIZE) {
        group = { first: cursor, length: 0, size: 0, estimatedMs: 0, isUnpredictable: false };
        groups.push(group);
      }
      group.length += header.length;
      group.size += header.size;
      group.estimatedMs += estimatedMs;
      group.isUnpredictable ||= isUnpredictable(header);
    }
  }
}
