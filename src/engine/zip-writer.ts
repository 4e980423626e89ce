import { NO_BYTES } from '../codec/bytes/memory.js';
import { invalid } from '../codec/errors.js';
import { contentName } from '../codec/formats/all.js';
import { DeflateEncoder } from '../codec/formats/deflate.js';
import { EFFORTS } from '../codec/formats/efforts.js';
import {
  descriptor,
  directoryHeader,
  type Entry,
  ending,
  FileType,
  IN_ZIP64,
  localHeader,
  ZIP,
} from '../codec/formats/zip/layout.js';
import { Names } from '../codec/formats/zip/names.js';
import { chunkSizeFor } from '../codec/jobs.js';
import { ownKernel } from '../codec/kernel.js';
import type { CompressPlan } from '../codec/options.js';
import { Meter } from '../codec/sizes.js';
import { KIB } from '../codec/units.js';
import { batched } from './batcher.js';
import { paceStep } from './scheduling.js';
import type { Scope } from './scope.js';
import type { Sink } from './sink.js';
import { type InputRun, Transcoder } from './transcoder.js';

/** Headers and small entries reach the next sink this much at a time. */
const OUTPUT_BATCH_SIZE: number = 64 * KIB;
/** So many headers of the directory take as long to write as one entry. */
const DIRECTORY_STEP: number = 16;
const PERMISSIONS: number = 0o7777;

export interface EntryStart {
  /** A folder's ends with a slash. */
  name: string;
  modified?: Date | undefined;
  /** Permissions, with or without the type that `stat` gives. A link's bytes are its target. */
  mode?: number | undefined;
  /** Its size, where that is known. Some readers of a pipe must be warned of 4 GiB. */
  size?: number | undefined;
}

function modeOf({ name, mode }: EntryStart): number {
  if (name.endsWith('/')) return FileType.Folder | ((mode ?? 0o755) & PERMISSIONS);
  const isLink = ((mode ?? 0) & FileType.Mask) === FileType.Link;
  return (isLink ? FileType.Link : FileType.Regular) | ((mode ?? 0o644) & PERMISSIONS);
}

/** Writes one archive, an entry at a time, in constant memory but for its directory. */
export class ZipWriter {
  readonly format: typeof ZIP = ZIP;
  readonly sizes: Meter;
  milliseconds: number = 0;
  /** If the plan decompresses files first: their bytes as they came, and the format of one that is alone. */
  readonly input: InputRun | undefined;
  readonly #plan: CompressPlan;
  readonly #scope: Scope;
  readonly #next: Sink;
  readonly #names: Names = new Names();
  readonly #entries: Entry[] = [];
  readonly #started: Date = new Date();

  constructor(plan: CompressPlan, scope: Scope, next: Sink) {
    this.sizes = new Meter('compress', plan.limit);
    this.input = plan.from && { sizes: { compressedSize: 0 } };
    this.#plan = plan;
    this.#scope = scope;
    this.#next = batched(next, scope, () => OUTPUT_BATCH_SIZE, true);
  }

  get fileCount(): number {
    return this.#entries.length;
  }

  /** The sink for an entry's bytes. It must have ended before another is added. */
  addEntry(start: EntryStart): Sink {
    const [{ from }, input] = [this.#plan, this.input];
    if (!from || !input || (modeOf(start) & FileType.Mask) !== FileType.Regular) return this.#addAsItIs(start);
    let write: Sink | undefined;
    // The entry's name depends on the format, which is known by the first output.
    const run: Transcoder = new Transcoder(from, this.#scope, (bytes, isLast) => {
      const size = run.format?.name === 'none' ? start.size : undefined;
      write ??= this.#addAsItIs({ ...start, name: contentName(start.name, run.format), size });
      input.format = this.fileCount === 1 ? run.format : undefined;
      if (isLast) input.sizes.compressedSize += run.sizes.compressedSize;
      return write(bytes, isLast);
    });
    return run.write;
  }

  #addAsItIs(start: EntryStart): Sink {
    if (this.#scope.endReason) throw this.#scope.endReason;
    const entry: Entry = {
      name: this.#names.add(start.name),
      modified: start.modified ?? this.#started,
      mode: modeOf(start),
      offset: this.sizes.compressedSize,
      isDeflated: false,
      hasDescriptor: false,
      isWide: (start.size ?? 0) > IN_ZIP64,
      crc: 0,
      size: 0,
      compressedSize: 0,
    };
    this.#entries.push(entry);
    let deflate: Sink | undefined;
    return async (chunk, isLast) => {
      if (chunk.length > 0 && start.name.endsWith('/')) {
        throw invalid(
          `The name ${JSON.stringify(start.name)} ends with a slash, as a folder's does, but it has bytes.`,
        );
      }
      this.sizes.countInput(chunk.length);
      entry.size += chunk.length;
      // What is empty or a link is stored, as some readers need it to be.
      if (isLast && !deflate && (entry.size === 0 || (entry.mode & FileType.Mask) === FileType.Link)) {
        entry.crc = ownKernel().crc32(chunk, 0);
        await this.#writeData(entry, chunk);
      } else if (entry.size > 0) {
        deflate ??= this.#deflating(entry);
        await deflate(chunk, isLast);
      }
      if (isLast) await paceStep();
    };
  }

  /** Writes the directory, and ends the next sink. */
  async end(): Promise<void> {
    this.#names.checkFolders();
    const start = this.sizes.compressedSize;
    for (const [index, entry] of this.#entries.entries()) {
      await this.#write(directoryHeader(entry));
      if (index % DIRECTORY_STEP === 0) await paceStep();
    }
    await this.#write(ending(this.#entries.length, start, this.sizes.compressedSize), true);
  }

  /** An entry of one job is whole by its first output, and so its header can state its figures. */
  #deflating(entry: Entry): Sink {
    const effort = EFFORTS[this.#plan.level];
    const encoder = new DeflateEncoder(effort);
    const sink: Sink = (bytes, isLast) => {
      entry.isDeflated = true;
      entry.hasDescriptor = entry.size > chunkSizeFor(effort);
      entry.crc = encoder.crc;
      if (!isLast) return this.#writeData(entry, bytes);
      this.milliseconds += run.milliseconds;
      return this.#write(entry.hasDescriptor ? descriptor(entry) : NO_BYTES);
    };
    const run = new Transcoder({ ...this.#plan, from: undefined }, this.#scope, sink, encoder);
    return run.write;
  }

  async #writeData(entry: Entry, bytes: Uint8Array): Promise<void> {
    entry.compressedSize += bytes.length;
    entry.isWide &&= entry.hasDescriptor;
    if (this.sizes.compressedSize === entry.offset) await this.#write(localHeader(entry));
    await this.#write(bytes);
  }

  #write(bytes: Uint8Array, isLast: boolean = false): ReturnType<Sink> {
    this.sizes.countOutput(bytes.length);
    return this.#next(bytes, isLast);
  }
}
