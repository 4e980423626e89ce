// Somewhere for bytes to wait: in memory while a shared budget lasts, then in a file. The file is
// unlinked as soon as it is open, so not even `kill -9` leaves one behind.
//
// Reading ahead, or larger pages, gain 3% at most.

import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { GrowingBuffer } from '../codec/bytes/growing-buffer.js';
import { NO_BYTES } from '../codec/bytes/memory.js';
import { HuffdError, type SizeLimit, systemCode } from '../codec/errors.js';
import type { Store } from '../codec/formats/format.js';
import { formatSize } from '../codec/units.js';
import { type Lease, leasePage, leaseSmallPage, MEMORY_PAGES, PAGE_SIZE } from './leases.js';
import type { Sink } from './sink.js';

/** Full pages stay in memory up to this. The rest of `MEMORY_PAGES` carries bytes to and from the files. */
const KEPT_PAGES: number = 0.75 * MEMORY_PAGES;

const DISK_FULL: ReadonlySet<string | undefined> = new Set(['ENOSPC', 'EDQUOT', 'EFBIG']);

function diskFull(cause?: unknown): HuffdError {
  const message = 'The disk that holds the spool is full. Try again later, or give the spool folder more room.';
  return new HuffdError('no_space', message, { cause });
}

function isSmall({ memory }: Lease<GrowingBuffer>): boolean {
  return memory.size + memory.room < PAGE_SIZE;
}

function releasedEarly(): never {
  throw new Error('The spool was released while it was being read.');
}

/** A folder and the budgets that the spools in it share. */
export class SpoolSpace {
  /** What all spools hold, in memory and on disk. */
  usedBytes: number = 0;
  /** The pages that they hold, full or not. Small pages do not count. */
  memoryPages: number = 0;
  /** By default the temporary one. That is looked up only when needed, because Deno must be allowed to. */
  readonly #folder: string | undefined;
  readonly #limit: SizeLimit;

  constructor(folder: string | undefined, limit: SizeLimit) {
    this.#folder = folder;
    this.#limit = limit;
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

  /** The failure to give, if so many more bytes would pass the limit. */
  lackOfRoom(bytes: number): HuffdError | undefined {
    if (this.usedBytes + bytes <= this.#limit.bytes) return undefined;
    const way = `Try again later, use stream=true, or raise ${this.#limit.setting}.`;
    return new HuffdError(
      'no_space',
      `The spool's ${formatSize(this.#limit.bytes)} cannot hold this result now. ${way}`,
    );
  }
}

/** Written from start to end, then read once, which releases it. */
export class Spool implements Store {
  size: number = 0;
  readonly #space: SpoolSpace;
  readonly #onRelease: (() => void) | undefined;
  // The bytes are these pages, then the file, then the last page. A page that another holds is taken out meanwhile.
  readonly #pages: Lease<GrowingBuffer>[] = [];
  #file: Promise<FileHandle> | undefined;
  #lastPage: Lease<GrowingBuffer> | undefined;
  /** Its share of the space's `memoryPages`. */
  #memoryPages: number = 0;
  /** How many pages come before the file. */
  #keptPages: number = 0;
  #fileSize: number = 0;
  #isReleased: boolean = false;

  constructor(space: SpoolSpace, onRelease?: () => void) {
    this.#space = space;
    this.#onRelease = onRelease;
  }

  /** Borrows the bytes as a sink does. If it fails, `size` tells how many of them it took. */
  append(bytes: Uint8Array): Promise<void> | undefined {
    const failure = this.#space.lackOfRoom(bytes.length);
    if (failure) return Promise.reject(failure);
    for (let rest = bytes; rest.length > 0 && !this.#isReleased; ) {
      const page = this.#pageFor(rest.length);
      this.#lastPage = page;
      const fillsPage = rest.length >= page.memory.room;
      const mayKeep = !this.#file && !isSmall(page) && this.#space.memoryPages <= KEPT_PAGES;
      if (fillsPage && !mayKeep) return this.#writeToFile(page, rest);
      this.#count(Math.min(rest.length, page.memory.room));
      rest = page.memory.take(rest);
      if (!fillsPage) break;
      this.#pages.push(page);
      this.#lastPage = undefined;
      this.#keptPages++;
    }
    return undefined;
  }

  /** To ask for a page is proof that the one before is no longer needed. */
  async *read(): AsyncGenerator<Uint8Array> {
    for (let left = this.#keptPages; left > 0; left--) {
      const page = this.#pages.shift() ?? releasedEarly();
      yield page.memory.bytes;
      page.release();
    }
    if (this.#file) yield* this.#readFile(await this.#file);
    const page = this.#takeLastPage();
    if (page?.memory.size) yield page.memory.bytes;
    page?.release();
    this.release();
  }

  /** Reads it into a sink, as a whole stream. Most spools are one page, for which a generator costs 2% of a request. */
  async sendTo(sink: Sink): Promise<void> {
    if (this.#keptPages === 0 && !this.#file) {
      const page = this.#takeLastPage();
      await sink(page?.memory.bytes ?? NO_BYTES, true);
      page?.release();
      return this.release();
    }
    let left = this.size;
    for await (const page of this.read()) {
      left -= page.length;
      await sink(page, left === 0);
    }
  }

  /** Safe at any moment, and more than once. A page that is being read or written is left to its holder. */
  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#onRelease?.();
    this.#space.usedBytes -= this.size;
    this.#space.memoryPages -= this.#memoryPages;
    for (const page of this.#pages.splice(0)) page.release();
    this.#lastPage?.release();
    // A file that failed to open has already failed an append, and nothing depends on the close.
    this.#file?.then((file) => file.close()).catch(() => {});
  }

  /** The last page. It is a small one until so many more bytes would fill that, and while no other is free. */
  #pageFor(size: number): Lease<GrowingBuffer> {
    const page = this.#lastPage ?? leaseSmallPage();
    const larger = isSmall(page) && size >= page.memory.room ? this.#leasePage() : undefined;
    if (!larger) return page;
    larger.memory.take(page.memory.bytes);
    page.release();
    return larger;
  }

  #leasePage(): Lease<GrowingBuffer> | undefined {
    if (this.#space.memoryPages >= MEMORY_PAGES) return undefined;
    const { memory, release } = leasePage();
    this.#countPages(1);
    return {
      memory,
      release: () => {
        this.#countPages(-1);
        release();
      },
    };
  }

  /** A released spool has given its whole share back, even the pages that others still hold. */
  #countPages(pages: number): void {
    if (this.#isReleased) return;
    this.#memoryPages += pages;
    this.#space.memoryPages += pages;
  }

  #takeLastPage(): Lease<GrowingBuffer> | undefined {
    const page = this.#lastPage;
    this.#lastPage = undefined;
    return page && this.#isReleased ? releasedEarly() : page;
  }

  #count(bytes: number): void {
    this.#space.usedBytes += bytes;
    this.size += bytes;
  }

  async *#readFile(file: FileHandle): AsyncGenerator<Uint8Array> {
    for (let position = 0; position < this.#fileSize; ) {
      const page = this.#leasePage() ?? leaseSmallPage();
      const size = Math.min(page.memory.room, this.#fileSize - position);
      page.memory.extend(size);
      const { bytesRead } = await file.read(page.memory.bytes, 0, size, position);
      if (bytesRead !== size) throw new Error('The spool file is shorter than what was written to it.');
      position += size;
      yield page.memory.bytes;
      page.release();
    }
  }

  /** Writes the page, and these bytes from where they lie. If that fails, the spool is as it was. */
  async #writeToFile(page: Lease<GrowingBuffer>, bytes: Uint8Array): Promise<void> {
    this.#count(bytes.length);
    this.#lastPage = undefined;
    try {
      this.#file ??= this.#space.openFile();
      const { bytesWritten } = await (await this.#file).writev([page.memory.bytes, bytes], this.#fileSize);
      if (bytesWritten !== page.memory.size + bytes.length) throw diskFull();
      this.#fileSize += bytesWritten;
      page.release();
    } catch (error) {
      this.#lastPage = page;
      if (!this.#isReleased) this.#count(-bytes.length);
      throw DISK_FULL.has(systemCode(error)) ? diskFull(error) : error;
    }
  }
}
