// Hash chains for DEFLATE's match finders: each position in the window links to the previous one in its long bucket.

import { longBucket, shortBucket, startSearch } from './hash-tables';
import { CHAIN_LINKS, CHAIN_WINDOW_SIZE, LONG_TABLE, MAX_LONG_BITS, SHORT_TABLE } from './regions';

function linkOf(at: usize): usize {
  return CHAIN_LINKS + (at % CHAIN_WINDOW_SIZE) * sizeof<u32>();
}

export function previousInChain(at: usize): usize {
  return load<u32>(linkOf(at));
}

export function startChains(start: usize, size: u32, bitsPerLiteral: f32, maxShortLength: i32): void {
  startSearch(start, size, bitsPerLiteral, maxShortLength, MAX_LONG_BITS - 1);
  // The start is in every bucket without having been inserted, so its link is set here.
  store<u32>(linkOf(start), <u32>start);
}

/** `word` stands for the long string at the position. */
export function addToChain(at: usize, word: u64): void {
  const short = inline.always(shortBucket(at));
  const long = inline.always(longBucket(word));
  store<u32>(linkOf(at), load<u32>(long, LONG_TABLE));
  store<u32>(long, <u32>at, LONG_TABLE);
  store<u32>(short, <u32>at, SHORT_TABLE);
}
