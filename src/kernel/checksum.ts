// XXH64, as specified by the xxHash project. Its four independent lanes keep the multiplier busy.

const PRIME_1: u64 = 0x9e3779b185ebca87;
const PRIME_2: u64 = 0xc2b2ae3d27d4eb4f;
const PRIME_3: u64 = 0x165667b19e3779f9;
const PRIME_4: u64 = 0x85ebca77c2b2ae63;
const PRIME_5: u64 = 0x27d4eb2f165667c5;
const STRIPE_SIZE: usize = 32;

function round(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * PRIME_2, 31) * PRIME_1;
}

function mergeLane(hash: u64, lane: u64): u64 {
  return (hash ^ round(0, lane)) * PRIME_1 + PRIME_4;
}

function hashStripes(start: usize, end: usize, seed: u64): u64 {
  let lane0 = seed + PRIME_1 + PRIME_2;
  let lane1 = seed + PRIME_2;
  let lane2 = seed;
  let lane3 = seed - PRIME_1;
  for (let at = start; at < end; at += STRIPE_SIZE) {
    lane0 = round(lane0, load<u64>(at, 0));
    lane1 = round(lane1, load<u64>(at, 8));
    lane2 = round(lane2, load<u64>(at, 16));
    lane3 = round(lane3, load<u64>(at, 24));
  }
  const hash = rotl<u64>(lane0, 1) + rotl<u64>(lane1, 7) + rotl<u64>(lane2, 12) + rotl<u64>(lane3, 18);
  return mergeLane(mergeLane(mergeLane(mergeLane(hash, lane0), lane1), lane2), lane3);
}

function xxh64(start: usize, size: usize, seed: u64): u64 {
  const end = start + size;
  let at = end - (size % STRIPE_SIZE);
  let hash = (size >= STRIPE_SIZE ? hashStripes(start, at, seed) : seed + PRIME_5) + <u64>size;

  for (; at + 8 <= end; at += 8) {
    hash = rotl<u64>(hash ^ round(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  }
  if (at + 4 <= end) {
    hash = rotl<u64>(hash ^ (<u64>load<u32>(at) * PRIME_1), 23) * PRIME_2 + PRIME_3;
    at += 4;
  }
  for (; at < end; at++) {
    hash = rotl<u64>(hash ^ (<u64>load<u8>(at) * PRIME_5), 11) * PRIME_1;
  }

  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return hash ^ (hash >> 32);
}

/** The seed ties a block to its place in the file, and to whether the file ends with it. */
export function blockChecksum(start: usize, size: u32, position: u64, isLast: bool): u32 {
  return <u32>xxh64(start, size, position * 2 + <u64>isLast);
}
