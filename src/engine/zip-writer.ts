import { GrowingBuffer } from '../codec/bytes/growing-buffer.js';
import { NO_BYTES } from '../codec/bytes/memory.js';
import { invalid } from '../codec/errors.js';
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
import { windowSizeFor } from '../codec/jobs.js';
import { ownKernel } from '../codec/kernel.js';
import type { CompressPlan } from '../codec/options.js';
import { Pacer } from '../codec/pacer.js';
import { Meter } from '../codec/sizes.js';
import { KIB } from '../codec/units.js';
import type { Sink } from './job-runner.js';
import type { Resources } from './resources.js';
import { Transcoder } from './transcoder.js';

/** Small entries reach the sink this much at a time. */
const OUTPUT_SIZE: number = 64 * KIB;
const PERMISSIONS: number = 0o7777;

export interface EntryStart {
  /** A folder's ends with a slash. */
  name: string;
  modified?: Date | undefined;
  /** Permissions, with or without the type that `stat` gives. A link's bytes are its target. */
  mode?: number | undefined;
  /** The most bytes that it can have, where that is known. Some readers of a pipe must be warned of 4 GiB. */
  mostSize?: number | undefined;
}

function modeOf({ name, mode }: EntryStart): number {
  if (name.endsWith('/')) return FileType.Folder | ((mode ?? 0o755) & PERMISSIONS);
  const isLink = ((mode ?? 0) & FileType.Mask) === FileType.Link;
  return (isLink ? FileType.Link : FileType.Regular) | ((mode ?? 0o644) & PERMISSIONS);
}

/**
 * Writes one archive, an entry at a time, in constant memory but for its directory. Each entry is a run of the
 * transcoder. One call must settle before the next is made.
 */
export class ZipWriter {
  readonly format: typeof ZIP = ZIP;
  readonly sizes: Meter;
  milliseconds: number = 0;
  readonly #plan: CompressPlan;
  readonly #resources: Resources;
  readonly #sink: Sink;
  readonly #names: Names = new Names();
  readonly #entries: Entry[] = [];
  readonly #output: GrowingBuffer = new GrowingBuffer(OUTPUT_SIZE);
  readonly #pacer: Pacer = new Pacer();
  readonly #started: Date = new Date();
  #entry!: Entry;
  #mostSize: number = 0;
  #run: Transcoder | undefined;
  #failure: Error | undefined;
  #onFailure: ((error: Error) => void) | undefined;

  constructor(plan: CompressPlan, resources: Resources, sink: Sink) {
    this.sizes = new Meter('compress', plan.limit);
    this.#plan = plan;
    this.#resources = resources;
    this.#sink = sink;
  }

  get fileCount(): number {
    return this.#entries.length;
  }

  get progress(): number {
    return this.sizes.originalSize + this.sizes.compressedSize;
  }

  get isWorking(): boolean {
    return this.#run?.isWorking === true;
  }

  startEntry(start: EntryStart): void {
    if (this.#failure) throw this.#failure;
    this.#mostSize = start.mostSize ?? 0;
    this.#entry = {
      name: this.#names.add(start.name),
      modified: start.modified ?? this.#started,
      mode: modeOf(start),
      offset: this.sizes.compressedSize,
      isDeflated: false,
      hasDescriptor: false,
      isWide: false,
      crc: 0,
      size: 0,
      compressedSize: 0,
    };
    this.#entries.push(this.#entry);
  }

  /** Settles when the chunk is no longer needed. */
  async write(chunk: Uint8Array): Promise<void> {
    this.#count(chunk);
    if (chunk.length > 0) await this.#deflating().write(chunk);
  }

  /** What is empty or a link is stored, as some readers need it to be. */
  async endEntry(lastChunk: Uint8Array = NO_BYTES): Promise<void> {
    const entry = this.#entry;
    this.#count(lastChunk);
    if (!this.#run && (entry.size === 0 || (entry.mode & FileType.Mask) === FileType.Link)) {
      entry.crc = ownKernel().crc32(lastChunk, 0);
      await this.#putData(lastChunk);
    } else {
      const run = this.#deflating();
      await run.end(lastChunk);
      this.milliseconds += run.milliseconds;
      this.#run = undefined;
      if (entry.hasDescriptor) await this.#put(descriptor(entry));
    }
    if (this.#pacer.isDue) await this.#pacer.rest();
  }

  /** Settles when the last byte has reached the sink. */
  async end(): Promise<void> {
    this.#names.checkFolders();
    const start = this.sizes.compressedSize;
    for (const entry of this.#entries) {
      await this.#put(directoryHeader(entry));
      if (this.#pacer.isDue) await this.#pacer.rest();
    }
    await this.#put(ending(this.#entries.length, start, this.sizes.compressedSize));
    await this.#flush();
  }

  abort(reason: Error): void {
    this.#failure ??= reason;
    this.#run?.abort(reason);
  }

  /** The listener hears of a failure that comes between two calls. */
  onFailure(listener: (error: Error) => void): void {
    this.#onFailure = listener;
  }

  #count(chunk: Uint8Array): void {
    if (this.#failure) throw this.#failure;
    if (chunk.length > 0 && (this.#entry.mode & FileType.Mask) === FileType.Folder) {
      const name = JSON.stringify(new TextDecoder().decode(this.#entry.name));
      throw invalid(`The name ${name} ends with a slash, as a folder's does, but it has bytes.`);
    }
    this.sizes.countInput(chunk.length);
    this.#entry.size += chunk.length;
  }

  /** An entry of one window is whole by its first output, and so its header can state its figures. */
  #deflating(): Transcoder {
    if (this.#run) return this.#run;
    const [entry, effort] = [this.#entry, EFFORTS[this.#plan.level]];
    const encoder = new DeflateEncoder(effort);
    const sink: Sink = (bytes) => {
      entry.isDeflated = true;
      entry.hasDescriptor = entry.size > windowSizeFor(effort);
      entry.isWide = entry.hasDescriptor && this.#mostSize > IN_ZIP64;
      entry.crc = encoder.crc;
      return this.#putData(bytes);
    };
    this.#run = new Transcoder(this.#plan, this.#resources, sink, encoder);
    this.#run.onFailure((error) => this.#onFailure?.(error));
    return this.#run;
  }

  async #putData(bytes: Uint8Array): Promise<void> {
    const entry = this.#entry;
    entry.compressedSize += bytes.length;
    if (this.sizes.compressedSize === entry.offset) await this.#put(localHeader(entry));
    await this.#put(bytes);
  }

  async #put(bytes: Uint8Array): Promise<void> {
    this.sizes.countOutput(bytes.length);
    if (bytes.length > this.#output.room) await this.#flush();
    if (bytes.length > this.#output.room) await this.#sink(bytes);
    else this.#output.take(bytes);
  }

  async #flush(): Promise<void> {
    if (this.#failure) throw this.#failure;
    if (this.#output.size > 0) await this.#sink(this.#output.bytes);
    this.#output.clear();
  }
}
