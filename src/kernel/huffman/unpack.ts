// Turns codes back into bytes. Why it is fast:
//
// - One look-up yields up to six bytes, which leave in one store.
// - Four streams advance in turn, so the processor overlaps their chains of dependent loads.
// - One refill feeds five look-ups, and nothing is checked between them.
// - A marker in the top bit of the buffer moves down as bits are used, so `clz` counts them.
// - The buffer is kept shifted up by an entry's size, so masking it gives an address.
//
// The code is complete, so any bits decode to something. Only the output is bounded here; whether
// a stream used exactly its own input is settled at its end.

import { bitsAt, endsAt, MIN_BITS_AFTER_REFILL } from '../bits/reader';
import { MAX_CODE_LENGTH } from '../memory';
import { ENTRY_BIT_COUNT, ENTRY_BYTE_COUNT, ENTRY_BYTES, ENTRY_SHIFT, MAX_BYTES_PER_ENTRY } from './decode-table';
import { lengthOf } from './lengths';

const LOOKUPS_PER_REFILL: u32 = MIN_BITS_AFTER_REFILL / MAX_CODE_LENGTH;
const MAX_BYTES_PER_ROUND: usize = LOOKUPS_PER_REFILL * MAX_BYTES_PER_ENTRY;
/** A store is a whole entry, which is this much longer than the most bytes it can hold. */
const OVERSHOOT: usize = sizeof<u64>() - MAX_BYTES_PER_ENTRY;
const ENTRY_MASK: u32 = ((1 << MAX_CODE_LENGTH) - 1) << ENTRY_SHIFT;
const MARKER: u64 = 1 << 63;

function refill(position: u32): u64 {
  return (bitsAt(position) << ENTRY_SHIFT) | MARKER;
}

function bitsUsed(bits: u64): u32 {
  return <u32>clz(bits);
}

function entryFor(bits: u64): usize {
  return <u32>bits & ENTRY_MASK;
}

/** Stores the entry's bytes. As a double, they pass through a register that nothing else needs. */
function emit(bits: u64, out: usize): void {
  store<f64>(out, load<f64>(entryFor(bits), ENTRY_BYTES));
}

function bytesIn(bits: u64): usize {
  return load<u8>(entryFor(bits), ENTRY_BYTE_COUNT);
}

function consume(bits: u64): u64 {
  return bits >> <u64>load<u8>(entryFor(bits), ENTRY_BIT_COUNT);
}

/** How many rounds are certain to stay within `room` bytes of output. */
function safeRounds(room: usize): usize {
  return room < OVERSHOOT ? 0 : (room - OVERSHOOT) / MAX_BYTES_PER_ROUND;
}

/** Fills `out` up to `outEnd` from the bit position `from`. Returns whether that ends at `end`. */
export function unpackStream(from: u32, end: usize, out: usize, outEnd: usize): bool {
  let position = from;
  let at = out;
  while (at + MAX_BYTES_PER_ROUND + OVERSHOOT <= outEnd) {
    let bits = refill(position);
    for (let lookup: u32 = 0; lookup < LOOKUPS_PER_REFILL; lookup++) {
      emit(bits, at);
      at += bytesIn(bits);
      bits = consume(bits);
    }
    position += bitsUsed(bits);
  }
  for (; at < outEnd; at++) {
    const byte = load<u8>(entryFor(refill(position)), ENTRY_BYTES);
    store<u8>(at, byte);
    position += lengthOf(byte);
  }
  return endsAt(position, end);
}

/** The streams lie one after another. Each of the first three holds `share` of the `size` bytes. */
export function unpackFourStreams(
  start0: usize,
  start1: usize,
  start2: usize,
  start3: usize,
  end: usize,
  out: usize,
  share: usize,
  size: usize,
): bool {
  let position0 = <u32>start0 * 8;
  let position1 = <u32>start1 * 8;
  let position2 = <u32>start2 * 8;
  let position3 = <u32>start3 * 8;
  let out0 = out;
  let out1 = out + share;
  let out2 = out + 2 * share;
  let out3 = out + 3 * share;

  while (true) {
    const room = min(min(out + share - out0, out + 2 * share - out1), min(out + 3 * share - out2, out + size - out3));
    let rounds = safeRounds(room);
    if (rounds === 0) break;

    do {
      let bits0 = refill(position0);
      emit(bits0, out0);
      let bits1 = refill(position1);
      emit(bits1, out1);
      let bits2 = refill(position2);
      emit(bits2, out2);
      let bits3 = refill(position3);
      emit(bits3, out3);

      out0 += bytesIn(bits0);
      bits0 = consume(bits0);
      emit(bits0, out0);
      out1 += bytesIn(bits1);
      bits1 = consume(bits1);
      emit(bits1, out1);
      out2 += bytesIn(bits2);
      bits2 = consume(bits2);
      emit(bits2, out2);
      out3 += bytesIn(bits3);
      bits3 = consume(bits3);
      emit(bits3, out3);

      out0 += bytesIn(bits0);
      bits0 = consume(bits0);
      emit(bits0, out0);
      out1 += bytesIn(bits1);
      bits1 = consume(bits1);
      emit(bits1, out1);
      out2 += bytesIn(bits2);
      bits2 = consume(bits2);
      emit(bits2, out2);
      out3 += bytesIn(bits3);
      bits3 = consume(bits3);
      emit(bits3, out3);

      out0 += bytesIn(bits0);
      bits0 = consume(bits0);
      emit(bits0, out0);
      out1 += bytesIn(bits1);
      bits1 = consume(bits1);
      emit(bits1, out1);
      out2 += bytesIn(bits2);
      bits2 = consume(bits2);
      emit(bits2, out2);
      out3 += bytesIn(bits3);
      bits3 = consume(bits3);
      emit(bits3, out3);

      out0 += bytesIn(bits0);
      bits0 = consume(bits0);
      emit(bits0, out0);
      out1 += bytesIn(bits1);
      bits1 = consume(bits1);
      emit(bits1, out1);
      out2 += bytesIn(bits2);
      bits2 = consume(bits2);
      emit(bits2, out2);
      out3 += bytesIn(bits3);
      bits3 = consume(bits3);
      emit(bits3, out3);

      out0 += bytesIn(bits0);
      position0 += bitsUsed(consume(bits0));
      out1 += bytesIn(bits1);
      position1 += bitsUsed(consume(bits1));
      out2 += bytesIn(bits2);
      position2 += bitsUsed(consume(bits2));
      out3 += bytesIn(bits3);
      position3 += bitsUsed(consume(bits3));
    } while (--rounds !== 0);
  }

  return (
    unpackStream(position0, start1, out0, out + share) &&
    unpackStream(position1, start2, out1, out + 2 * share) &&
    unpackStream(position2, start3, out2, out + 3 * share) &&
    unpackStream(position3, end, out3, out + size)
  );
}
