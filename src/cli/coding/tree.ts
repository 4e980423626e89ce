// The rules for a file that `-r` has found. They let the same command run again and again.

import { lstatSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { formatOfName, planDecoding, withoutExtension } from '../../codec/formats/all.js';
import { identify } from '../../codec/formats/detect.js';
import { isForeignArchive } from '../../codec/formats/lookalikes.js';
import { NONE } from '../../codec/formats/none.js';
import type { Plan } from '../../codec/options.js';
import { isTemporary, syncPath } from '../../library/files/atomic-write.js';
import { BLOCKING, EXACT } from '../../library/files/descriptors.js';
import { type Source, sourceOf } from '../../library/files/source.js';
import { holdsSameContent } from '../files/read-back.js';
import { removeInput } from '../files/source.js';
import { openFound } from '../files/walk.js';
import type { Command } from './flags.js';
import type { Input } from './inputs.js';
import { Skip } from './outcome.js';

function checkName(path: string, plan: Plan): void {
  const format = formatOfName(path);
  if (plan.direction === 'compress') {
    if (format === plan.format) throw new Skip('compressed already');
    return;
  }
  if (!withoutExtension(path)) throw new Skip('not compressed');
  // Brotli is read only where it is named.
  if (plan.format ? format !== plan.format : format?.detection === 'none') throw new Skip('in another format');
}

/** Passes over what its name and its type rule out. With `-c` every regular file counts, as nothing would show a gap. */
export async function openInFolder({ path, stats }: Input, { plan, flags }: Command): Promise<Source> {
  if (!stats?.isFile()) throw new Skip('not regular');
  if (isTemporary(basename(path))) throw new Skip('temporary');
  if (!flags.stdout) checkName(path, plan);
  return sourceOf(openFound({ path, stats }), BLOCKING);
}

/** Passes over a file that is in the target format, or is compressed in one that is not to be read. */
export function checkIsWanted(path: string, head: Uint8Array, plan: Plan): void {
  if (plan.direction === 'decompress') return;
  const [byMagic, byName] = [identify(head, planDecoding('auto', plan.limit)), formatOfName(path)];
  const format = byMagic === NONE ? byName : byMagic;
  const { from } = plan;
  // gzip is part of what a `.bam` or an `.svgz` is, so the name too must say that it is a wrapper.
  const isRead =
    from !== undefined && byName !== undefined && (from.format ? format === from.format : byMagic !== NONE);
  const isCompressed = format !== undefined || isForeignArchive(head);
  if (format === plan.format || (isCompressed && !isRead)) throw new Skip('compressed already');
  if (from?.format && !isRead) throw new Skip('not compressed');
}

/**
 * Returns if the output may be written. One that exists is what an earlier run wrote, or holds other bytes, as it does
 * once a log has been rotated onto its input's name. Only the content tells. `-f` replaces other bytes, unless the
 * input is to be removed too: a folder would then end up with one file where it had two.
 */
export async function settleEarlierOutput(
  input: string,
  source: Source,
  path: string,
  command: Command,
): Promise<void> {
  const { plan, flags, resources } = command;
  const existing = lstatSync(path, { ...EXACT, throwIfNoEntry: false });
  if (!existing) return;
  const refusal = (what: string): Error => new Error(`Its output, ${path}, ${what}. Rename one of them.`);
  if (!existing.isFile()) throw refusal('exists and is no regular file');
  if (flags.force && !flags.rm) {
    if (plan.direction === 'decompress' && withoutExtension(path)) throw refusal('is an input of this command');
    return;
  }
  if (!(await holdsSameContent(source, path, plan, resources))) throw refusal('exists and holds other bytes');
  if (flags.rm) {
    for (const written of [path, dirname(path)]) await syncPath(written, BLOCKING);
    removeInput(input, source.stats);
  }
  throw new Skip('done before');
}
