// Somewhere for bytes to wait: in memory while a shared budget lasts, then in a file. The file is
// unlinked as soon as it is open, so not even `kill -9` leaves one behind.

import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GrowingBuffer } from '../codec/bytes/growing-buffer.js';
import { HuffdError, type SizeLimit, systemCode } from '../codec/errors.js';
import type { Store } from '../codec/formats/format.js';
import { formatSize, KIB, MIB } from '../codec/units.js';

const PAGE_SIZE: number = 512 * KIB;
/** For all of a space's spools together. Beyond it, each has one page on its way to the disk. */
const MEMORY_PAGES: number = (64 * MIB) / PAGE_SIZE;
const DISK_FULL: ReadonlySet<string | undefined> = new Set(['ENOSPC', 'EDQUOT', 'EFBIG']);

function diskFull(cause?: unknown): HuffdError {
  const message = 'The disk that holds the spool is full. Try again later, or give the spool folder more room.';
  return new HuffdError('no_space', message, { cause });
}

/** A folder and the budgets that the spools in it share. */
export class SpoolSpace {
  /** What all spools hold, in memory and on disk. */
  usedBytes: number = 0;
  /** By default the temporary one. That is looked up only when needed, because Deno must be allowed to. */
  readonly #folder: string | undefined;
  readonly #limit: SizeLimit;
  #memoryPages: number = 0;
  /** Pages are used again. As garbage, each large result would set off full collections. */
  readonly #freePages: GrowingBuffer[] = [];

  constructor(folder: string | undefined, limit: SizeLimit) {
    this.#folder = folder;
    this.#limit = limit;
  }

  create(): Spool {
    return new Spool(this);
  }

  async openFile(): Promise<FileHandle> {
    // Loaded only here, because it would add a twentieth to the command line's start.
    const { randomUUID } = await import('node:crypto');
    const path = join(this.#folder ?? tmpdir(), `huffd-${randomUUID()}.spool`);
    const file = await open(path, 'wx+', 0o600);
    try {
      await unlink(path);
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  reserve(bytes: number): void {
    if (this.usedBytes + bytes > this.#limit.bytes) {
      throw new HuffdError(
        'no_space',
        `The spool's ${formatSize(this.#limit.bytes)} cannot hold this result now. ` +
          `Try again later, use stream=true, or raise ${this.#limit.setting}.`,
      );
    }
    this.usedBytes += bytes;
  }

  emptyPage(): GrowingBuffer {
    return this.#freePages.pop() ?? new GrowingBuffer(PAGE_SIZE);
  }

  /** Whether the budget lets one more full page stay in memory. */
  get hasPageToKeep(): boolean {
    return this.#memoryPages < MEMORY_PAGES;
  }

  /** Counts a full page, and returns an empty one in its place. */
  keepPage(): GrowingBuffer {
    this.#memoryPages++;
    return this.emptyPage();
  }

  free(bytes: number, fullPages: GrowingBuffer[], lastPage: GrowingBuffer): void {
    this.usedBytes -= bytes;
    this.#memoryPages -= fullPages.length;
    for (const page of [...fullPages, lastPage]) {
      page.clear();
      if (this.#freePages.length <= MEMORY_PAGES) this.#freePages.push(page);
    }
  }
}

/** Written from start to end, then read once, then released. */
export class Spool implements Store {
  size: number = 0;
  readonly #space: SpoolSpace;
  // The bytes are these pages, then the file, then the page that is being filled.
  readonly #pages: GrowingBuffer[] = [];
  #file: Promise<FileHandle> | undefined;
  #fileSize: number = 0;
  #filling: GrowingBuffer;
  #isReleased: boolean = false;

  constructor(space: SpoolSpace) {
    this.#space = space;
    this.#filling = space.emptyPage();
  }

  /** The bytes are spent when it settles, and the next call may be made. Most need not wait, and return nothing. */
  append(bytes: Uint8Array): Promise<void> | undefined {
    for (let rest = bytes; rest.length > 0 && !this.#isReleased; ) {
      const fillsPage = rest.length >= this.#filling.room;
      if (fillsPage && (this.#file || !this.#space.hasPageToKeep)) return this.#writeToFile(rest);
      this.#count(Math.min(rest.length, this.#filling.room));
      rest = this.#filling.take(rest);
      if (!fillsPage) break;
      this.#pages.push(this.#filling);
      this.#filling = this.#space.keepPage();
    }
    return undefined;
  }

  /** All of the bytes, if they are few enough to be in one piece. They are valid until the spool is released. */
  get whole(): Uint8Array | undefined {
    return this.size < PAGE_SIZE ? this.#filling.bytes : undefined;
  }

  /** Each piece is valid until the next is asked for, or the spool is released. */
  async *read(): AsyncGenerator<Uint8Array> {
    for (const page of this.#pages) yield page.bytes;
    if (this.#file) yield* this.#readFile(await this.#file);
    if (this.#isReleased) throw new Error('The spool was released while it was being read.');
    if (this.#filling.size > 0) yield this.#filling.bytes;
  }

  /** Safe at any moment, and more than once. */
  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#space.free(this.size, this.#pages.splice(0), this.#filling);
    // An append that is under way must not touch a page that is now another's.
    this.#filling = new GrowingBuffer(0);
    // A file that failed to open has already failed an append, and nothing depends on the close.
    this.#file?.then((file) => file.close()).catch(() => {});
  }

  #count(bytes: number): void {
    this.#space.reserve(bytes);
    this.size += bytes;
  }

  async *#readFile(file: FileHandle): AsyncGenerator<Buffer> {
    const page = Buffer.allocUnsafeSlow(PAGE_SIZE);
    for (let position = 0; position < this.#fileSize; position += PAGE_SIZE) {
      const size = Math.min(PAGE_SIZE, this.#fileSize - position);
      const { bytesRead } = await file.read(page, 0, size, position);
      if (bytesRead !== size) throw new Error('The spool file is shorter than what was written to it.');
      yield page.subarray(0, size);
    }
  }

  /** Writes the page, and these bytes from where they lie. If that fails, the spool is as it was. */
  async #writeToFile(bytes: Uint8Array): Promise<void> {
    const page = this.#filling.bytes;
    this.#count(bytes.length);
    try {
      this.#file ??= this.#space.openFile();
      const { bytesWritten } = await (await this.#file).writev([page, bytes], this.#fileSize);
      if (bytesWritten !== page.length + bytes.length) throw diskFull();
      this.#fileSize += bytesWritten;
      this.#filling.clear();
    } catch (error) {
      if (!this.#isReleased) this.#count(-bytes.length);
      throw DISK_FULL.has(systemCode(error)) ? diskFull(error) : error;
    }
  }
}
