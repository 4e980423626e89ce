import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statfsSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bfloat16, float32, jsonRecords, prose, series, terrain } from './generate.js';

export const MIB: number = 2 ** 20;
const MADE_UP_SIZE: number = 4_000_000;
/** Installed packages that ship real, unminified source. */
const SOURCE_FOLDERS: readonly string[] = ['fastify/lib', 'assemblyscript/std', 'yaml/dist', 'pino/lib', '@types/node'];
/** Files go here if there is room, so that no disk is measured. */
const TMPFS: string = '/dev/shm';
const ROOM_FOR_FILES: number = 3 * 1024 * MIB;

export interface Sample {
  name: string;
  bytes: Buffer;
  path: string;
}

export interface Samples {
  /** Files of all kinds. */
  corpus: Sample[];
  /** Files with repeats: JSON, CSV, logs. */
  records: Sample[];
  /** The tables and logs, with those among the records. */
  tables: Sample[];
  /** Tables, JSON, metrics and dumps from further sources. */
  everyday: Sample[];
  /** Application logs, metrics and XML, whose syntax is hard to guess. */
  logs: Sample[];
  /** Binary files whose content changes within a block, if the folder has them. */
  mixed: Sample[];
  /** Small inputs that take long, if the folder has them. */
  faults: Sample[];
  /** Audio, images, grids and series. */
  numbers: Sample[];
  /** The largest file of the corpus. */
  text: Sample;
  source: Sample;
  weights: Sample[];
}

function hasRoom(folder: string): boolean {
  const { bavail = 0, bsize = 0 } = existsSync(folder) ? statfsSync(folder) : {};
  return bavail * bsize >= ROOM_FOR_FILES;
}

const scratch: string = mkdtempSync(join(hasRoom(TMPFS) ? TMPFS : tmpdir(), 'huffd-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

export function scratchPath(name: string): string {
  return join(scratch, name);
}

/** Puts the bytes in a file too, for the peers that are other programs. */
export function sampleOf(name: string, bytes: Buffer): Sample {
  const path = scratchPath(name);
  writeFileSync(path, bytes);
  return { name, bytes, path };
}

/** The files one after another, over and over. */
export function repeatedTo(size: number, files: Sample[]): Buffer {
  return Buffer.alloc(size, Buffer.concat(files.map(({ bytes }) => bytes)));
}

export function mixOf({ records, numbers }: Samples, size: number = 512 * MIB): Buffer {
  return repeatedTo(size, [...records, ...numbers]);
}

function filesIn(folder: string, recursive: boolean = false): Sample[] {
  return readdirSync(folder, { recursive, encoding: 'utf8' })
    .sort()
    .map((name) => ({ name, path: join(folder, name) }))
    .filter(({ path }) => statSync(path).isFile() && statSync(path).size > 0)
    .map((file) => ({ ...file, bytes: readFileSync(file.path) }));
}

function sourceCode(): Buffer {
  const files = SOURCE_FOLDERS.flatMap((folder) => filesIn(join('node_modules', folder), true));
  const code = files.filter(({ name }) => /\.[jt]s$/.test(name)).map(({ bytes }) => bytes);
  return Buffer.concat(code).subarray(0, MADE_UP_SIZE);
}

/**
 * Each set is a subfolder of that name. Without one, the folder's own files stand in, and without a folder,
 * made-up data.
 */
export function loadSamples(folder: string | undefined): Samples {
  const load = (set: string, makeUp: () => Sample[]): Sample[] => {
    const found = folder ? filesIn(existsSync(join(folder, set)) ? join(folder, set) : folder) : [];
    return found.length > 0 ? found : makeUp();
  };
  const ifAny = (set: string): Sample[] => (folder && existsSync(join(folder, set)) ? filesIn(join(folder, set)) : []);
  const corpus = load('corpus', () => [sampleOf('prose', prose(MADE_UP_SIZE))]);
  const records = load('records', () => [sampleOf('log.json', jsonRecords(MADE_UP_SIZE))]);
  const tables = [...load('tables', () => []), ...records.filter(({ name }) => /\.(csv|json|fastq)$/.test(name))];
  return {
    corpus,
    records,
    tables,
    everyday: load('everyday', () => tables),
    logs: load('logs', () => tables),
    mixed: ifAny('mixed'),
    faults: ifAny('faults'),
    numbers: load('numbers', () => [
      sampleOf('stereo', series(MADE_UP_SIZE, { channels: 2, isSmooth: true })),
      sampleOf('terrain', terrain(1000, 1000)),
    ]),
    text: corpus.reduce((largest, file) => (file.bytes.length > largest.bytes.length ? file : largest)),
    source: sampleOf('source code', sourceCode()),
    weights: [sampleOf('bfloat16', bfloat16(MADE_UP_SIZE)), sampleOf('float32', float32(MADE_UP_SIZE))],
  };
}
