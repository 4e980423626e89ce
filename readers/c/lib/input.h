/* "Numbers and bits", for whole bytes. Reading shortens an Input from the front. */

#ifndef UNHUFF_INPUT_H
#define UNHUFF_INPUT_H

#include "bounds.h"

#define MAX_VARINT_SIZE 3

static inline Input take(Input *input, size_t size) {
  Input taken = input_slice(*input, 0, size);
  input->data += size;
  input->size -= size;
  return taken;
}

static inline void require_used_up(Input input) { require(input.trap, input.size == 0); }

static inline uint64_t byte_in_place(Input bytes, size_t i) {
  return i < bytes.size ? (uint64_t)bytes.data[i] << (8 * i) : 0;
}

/*
 * Up to 8 bytes as a number, low byte first. It is put together from bytes, so the processor's byte order and alignment
 * do not matter. For a constant size, compilers make one load of this, as they do not of a loop.
 */
static inline uint64_t little_endian(Input bytes) {
  return byte_in_place(bytes, 0) | byte_in_place(bytes, 1) | byte_in_place(bytes, 2) | byte_in_place(bytes, 3) |
         byte_in_place(bytes, 4) | byte_in_place(bytes, 5) | byte_in_place(bytes, 6) | byte_in_place(bytes, 7);
}

static inline uint64_t u64_at(Input input, size_t start) { return little_endian(input_slice(input, start, 8)); }

static inline uint8_t read_u8(Input *input) { return (uint8_t)little_endian(take(input, 1)); }

static inline size_t read_u24(Input *input) { return (size_t)little_endian(take(input, 3)); }

static inline size_t read_varint(Input *input) {
  size_t value = 0;
  for (unsigned i = 0;; i++) {
    uint8_t byte = read_u8(input);
    require(input->trap, i < MAX_VARINT_SIZE && (i == 0 || byte != 0));
    value |= (size_t)(byte & 0x7f) << (7 * i);
    if (byte < 0x80) return value;
  }
}

/* The specification's count(most). */
static inline size_t read_count(Input *input, size_t most) {
  size_t count = read_varint(input);
  require(input->trap, count <= most);
  return count;
}

/* The position of the first such byte, which must be there. */
static inline size_t find_byte(Input input, uint8_t byte) {
  const uint8_t *found = memchr(input.data, byte, input.size);
  require(input.trap, found != NULL);
  return (size_t)(found - input.data);
}

/* 0, 1, 2, 3 become 0, -1, 1, -2, modulo 2^64. */
static inline uint64_t unzigzag(uint64_t z) { return (z >> 1) ^ (0 - (z & 1)); }

#endif
