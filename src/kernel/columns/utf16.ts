// UTF-16 text is tokenized as UTF-8. Each 16-bit unit is converted alone, as in CESU-8, so that any bytes come back
// exactly, lone surrogates included. An odd last byte is kept as it is.

import { TextEncoding } from '../constants';
import { VECTOR } from '../memory';

const SAMPLES: u32 = 64;

/** The units of Latin text have a zero byte, and all on the same side. */
export function detectEncoding(start: usize, size: u32): TextEncoding {
  let low: u32 = 0;
  let high: u32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const unit: u32 = load<u16>(start + 2 * ((sample * (size / 2 - 8)) / SAMPLES + (sample & 7)));
    low += <u32>(unit - 1 < 0xff);
    high += <u32>((unit & 0xff) === 0 && unit !== 0);
  }
  if (low > SAMPLES / 4 && high < low / 8) return TextEncoding.Utf16LittleEndian;
  return high > SAMPLES / 4 && low < high / 8 ? TextEncoding.Utf16BigEndian : TextEncoding.Bytes;
}

function inOrder(units: v128, encoding: TextEncoding): v128 {
  return encoding === TextEncoding.Utf16BigEndian ? v128.or(i16x8.shl(units, 8), i16x8.shr_u(units, 8)) : units;
}

/** Returns the size of the UTF-8, which may be half as large again. */
export function narrow(start: usize, size: u32, encoding: TextEncoding, out: usize): u32 {
  const end = start + (size & ~1);
  let to = out;
  for (let at = start; at < end; ) {
    const units = inOrder(v128.load(at), encoding);
    if (at + VECTOR <= end && !v128.any_true(i16x8.shr_u(units, 7))) {
      v128.store(to, i8x16.narrow_i16x8_u(units, units));
      to += VECTOR / 2;
      at += VECTOR;
      continue;
    }
    const unit: u32 = i16x8.extract_lane_u(units, 0);
    if (unit >= 0x800) store<u8>(to++, <u8>(0xe0 | (unit >> 12)));
    if (unit >= 0x80) store<u8>(to++, <u8>((unit >= 0x800 ? 0x80 : 0xc0) | ((unit >> 6) & 0x3f)));
    store<u8>(to++, <u8>(unit >= 0x80 ? 0x80 | (unit & 0x3f) : unit));
    at += 2;
  }
  if (size % 2 === 1) store<u8>(to++, load<u8>(end));
  return <u32>(to - out);
}

/** Returns whether the text makes exactly `size` bytes. */
export function widen(start: usize, textSize: u32, encoding: TextEncoding, out: usize, size: u32): bool {
  const end = out + (size & ~1);
  let at = start;
  for (let to = out; to < end; ) {
    const bytes = v128.load(at);
    const first: u32 = load<u8>(at);
    if (to + VECTOR <= end && (i8x16.bitmask(bytes) & 0xff) === 0) {
      v128.store(to, inOrder(i16x8.extend_low_i8x16_u(bytes), encoding));
      at += VECTOR / 2;
      to += VECTOR;
      continue;
    }
    let unit = first < 0x80 ? first : first & 0x1f;
    for (let more = <u32>(first >= 0x80) + <u32>(first >= 0xe0); more > 0; more--)
      unit = (unit << 6) | (load<u8>(++at) & 0x3f);
    store<u16>(to, encoding === TextEncoding.Utf16BigEndian ? bswap<u16>(<u16>unit) : <u16>unit);
    at++;
    to += 2;
  }
  if (size % 2 === 1) store<u8>(end, load<u8>(at++));
  return at === start + textSize;
}
