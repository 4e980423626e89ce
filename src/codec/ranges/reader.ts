import { Collector } from '../bytes/collector.js';
import { copiesOf, copyOf } from '../bytes/memory.js';
import { HuffdError, invalid, type SizeLimit, tooLarge, truncated } from '../errors.js';
import { headSizeFor, identify } from '../formats/detect.js';
import type { Formats } from '../formats/format.js';
import { decodingMs } from '../formats/huff/blocks.js';
import { type Block, describeBlock } from '../formats/huff/layout.js';
import { runHere } from '../jobs.js';
import { Pacer } from '../pacer.js';
import { BlockIndex } from './block-index.js';
import type { RangeSource } from './sources.js';

/** As for `fs.createReadStream`: both ends are included. */
export interface Range {
  start?: number | undefined;
  end?: number | undefined;
}

/** A `.huff` file that can be read at any offset of its original. `Stream` is the platform's kind of stream. */
export interface CompressedFile<Stream> {
  /** The size of the original. */
  readonly size: number;
  /** A read past the end is short, as with a file. */
  read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>>;
  createReadStream(range?: Range): Stream;
  close(): Promise<void>;
}

function checkCount(name: string, value: number, mayBeEndless: boolean): void {
  if ((Number.isSafeInteger(value) && value >= 0) || (mayBeEndless && value === Number.POSITIVE_INFINITY)) return;
  throw invalid(`${name} must be a whole number of bytes, zero or more.`);
}

async function checkFormat(source: RangeSource, candidates: Formats): Promise<void> {
  const { name } = identify(await source.read(0, headSizeFor(candidates)), { format: undefined, candidates });
  if (name === 'huff') return;
  throw new HuffdError(
    'unknown_format',
    `A ${name} file can be decoded only from its start, because it has no independent blocks. ` +
      'Decompress all of it, or compress it as huff to read parts.',
  );
}

/** Decodes and checks only the blocks that a read needs, on the calling thread. */
export class RangeReader {
  readonly #source: RangeSource;
  readonly #pacer: Pacer = new Pacer();
  readonly #index: BlockIndex;
  /** The block that was decoded last, which small reads in a row all want. */
  #recent: { offset: number; bytes: Uint8Array } | undefined;
  #isClosed: boolean = false;

  private constructor(source: RangeSource) {
    this.#source = source;
    this.#index = new BlockIndex(source, this.#pacer);
  }

  /** Takes the source over, and closes it if it is refused. */
  static async open(source: RangeSource, candidates: Formats, limit?: SizeLimit): Promise<RangeReader> {
    const reader = new RangeReader(source);
    try {
      await checkFormat(source, candidates);
      await reader.#index.build((block, bytes) => {
        if (limit && reader.size > limit.bytes) throw tooLarge(limit);
        reader.#decode(block, bytes);
      });
      return reader;
    } catch (error) {
      await reader.close();
      throw error;
    }
  }

  get size(): number {
    return this.#index.size;
  }

  async read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    checkCount('The offset', offset, false);
    checkCount('The length', length, true);
    const collector = new Collector(Math.min(length, this.size - offset));
    for await (const bytes of this.#between(offset, offset + length)) collector.add(bytes);
    return collector.finish() as Uint8Array<ArrayBuffer>;
  }

  /** The range's bytes, a block at a time. Each chunk is the caller's to keep. */
  chunks({ start = 0, end = Number.POSITIVE_INFINITY }: Range = {}): AsyncGenerator<Uint8Array> {
    checkCount('start', start, false);
    checkCount('end', end, true);
    if (end < start) throw invalid(`The range ends at ${end}, before its start at ${start}.`);
    return copiesOf(this.#between(start, end + 1));
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#recent = undefined;
    await this.#source.close?.();
  }

  async *#between(from: number, to: number): AsyncGenerator<Uint8Array> {
    this.#checkOpen();
    for await (const blocks of this.#index.blocksBetween(from, Math.min(to, this.size))) {
      for (const block of blocks) {
        const bytes = await this.#fetch(block);
        yield bytes.subarray(Math.max(0, from - block.start), to - block.start);
        if (this.#pacer.isDue) await this.#pacer.rest();
        this.#checkOpen();
      }
    }
  }

  async #fetch(block: Block): Promise<Uint8Array> {
    const { cursor, header } = block;
    if (this.#recent?.offset === cursor.offset) return this.#recent.bytes;
    return this.#decode(block, await this.#source.read(cursor.offset, header.length));
  }

  #decode({ cursor, header }: Block, input: Uint8Array): Uint8Array {
    const bytes = copyOf(runHere({ task: { type: 'decodeHuff', cursor }, input, estimatedMs: decodingMs(header) }));
    if (bytes.length !== header.size) throw truncated(`${describeBlock(cursor)} is no longer whole.`);
    this.#recent = { offset: cursor.offset, bytes };
    return bytes;
  }

  #checkOpen(): void {
    if (this.#isClosed) throw invalid('The file has been closed. Open it again to read from it.');
  }
}
