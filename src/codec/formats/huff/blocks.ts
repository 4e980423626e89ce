import { BlockKind, BlockStatus, KIB } from '../../../kernel/constants.js';
import { corrupt } from '../../errors.js';
import { decodeBlock } from '../../kernel.js';
import { type Emit, SORTING_COST } from '../coder.js';
import { type BlockHeader, type Cursor, describeBlock, START, wholeBlocks } from './layout.js';

/** Even a block of one byte has tables to build. */
const COST_OF_ANY_BLOCK: number = 4 * KIB;

export function decodingCost({ kind, size }: BlockHeader): number {
  return (size + COST_OF_ANY_BLOCK) * (kind === BlockKind.Sorted ? SORTING_COST : 1);
}

/** Decodes a run of whole blocks. None is emitted before it has passed its checksum. */
export function decodeBlocks(bytes: Uint8Array, start: Cursor, emit: Emit): void {
  for (const { cursor, header } of wholeBlocks(bytes, start)) {
    const end = cursor.offset - start.offset + header.length;
    const result = decodeBlock(bytes.subarray(end - header.payloadSize, end), header);
    if (typeof result === 'number') {
      const fault = result === BlockStatus.WrongChecksum ? 'fails its checksum' : 'cannot be decoded';
      throw corrupt(`${describeBlock(cursor)} ${fault}.`);
    }
    emit(result);
  }
}

/** The sum of a figure over a file's block headers. It stops at damage, which decoding reports. */
export function sumOverBlocks(bytes: Uint8Array, figure: (header: BlockHeader) => number): number {
  let sum = 0;
  try {
    for (const { header } of wholeBlocks(bytes, START)) sum += figure(header);
  } catch {}
  return sum;
}
