#include "xxh64.h"

#include "input.h"

#define P1 UINT64_C(0x9E3779B185EBCA87)
#define P2 UINT64_C(0xC2B2AE3D27D4EB4F)
#define P3 UINT64_C(0x165667B19E3779F9)
#define P4 UINT64_C(0x85EBCA77C2B2AE63)
#define P5 UINT64_C(0x27D4EB2F165667C5)

static uint64_t rotate(uint64_t x, unsigned count) { return x << count | x >> (64 - count); }

static uint64_t mix(uint64_t lane, uint64_t word) { return rotate(lane + word * P2, 31) * P1; }

static uint64_t merge(uint64_t hash, uint64_t lane) { return (hash ^ mix(0, lane)) * P1 + P4; }

static uint64_t hash_stripes(Input stripes, uint64_t seed) {
  uint64_t a = seed + P1 + P2, b = seed + P2, c = seed, d = seed - P1;
  while (stripes.size > 0) {
    Input stripe = take(&stripes, 32);
    a = mix(a, u64_at(stripe, 0));
    b = mix(b, u64_at(stripe, 8));
    c = mix(c, u64_at(stripe, 16));
    d = mix(d, u64_at(stripe, 24));
  }
  uint64_t hash = rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18);
  return merge(merge(merge(merge(hash, a), b), c), d);
}

uint64_t uh_xxh64(Input input, uint64_t seed) {
  size_t size = input.size;
  uint64_t hash = size < 32 ? seed + P5 : hash_stripes(take(&input, size - size % 32), seed);
  hash += size;
  while (input.size >= 8) hash = rotate(hash ^ mix(0, little_endian(take(&input, 8))), 27) * P1 + P4;
  if (input.size >= 4) hash = rotate(hash ^ (little_endian(take(&input, 4)) * P1), 23) * P2 + P3;
  while (input.size > 0) hash = rotate(hash ^ (read_u8(&input) * P5), 11) * P1;
  hash = (hash ^ hash >> 33) * P2;
  hash = (hash ^ hash >> 29) * P3;
  return hash ^ hash >> 32;
}
