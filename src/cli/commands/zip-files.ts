// `huffd compress --format zip`.

import { type BigIntStats, closeSync, fstatSync, readlinkSync, readSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import type { SizeLimit } from '../../codec/errors.js';
import { invalid } from '../../codec/errors.js';
import { planZip } from '../../codec/formats/all.js';
import { DEFLATE_MS_PER_MIB, EFFORTS } from '../../codec/formats/efforts.js';
import { ZIP } from '../../codec/formats/zip/layout.js';
import { formatCount, MIB } from '../../codec/units.js';
import { SHORT_COMMAND_POLICY } from '../../engine/scheduling.js';
import { createResources, type Resources, Scope } from '../../engine/scope.js';
import type { Sink } from '../../engine/sink.js';
import { ZipWriter } from '../../engine/zip-writer.js';
import { writeAtomically } from '../../library/files/atomic-write.js';
import { BLOCKING, checkNotShrunk, EXACT, isSameFile } from '../../library/files/descriptors.js';
import type { CodeFlags } from '../coding/flags.js';
import { printable, reportFailure } from '../failures.js';
import { checkName } from '../files/names.js';
import { descriptorOf, STDOUT, sinkTo } from '../files/output.js';
import { STANDARD_STREAM } from '../files/source.js';
import { type Found, nameFor, openFound, walk } from '../files/walk.js';
import { dieOnSignals } from '../interrupt.js';
import { describeSizes, Progress } from '../progress.js';

const READ_SIZE: number = 2 * MIB;

/** A path, or an open descriptor. */
function destinationOf(paths: string[], { stdout, output, rm }: CodeFlags): string | number {
  if (rm) throw invalid('--rm does not go with zip. Check the archive, and then remove the files.');
  if (paths.length === 0 || paths.includes(STANDARD_STREAM))
    throw invalid('Name the files and folders for the archive.');
  const stem = paths.length === 1 ? (paths[0] as string).replace(/(?<!\/)\/+$/, '') : '';
  const path = output ?? (/(^|\/)\.{0,2}$/.test(stem) ? '' : stem + ZIP.extension);
  const destination = stdout ? STDOUT : (descriptorOf(path) ?? path);
  if (destination === '') throw invalid('Name the archive with -o, or use -c.');
  if (typeof destination === 'string') checkName(destination);
  else if (isatty(destination)) throw invalid('An archive is not written to a terminal. Redirect it, or use -o FILE.');
  return destination;
}

/** An earlier archive inside a folder is left out, as is the empty file that a shell has made for this one. */
function isOldArchive({ path, stats }: Found, given: string): boolean {
  return path !== given && (stats.size === 0n || path.toLowerCase().endsWith(ZIP.extension));
}

/** The list is made before the archive's temporary file is. */
function listAll(paths: string[], archive: BigIntStats | undefined, say: (line: string) => void): Found[] {
  return paths.flatMap((path) => {
    const { name, isShortened } = nameFor(path);
    if (isShortened) say(`${path}: stored as ${name || 'the top folder'}`);
    const files = [...walk(path, name, (skipped) => say(`${skipped}: skipped, as it is a socket, a pipe or a device`))];
    const atRisk = files.find((file) => isSameFile(file.stats, archive) && !isOldArchive(file, path));
    if (atRisk)
      throw invalid(`The input ${atRisk.path} and the output are the same file. Give the output another name.`);
    return files.filter(({ stats }) => !isSameFile(stats, archive));
  });
}

/** Most files come whole in the first read, and the second only finds their end. */
async function addFile(write: Sink, file: Found, buffer: Buffer): Promise<void> {
  const fd = openFound(file);
  try {
    let size = 0;
    for (let count = readSync(fd, buffer); count > 0; count = readSync(fd, buffer, size, buffer.length - size, null)) {
      size += count;
      if (size < buffer.length) continue;
      await write(buffer, false);
      size = 0;
    }
    checkNotShrunk(fd, file.stats);
    await write(buffer.subarray(0, size), true);
  } finally {
    closeSync(fd);
  }
}

async function addAll(writer: ZipWriter, files: Found[], progress: Progress): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(READ_SIZE);
  for (const file of files) {
    const { path, name, stats } = file;
    try {
      const write = writer.addEntry({
        name,
        modified: stats.mtime,
        mode: Number(stats.mode),
        size: Number(stats.size),
      });
      const counted: Sink = (bytes, isLast) => {
        progress.add(bytes.length);
        return write(bytes, isLast);
      };
      if (stats.isFile()) await addFile(counted, file, buffer);
      else await write(stats.isSymbolicLink() ? readlinkSync(path, 'buffer') : NO_BYTES, true);
    } catch (error) {
      throw Object.assign(error as Error, { path: (error as NodeJS.ErrnoException).path ?? path });
    }
  }
  await writer.end();
}

export async function zipFiles(
  paths: string[],
  flags: CodeFlags,
  limit: SizeLimit,
  resources: Resources,
): Promise<void> {
  const plan = planZip(flags, limit);
  const destination = destinationOf(paths, flags);
  const label = typeof destination === 'string' ? destination : 'stdout';
  const say = (line: string): void => void (flags.quiet || process.stderr.write(`${printable(line)}\n`));
  const signal = dieOnSignals();
  try {
    const isPath = typeof destination === 'string';
    const archive = isPath ? statSync(destination, { ...EXACT, throwIfNoEntry: false }) : fstatSync(destination, EXACT);
    const files = listAll(paths, archive, say);
    if (files.length === 0) throw invalid('There is nothing to put in the archive but itself.');
    const total = files.reduce((sum, { stats }) => sum + (stats.isFile() ? Number(stats.size) : 0), 0);
    const isShort = (total / MIB) * DEFLATE_MS_PER_MIB[EFFORTS[plan.level]] <= SHORT_COMMAND_POLICY.inlineMs;

    let outcome = '';
    const write = async (sink: Sink): Promise<void> => {
      const scope = new Scope(isShort ? createResources(SHORT_COMMAND_POLICY, resources.pool.size) : resources);
      const writer = new ZipWriter(plan, scope, sink);
      const progress = Object.assign(new Progress(), { label });
      if (!flags.quiet) await progress.start(() => total);
      await scope.unlessEnded(addAll(writer, files, progress)).finally(() => progress.stop());
      outcome = `${formatCount(writer.fileCount)} ${writer.fileCount === 1 ? 'entry' : 'entries'}, ${describeSizes(writer.sizes, 'compress', writer.input?.sizes.compressedSize)}`;
    };
    if (isPath)
      await writeAtomically(destination, { overwrite: flags.force === true, access: BLOCKING, signal }, write);
    else await write(sinkTo(destination));
    say(`${label}: ${outcome}`);
  } catch (error) {
    reportFailure(error, label);
  }
}
