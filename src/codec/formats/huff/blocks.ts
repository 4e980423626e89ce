import { BlockKind, BlockStatus } from '../../../kernel/constants.js';
import { corrupt, HuffdError } from '../../errors.js';
import type { Kernel } from '../../kernel.js';
import { KIB, MIB } from '../../units.js';
import { type BlockHeader, type Cursor, describeBlock, wholeBlocks } from './layout.js';

/** Even a block of one byte has tables to build, which takes as long as decoding this many bytes. */
const BLOCK_OVERHEAD: number = 4 * KIB;
/** About how long decoding takes, in milliseconds for each MiB. Any other kind takes 1. */
const MS_PER_MIB: Partial<Record<BlockKind, number>> = {
  [BlockKind.Sorted]: 32,
  [BlockKind.Records]: 4,
  [BlockKind.Columns]: 4,
  [BlockKind.Linked]: 4,
};

export function decodingMs({ kind, size }: BlockHeader): number {
  return ((size + BLOCK_OVERHEAD) / MIB) * (MS_PER_MIB[kind] ?? 1);
}

/** The kinds that have a time above can hold thousands of sections, or ones that the BWT has sorted, and their headers do not say. */
export function isUnpredictable({ kind }: BlockHeader): boolean {
  return kind in MS_PER_MIB;
}

/** Nothing tells a damaged block of linked columns from one that 1.3.0 wrote wrongly. */
function unreadable(cause: string, kind: BlockKind): HuffdError {
  if (kind !== BlockKind.Linked) return corrupt(cause);
  return new HuffdError(
    'corrupt_input',
    `${cause} Either the file is damaged, or huffd 1.3.0 wrote the block wrongly, as it could at compact and best. ` +
      'The bytes of that block cannot be had from it, so compress the original again. Other blocks do not depend on it.',
  );
}

/** Decodes a run of whole blocks in a slot of the kernel, and checks each. Returns the size of the output. */
export function decodeBlocks(kernel: Kernel, input: Uint8Array, output: Uint8Array, start: Cursor): number {
  let size = 0;
  for (const { cursor, header } of wholeBlocks(input, start)) {
    const end = cursor.offset - start.offset + header.length;
    const status = kernel.decodeBlock(input.subarray(end - header.payloadSize, end), output.subarray(size), header);
    if (status !== BlockStatus.Intact) {
      const fault = status === BlockStatus.WrongChecksum ? 'fails its checksum' : 'cannot be decoded';
      throw unreadable(`${describeBlock(cursor)} ${fault}.`, header.kind);
    }
    size += header.size;
  }
  return size;
}
