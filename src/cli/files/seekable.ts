import { planDecoding } from '../../codec/formats/all.js';
import { identify } from '../../codec/formats/detect.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import { SAMPLE_SIZE } from '../../codec/formats/lookalikes.js';
import { limitFrom } from '../../codec/options.js';
import type { RangeSource } from '../../codec/ranges/sources.js';
import type { SpoolSpace } from '../../engine/spool.js';
import { BLOCKING, writeAll } from '../../library/files/descriptors.js';
import type { Source } from '../../library/files/source.js';
import { sourceOnDisk } from '../../library/ranges.js';

/** Lends a source as one that can be read at any offset. A pipe is saved to an unlinked file first. */
export async function withSeekable<T>(
  source: Source,
  spools: SpoolSpace,
  use: (file: RangeSource) => Promise<T>,
): Promise<T> {
  if (source.stats.isFile()) return use(await sourceOnDisk(source.fd));
  const copy = await spools.openFile();
  try {
    for await (const chunk of source.chunks) await writeAll(copy.fd, chunk, BLOCKING);
    return await use(await sourceOnDisk(copy.fd));
  } finally {
    await copy.close();
  }
}

/** Whether it starts with the magic of `.huff`. Another format's is refused, in the name of the flag. */
export async function startsAsHuff(file: RangeSource, flag: string): Promise<boolean> {
  const format = identify(await file.read(0, SAMPLE_SIZE), planDecoding('auto', limitFrom({})));
  if (format === HUFF || format.detection !== 'magic') return format === HUFF;
  throw new Error(`It is a ${format.name} file, and ${flag} reads only .huff.`);
}
