// Varints (unsigned LEB128) of up to 21 bits, in their shortest form.

const MAX_VARINT_SIZE: u32 = 3;

/** Larger than any size, so that a caller's check of the range refuses it. */
const UNREADABLE: u32 = 1 << 30;

export function varintSize(value: u32): u32 {
  return 1 + <u32>(value >= 1 << 7) + <u32>(value >= 1 << 14);
}

export function storeVarint(out: usize, value: u32): usize {
  assert(value < 1 << (7 * MAX_VARINT_SIZE));
  let at = out;
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) store<u8>(at++, <u8>(rest | 0x80));
  store<u8>(at, <u8>rest);
  return at + 1;
}

/** Only the shortest form is read, so `varintSize` of the value tells where it ends. */
export function loadVarint(at: usize): u32 {
  let value: u32 = 0;
  for (let index: u32 = 0; index < MAX_VARINT_SIZE; index++) {
    const byte: u32 = load<u8>(at + index);
    value |= (byte & 0x7f) << (7 * index);
    if (byte < 0x80) return varintSize(value) === index + 1 ? value : UNREADABLE;
  }
  return UNREADABLE;
}
