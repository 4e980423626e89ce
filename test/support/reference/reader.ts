// Reads the numbers and bits of docs/format.md, a bit at a time.

export class FormatError extends Error {}

export function must(condition, what) {
  if (!condition) throw new FormatError(what);
}

export class Reader {
  constructor(bytes) {
    this.bytes = bytes;
    this.bitPosition = 0;
  }

  get isAtEnd() {
    return this.bitPosition === 8 * this.bytes.length;
  }

  bit() {
    must(!this.isAtEnd, 'more bits');
    const bit = (this.bytes[Math.floor(this.bitPosition / 8)] >> (this.bitPosition % 8)) & 1;
    this.bitPosition++;
    return bit;
  }

  bits(count) {
    let value = 0;
    for (let place = 0; place < count; place++) value += this.bit() * 2 ** place;
    return value;
  }

  unary() {
    let zeros = 0;
    while (this.bit() === 0) zeros++;
    return zeros;
  }

  gamma() {
    const width = this.unary();
    return 2 ** width + this.bits(width);
  }

  varint() {
    let value = 0;
    for (let index = 0; index < 3; index++) {
      const byte = this.bits(8);
      must(index === 0 || byte !== 0, 'a shortest varint');
      value += (byte % 128) * 128 ** index;
      if (byte < 128) return value;
    }
    throw new FormatError('a varint of at most three bytes');
  }

  take(count = this.bytes.length - this.bitPosition / 8) {
    const start = this.bitPosition / 8;
    must(start + count <= this.bytes.length, 'more bytes');
    this.bitPosition += 8 * count;
    return this.bytes.subarray(start, start + count);
  }

  endBitStream() {
    while (this.bitPosition % 8 !== 0) must(this.bit() === 0, 'zeros as filling');
  }

  endAll() {
    this.endBitStream();
    must(this.isAtEnd, 'nothing left over');
  }
}
