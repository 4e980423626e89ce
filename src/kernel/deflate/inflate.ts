// Inflate (RFC 1951): table-driven decoding of one DEFLATE block's symbols. Why it is fast:
//
// - One refill serves a whole match, or two literals, and does not wait for the last look-up.
// - The next symbol is looked up before a match is copied.
// - Away from the input's end nothing is checked but a match's distance.
//
// It stops only between symbols, so a bit position is all of its state. It may write a match past the output's limit.

import { position, seek } from '../bits/reader';
import { MAX_CANONICAL_LENGTH } from '../huffman/codes';
import { copyMatch } from '../lz77/sequences';
import { HAS_SUBTABLE, IS_LITERAL, STOPS, VALUE_SHIFT } from './read-codes';
import { DISTANCE_TABLE, DISTANCE_TABLE_BITS, SYMBOL_TABLE, SYMBOL_TABLE_BITS } from './regions';

export enum Stop {
  /** The output's limit, or for the quick loop either limit. */
  Limit = 0,
  EndOfInput = 1,
  EndOfBlock = 2,
  BadSymbol = 3,
  TooFarBack = 4,
}

/** Within a round, the quick loop's refills read no further than this. */
const INPUT_SLACK: usize = 32;

/** Why decoding stopped, and where the next byte would go. It is valid until the next call. */
@unmanaged
export class Progress {
  stop: Stop;
  output: usize;
}

const PROGRESS: Progress = changetype<Progress>(memory.data(offsetof<Progress>(), 8));

function firstEntry(table: usize, tableBits: u32, bits: u64): u32 {
  return load<u32>(table + (<u32>bits & ((1 << tableBits) - 1)) * sizeof<u32>());
}

function subtableEntry(table: usize, tableBits: u32, bits: u64, entry: u32): u32 {
  const rest = (<u32>bits & ((1 << MAX_CANONICAL_LENGTH) - 1)) >> tableBits;
  return load<u32>(table + ((entry >> VALUE_SHIFT) + rest) * sizeof<u32>());
}

/** A shift takes only the low six bits of its amount, so an entry serves as one. */
function numberIn(bits: u64, entry: u32): u32 {
  return (entry >> VALUE_SHIFT) + <u32>((bits & ~(u64.MAX_VALUE << entry)) >> (entry >> 8));
}

/**
 * With `isCareful`, it holds each symbol to the input's end before it acts on it. Whole entries are taken from `count`,
 * of which only the low six bits mean anything.
 */
function decodeSymbols(inputEnd: usize, first: usize, out: usize, limit: usize, isCareful: bool): Progress {
  let at = out;
  let next: usize = (position >> 3) + 7;
  let bits = (load<u64>(next - 7) << 8) >> (8 + (position & 7));
  let count: u32 = 56 - (position & 7);
  let entry = firstEntry(SYMBOL_TABLE, SYMBOL_TABLE_BITS, bits);
  let stop = Stop.Limit;

  while (at < limit && (isCareful || next < inputEnd)) {
    if (isCareful) seek(<u32>next * 8 - (count & 63));
    bits |= load<u64>(next) << count;
    next += 7 - ((count >> 3) & 7);
    count |= 56;

    if (!isCareful && entry & IS_LITERAL) {
      store<u8>(at++, <u8>(entry >> VALUE_SHIFT));
      bits >>= entry;
      count -= entry;
      entry = firstEntry(SYMBOL_TABLE, SYMBOL_TABLE_BITS, bits);
      if (entry & IS_LITERAL) {
        store<u8>(at++, <u8>(entry >> VALUE_SHIFT));
        bits >>= entry;
        count -= entry;
        entry = firstEntry(SYMBOL_TABLE, SYMBOL_TABLE_BITS, bits);
        continue;
      }
      bits |= load<u64>(next) << count;
      next += 7 - ((count >> 3) & 7);
      count |= 56;
    }
    if (entry & (IS_LITERAL | HAS_SUBTABLE | STOPS)) {
      if (entry & HAS_SUBTABLE) entry = subtableEntry(SYMBOL_TABLE, SYMBOL_TABLE_BITS, bits, entry);
      if (entry & (IS_LITERAL | STOPS)) {
        bits >>= entry;
        count -= entry;
        if (isCareful && next * 8 - (count & 63) > inputEnd * 8) return stopAt(at, Stop.EndOfInput);
        if (entry & STOPS) {
          stop = entry >> VALUE_SHIFT === 0 ? Stop.EndOfBlock : Stop.BadSymbol;
          break;
        }
        store<u8>(at++, <u8>(entry >> VALUE_SHIFT));
        entry = firstEntry(SYMBOL_TABLE, SYMBOL_TABLE_BITS, bits);
        continue;
      }
    }

    const length = inline.always(numberIn(bits, entry));
    bits >>= entry;
    count -= entry;
    entry = firstEntry(DISTANCE_TABLE, DISTANCE_TABLE_BITS, bits);
    if (entry & HAS_SUBTABLE) entry = subtableEntry(DISTANCE_TABLE, DISTANCE_TABLE_BITS, bits, entry);
    const distance = inline.always(numberIn(bits, entry));
    bits >>= entry;
    count -= entry;
    if (isCareful && next * 8 - (count & 63) > inputEnd * 8) return stopAt(at, Stop.EndOfInput);
    if (entry & STOPS) return stopAt(at, Stop.BadSymbol);
    if (distance > at - first) return stopAt(at, Stop.TooFarBack);

    // All 64 bits of a refill are true ones, and a match leaves 16 of them.
    entry = firstEntry(SYMBOL_TABLE, SYMBOL_TABLE_BITS, bits);
    inline.always(copyMatch(at, distance, length));
    at += length;
  }
  seek(<u32>next * 8 - (count & 63));
  return stopAt(at, stop);
}

function stopAt(at: usize, stop: Stop): Progress {
  PROGRESS.stop = stop;
  PROGRESS.output = at;
  return PROGRESS;
}

/** Decodes from the bit reader's position to `out`, up to about `limit`. Matches may refer back as far as `first`. */
export function inflateSymbols(inputEnd: usize, first: usize, out: usize, limit: usize): Progress {
  const quick = inline.always(decodeSymbols(inputEnd - INPUT_SLACK, first, out, limit, false));
  const resumeAt = quick.output;
  return quick.stop === Stop.Limit ? inline.always(decodeSymbols(inputEnd, first, resumeAt, limit, true)) : quick;
}
