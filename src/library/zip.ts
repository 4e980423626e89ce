import { PassThrough, type Readable } from 'node:stream';
import { type Input, toBytes } from '../codec/bytes/input.js';
import { copyOf, NO_BYTES } from '../codec/bytes/memory.js';
import { invalid } from '../codec/errors.js';
import { planZip } from '../codec/formats/all.js';
import { type FromOption, limitFrom, type Options } from '../codec/options.js';
import { Scope, sharedResources } from '../engine/scope.js';
import { type EntryStart, ZipWriter } from '../engine/zip-writer.js';

export interface ZipEntry {
  /** With `/` between folders. A name that ends with one is an empty folder, whose body is empty. */
  name: string;
  body: Input | AsyncIterable<Input>;
  /** A date, or its milliseconds. By default the present. */
  modified?: Date | number | undefined;
  /** Unix permissions, by default 0o644. A link's mode, as `lstat` gives it, makes the body its target. */
  mode?: number | undefined;
}

export type ZipOptions = Pick<Options, 'level' | 'maxSize'> & FromOption;

type Entries = Iterable<ZipEntry> | AsyncIterable<ZipEntry>;

function isStream(body: unknown): body is AsyncIterable<Input> {
  return Symbol.asyncIterator in Object(body);
}

function startOf({ name, modified, mode }: ZipEntry): EntryStart {
  if (typeof name !== 'string') throw invalid('Each entry needs a name, as a string.');
  const date = modified === undefined ? undefined : new Date(modified);
  if (Number.isNaN(date?.getTime())) throw invalid(`modified of ${JSON.stringify(name)} is no date.`);
  if (mode !== undefined && !(Number.isInteger(mode) && mode >= 0)) {
    throw invalid(`mode of ${JSON.stringify(name)} must be a whole number, such as 0o644.`);
  }
  return { name, modified: date, mode };
}

/** Keeps the streams that the archive has been given from failing unheard, and from staying open after it. */
class Bodies {
  readonly #unread: Set<unknown> = new Set();
  readonly #archive: Readable;

  constructor(archive: Readable) {
    this.#archive = archive;
    archive.on('close', () => this.#destroyUnread());
  }

  adopt(body: unknown): void {
    if (!isStream(body) || this.#unread.has(body)) return;
    this.#unread.add(body);
    (body as Partial<Readable>).on?.('error', (error) => this.#archive.destroy(error));
    if (this.#archive.destroyed) this.#destroyUnread();
  }

  noteRead(body: unknown): void {
    this.#unread.delete(body);
  }

  #destroyUnread(): void {
    for (const body of this.#unread as Set<Partial<Readable & ReadableStream>>) {
      body.destroy?.();
      // A web stream that is being read is locked, and is cancelled by its reader.
      body.cancel?.().catch(() => {});
    }
    this.#unread.clear();
  }
}

async function writeAll(entries: Entries, bodies: Bodies, writer: ZipWriter): Promise<void> {
  // A generator opens each body in its turn. Those of a collection are all open already.
  if (Array.isArray(entries) || entries instanceof Set) for (const entry of entries) bodies.adopt(entry?.body);
  for await (const entry of entries) {
    bodies.adopt(entry.body);
    const start = startOf(entry);
    if (isStream(entry.body)) {
      const write = writer.addEntry(start);
      for await (const chunk of entry.body) await write(toBytes(chunk), false);
      bodies.noteRead(entry.body);
      await write(NO_BYTES, true);
    } else {
      const bytes = toBytes(entry.body);
      await writer.addEntry({ ...start, size: bytes.length })(bytes, true);
    }
  }
  await writer.end();
}

/** One ZIP archive of the entries, which are read as its bytes are. */
export function createZipStream(entries: Entries, options: ZipOptions = {}): Readable {
  const plan = planZip({ level: options.level, from: options.from }, limitFrom(options));
  const stream = new PassThrough();
  const scope = new Scope(sharedResources());
  const sink = (bytes: Uint8Array): Promise<void> =>
    scope.unlessEnded(new Promise((resolve) => stream.write(copyOf(bytes), () => resolve())));

  stream.on('close', () => scope.end(new Error('The stream was destroyed.')));
  scope.onEnd((error) => stream.destroy(error));
  writeAll(entries, new Bodies(stream), new ZipWriter(plan, scope, sink)).then(() => stream.end(), scope.end);
  return stream;
}
