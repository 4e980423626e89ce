// Table-driven Huffman decoding of four interleaved streams, as in zstd's huff0. Why it is fast:
//
// - One look-up yields up to six bytes, which leave in one store.
// - Four streams advance in turn, so the processor overlaps their chains of dependent loads.
// - One refill feeds five look-ups, and nothing is checked between them.
// - A marker in the top bit of the buffer moves down as bits are used, so `clz` counts them.
// - The buffer is kept shifted up by an entry's size, so masking it gives an address.
//
// The code is complete, so any bits decode to something. Only the output is bounded here; whether
// a stream used exactly its own input is settled at its end.
//
// More streams or wider tables do not pay: there are too few registers for the one, and too little cache for the other.

import { bitsAt, endsAt, MIN_BITS_AFTER_REFILL } from '../bits/reader';
import { ENTRY_BYTES, ENTRY_COUNTS, ENTRY_SHIFT, MAX_BYTES_PER_ENTRY } from './decode-table';
import { lengthOf } from './lengths';
import { MAX_CODE_LENGTH } from './regions';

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

/** The entry's bit count, below its byte count. A shift by this reads only the bit count. */
function countsOf(bits: u64): u64 {
  return load<u16>(entryFor(bits), ENTRY_COUNTS);
}

function bytesIn(counts: u64): usize {
  return <usize>counts >> 8;
}

/**
 * Moves `out` past the bytes of the entry before, and stores the next entry there. As a double, it
 * passes through a register that nothing else needs.
 */
function emit(bits: u64, out: usize, countsBefore: u64): usize {
  const entry = load<f64>(entryFor(bits), ENTRY_BYTES);
  const at = out + bytesIn(countsBefore);
  store<f64>(at, entry);
  return at;
}

/** How many rounds are certain to stay within `room` bytes of output. */
function safeRounds(room: usize): usize {
  return room < OVERSHOOT ? 0 : (room - OVERSHOOT) / MAX_BYTES_PER_ROUND;
}

/** Fills `out` up to `outEnd` from the bit position `from`. Returns whether that ends at `end`. */
function decodeOneStream(from: u32, end: usize, out: usize, outEnd: usize): bool {
  let position = from;
  let at = out;
  while (at + MAX_BYTES_PER_ROUND + OVERSHOOT <= outEnd) {
    let bits = refill(position);
    for (let lookup: u32 = 0; lookup < LOOKUPS_PER_REFILL; lookup++) {
      const counts = countsOf(bits);
      at = emit(bits, at, 0) + bytesIn(counts);
      bits >>= counts;
    }
    position += bitsUsed(bits);
  }
  while (at + sizeof<u64>() <= outEnd) {
    const bits = refill(position);
    const counts = countsOf(bits);
    at = emit(bits, at, 0) + bytesIn(counts);
    position += <u32>counts & 0xff;
  }
  for (; at < outEnd; at++) {
    const byte = load<u8>(entryFor(refill(position)), ENTRY_BYTES);
    store<u8>(at, byte);
    position += lengthOf(byte);
  }
  return endsAt(position, end);
}

/** The streams lie one after another. Each of the first three holds `share` of the `size` bytes. */
export function decodeFourStreams(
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

    // The same step five times for each stream. It is written out because a loop is slower.
    do {
      let bits0 = refill(position0);
      emit(bits0, out0, 0);
      let bits1 = refill(position1);
      emit(bits1, out1, 0);
      let bits2 = refill(position2);
      emit(bits2, out2, 0);
      let bits3 = refill(position3);
      emit(bits3, out3, 0);

      let counts = countsOf(bits0);
      bits0 >>= counts;
      out0 = emit(bits0, out0, counts);
      counts = countsOf(bits1);
      bits1 >>= counts;
      out1 = emit(bits1, out1, counts);
      counts = countsOf(bits2);
      bits2 >>= counts;
      out2 = emit(bits2, out2, counts);
      counts = countsOf(bits3);
      bits3 >>= counts;
      out3 = emit(bits3, out3, counts);

      counts = countsOf(bits0);
      bits0 >>= counts;
      out0 = emit(bits0, out0, counts);
      counts = countsOf(bits1);
      bits1 >>= counts;
      out1 = emit(bits1, out1, counts);
      counts = countsOf(bits2);
      bits2 >>= counts;
      out2 = emit(bits2, out2, counts);
      counts = countsOf(bits3);
      bits3 >>= counts;
      out3 = emit(bits3, out3, counts);

      counts = countsOf(bits0);
      bits0 >>= counts;
      out0 = emit(bits0, out0, counts);
      counts = countsOf(bits1);
      bits1 >>= counts;
      out1 = emit(bits1, out1, counts);
      counts = countsOf(bits2);
      bits2 >>= counts;
      out2 = emit(bits2, out2, counts);
      counts = countsOf(bits3);
      bits3 >>= counts;
      out3 = emit(bits3, out3, counts);

      counts = countsOf(bits0);
      bits0 >>= counts;
      out0 = emit(bits0, out0, counts);
      counts = countsOf(bits1);
      bits1 >>= counts;
      out1 = emit(bits1, out1, counts);
      counts = countsOf(bits2);
      bits2 >>= counts;
      out2 = emit(bits2, out2, counts);
      counts = countsOf(bits3);
      bits3 >>= counts;
      out3 = emit(bits3, out3, counts);

      counts = countsOf(bits0);
      out0 += bytesIn(counts);
      position0 += bitsUsed(bits0 >> counts);
      counts = countsOf(bits1);
      out1 += bytesIn(counts);
      position1 += bitsUsed(bits1 >> counts);
      counts = countsOf(bits2);
      out2 += bytesIn(counts);
      position2 += bitsUsed(bits2 >> counts);
      counts = countsOf(bits3);
      out3 += bytesIn(counts);
      position3 += bitsUsed(bits3 >> counts);
    } while (--rounds !== 0);
  }

  return (
    decodeOneStream(position0, start1, out0, out + share) &&
    decodeOneStream(position1, start2, out1, out + 2 * share) &&
    decodeOneStream(position2, start3, out2, out + 3 * share) &&
    decodeOneStream(position3, end, out3, out + size)
  );
}
