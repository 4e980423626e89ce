/*
 * "Numbers and bits", for bit streams.
 *
 * Past its end a stream reads as zeros, and end_bits refuses one that was read so far. So a loop that something else
 * bounds needs no check for each code.
 */

#ifndef UNHUFF_BITS_H
#define UNHUFF_BITS_H

#include "input.h"

/* Eight bytes, less the 7 bits that may have been read of the first. */
#define PEEKED_BITS 57

typedef struct {
  Input input;
  /* In bits. */
  size_t position;
} Bits;

static inline Bits bits_of(Input input) { return (Bits){input, 0}; }

/* The next PEEKED_BITS or more, the first in the lowest place. */
static inline uint64_t peek_bits(const Bits *bits) {
  Input input = bits->input;
  size_t start = bits->position / 8;
  if (input.size >= 8 && start <= input.size - 8) return u64_at(input, start) >> (bits->position % 8);
  if (start >= input.size) return 0;
  return little_endian(input_slice(input, start, input.size - start)) >> (bits->position % 8);
}

/* `count` is at most 32. */
static inline uint32_t read_bits(Bits *bits, unsigned count) {
  uint64_t value = peek_bits(bits) & ((UINT64_C(1) << count) - 1);
  bits->position += count;
  return (uint32_t)value;
}

/* Every unary number of the format has a bound, past which the payload is refused. */
static inline unsigned read_unary(Bits *bits, unsigned most) {
  unsigned zeros = 0;
  while (read_bits(bits, 1) == 0) require(bits->input.trap, ++zeros <= most);
  return zeros;
}

/* Checks the zeros that fill the last byte, and returns the bytes after it. */
static inline Input end_bits(Bits bits) {
  require(bits.input.trap, read_bits(&bits, (unsigned)((8 - bits.position % 8) % 8)) == 0);
  take(&bits.input, bits.position / 8);
  return bits.input;
}

#endif
