import { huffFile, withHead } from '../support/forge.js';
import { checksumOf, decodePayload, FormatError, KINDS, readBlocks } from '../support/reference/decoder.js';
import { Chance } from './chance.js';

const EDGE_BYTES = [0, 1, 2, 4, 7, 8, 0x7f, 0x80, 0xff];
const EDGE_SIZES = [0, 1, 2, 7, 2047, 2048, 65_536, 65_537, 2 ** 20, 2 ** 20 + 1, 2 ** 21 - 1];

export class Mutator extends Chance {
  /** Tables and sizes lie at the start and filling at the end, so those places are favoured. */
  placeIn({ length }) {
    return this.pick([this.below(length), this.below(Math.min(length, 80)), Math.max(0, length - 1 - this.below(4))]);
  }

  bytes(original) {
    const bytes = Buffer.from(original);
    const [at, other] = [this.placeIn(bytes), this.placeIn(bytes)];
    const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
    const end = Math.min(bytes.length, at + 1);
    return this.pick([
      () => bytes.fill(bytes[at] ^ (1 << this.below(8)), at, end),
      () => bytes.fill(bytes[at] ^ (1 << this.below(8)), at, end),
      () => bytes.fill(this.pick(EDGE_BYTES), at, end),
      () => bytes.fill(this.pick([0, 0xff]), at, Math.min(bytes.length, at + this.below(64))),
      () => before,
      () => Buffer.concat([before, after.subarray(1 + this.below(8))]),
      () => Buffer.concat([before, bytes.subarray(other, other + this.below(32)), after]),
    ])();
  }

  /** Damage to a coded head of columns mostly stops its decoding. So it is changed in the plain, and stored. */
  payload({ kind, payload }) {
    const { name } = KINDS[kind];
    if (name !== 'columns' && name !== 'linked') return this.bytes(payload);
    return withHead(payload, (head) => this.bytes(head), name === 'linked');
  }

  block(block, donor) {
    return this.pick([
      () => ({ ...block, payload: this.bytes(block.payload) }),
      () => ({ ...block, payload: this.bytes(block.payload) }),
      () => ({ ...block, payload: this.bytes(this.bytes(block.payload)) }),
      () => ({ ...block, size: Math.max(0, block.size + this.below(9) - 4) }),
      () => ({ ...block, size: this.pick(EDGE_SIZES) }),
      () => ({ ...block, payloadSize: this.pick(EDGE_SIZES) }),
      () => ({ ...block, kind: this.below(KINDS.length + 1) }),
      () => ({ ...block, payload: this.payload(block) }),
      () => ({ ...block, payload: this.payload(block) }),
      () => ({ ...block, isLast: !block.isLast }),
      () => ({ ...block, kind: donor.kind, payload: donor.payload }),
    ])();
  }

  /** Changes a `.huff` file along its own structure, with parts from another. */
  structure(file, other) {
    const blocks = readBlocks(file);
    const donor = this.pick(readBlocks(other));
    const index = this.below(blocks.length);
    this.pick([
      ...Array(6).fill(() => blocks.splice(index, 1, this.block(blocks[index], donor))),
      () => blocks.splice(index, 1),
      () => blocks.splice(index, 0, this.pick([...blocks, donor])),
    ])();
    return blocks;
  }
}

/** Gives every block that still decodes the checksum of what it now decodes to. */
export function resealed(blocks) {
  let position = 0;
  const sealed = blocks.map((block) => {
    const { kind, payload, size, isLast } = block;
    position += size;
    try {
      return { ...block, checksum: checksumOf(decodePayload(kind, payload, size), position - size, isLast) };
    } catch (error) {
      if (error instanceof FormatError) return block;
      throw error;
    }
  });
  return huffFile(sealed);
}
