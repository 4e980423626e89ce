import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bfloat16, float32, prose } from './generate.js';

export const MIB: number = 2 ** 20;
const SAMPLE_SIZE: number = 4_000_000;
/** Installed packages that ship real, unminified source. */
const SOURCE_FOLDERS: readonly string[] = ['fastify/lib', 'assemblyscript/std', 'yaml/dist', 'pino/lib', '@types/node'];

export interface Sample {
  name: string;
  bytes: Buffer;
  path: string;
}

export interface Samples {
  /** Every file in the folder. */
  folder: Sample[];
  /** The folder's largest file, or made-up prose. */
  text: Sample;
  source: Sample;
  numeric: Sample[];
}

const scratch: string = mkdtempSync(join(tmpdir(), 'huffd-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function scratchPath(name: string): string {
  return join(scratch, name);
}

/** Puts the bytes in a file too, for the peers that are other programs. */
export function sampleOf(name: string, bytes: Buffer): Sample {
  const path = scratchPath(name);
  writeFileSync(path, bytes);
  return { name, bytes, path };
}

function filesIn(folder: string, recursive: boolean): Sample[] {
  return readdirSync(folder, { recursive, encoding: 'utf8' })
    .sort()
    .map((name) => ({ name, path: join(folder, name) }))
    .filter(({ path }) => statSync(path).isFile())
    .map((file) => ({ ...file, bytes: readFileSync(file.path) }));
}

function sourceCode(): Buffer {
  const files = SOURCE_FOLDERS.flatMap((folder) => filesIn(join('node_modules', folder), true));
  return Buffer.concat(files.filter(({ name }) => /\.[jt]s$/.test(name)).map(({ bytes }) => bytes)).subarray(
    0,
    SAMPLE_SIZE,
  );
}

export function loadSamples(path: string | undefined): Samples {
  const folder = path ? filesIn(path, false).filter(({ bytes }) => bytes.length > 0) : [];
  const [largest] = folder.toSorted((a, b) => b.bytes.length - a.bytes.length);
  return {
    folder,
    text: largest ?? sampleOf('prose', prose(SAMPLE_SIZE)),
    source: sampleOf('source code', sourceCode()),
    numeric: [sampleOf('bfloat16', bfloat16(SAMPLE_SIZE)), sampleOf('float32', float32(SAMPLE_SIZE))],
  };
}

/** The kinds of data that the speed targets are about. */
export function speedSamples({ text, source, numeric }: Samples): Sample[] {
  return [text, source, ...numeric];
}
