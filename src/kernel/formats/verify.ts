// Decodes the blocks that an encoder has just written, and compares them with its input. That proves them readable
// only because decoding depends on a payload alone, and on nothing that the encoder left in scratch memory.

import { loadVarint, varintSize } from '../bits/varint';
import { READ_BACK } from '../blocks/regions';
import { BlockKind, Effort, LAST_BLOCK_FLAG } from '../constants';
import { VECTOR } from '../memory';
import { decodePayload } from './payload';

/** `memory.compare` takes eight bytes at a time, and only where both addresses are aligned alike. */
function areSame(first: usize, second: usize, size: usize): bool {
  let differences = i8x16.splat(0);
  let at: usize = 0;
  for (; at + VECTOR <= size; at += VECTOR) {
    differences = v128.or(differences, v128.xor(v128.load(first + at), v128.load(second + at)));
  }
  return !v128.any_true(differences) && memory.compare(first + at, second + at, size - at) === 0;
}

export function kindOfBlock(block: usize): BlockKind {
  return load<u8>(block) & ~LAST_BLOCK_FLAG;
}

/** At `best` every kind is checked. Below it only columns are: the other encoders are small, and chosen for speed. */
function mustVerify(kind: BlockKind, effort: Effort): bool {
  return effort === Effort.Best || kind === BlockKind.Linked;
}

/** Whether the blocks from `blocks` up to `blocksEnd` stand for exactly the bytes from `start` up to `end`. */
export function verifyBlocks(blocks: usize, blocksEnd: usize, start: usize, end: usize, effort: Effort): bool {
  let original = start;
  for (let at = blocks; at < blocksEnd; ) {
    const kind = kindOfBlock(at);
    const size = loadVarint(at + 1);
    const payloadSize = loadVarint(at + 1 + varintSize(size));
    const payload = at + 1 + varintSize(size) + varintSize(payloadSize) + sizeof<u32>();
    at = payload + payloadSize;
    if (size > end - original || payloadSize > size || at > blocksEnd) return false;
    if (mustVerify(kind, effort)) {
      if (!decodePayload(kind, payload, at, READ_BACK, size) || !areSame(READ_BACK, original, size)) return false;
    }
    original += size;
  }
  return original === end;
}
