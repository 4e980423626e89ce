// For DEFLATE's finders: each place within its reach has a link to the one before it that had the same long slot.

import { longSlot, shortSlot, startSearch } from './places';
import { LONG_PLACES, MAX_LONG_BITS, NEAR_REACH, OLDER_PLACES, SHORT_PLACES } from './regions';

function linkOf(at: usize): usize {
  return OLDER_PLACES + (at % NEAR_REACH) * sizeof<u32>();
}

export function placeBefore(at: usize): usize {
  return load<u32>(linkOf(at));
}

export function startChains(start: usize, size: u32, bitsPerLiteral: f32, maxShortLength: i32): void {
  startSearch(start, size, bitsPerLiteral, maxShortLength, MAX_LONG_BITS - 1);
  // The start is in every slot without having been remembered, so its link is set here.
  store<u32>(linkOf(start), <u32>start);
}

/** `word` stands for the long string at the place. */
export function addToChain(at: usize, word: u64): void {
  const short = inline.always(shortSlot(at));
  const long = inline.always(longSlot(word));
  store<u32>(linkOf(at), load<u32>(long, LONG_PLACES));
  store<u32>(long, <u32>at, LONG_PLACES);
  store<u32>(short, <u32>at, SHORT_PLACES);
}
