/* Bytes that are written from the front. What lies after the used ones may be overwritten at any time. */

#ifndef UNHUFF_OUTPUT_H
#define UNHUFF_OUTPUT_H

#include "bounds.h"

/* Most copies are short. Moving this many bytes, wanted or not, takes a few instructions and no call. */
#define CHUNK_SIZE 32

typedef struct {
  Bytes bytes;
  size_t used;
} Output;

static inline Output output_to(Bytes bytes) { return (Output){bytes, 0}; }

static inline size_t room_in(const Output *output) { return output->bytes.size - output->used; }

static inline Input written(const Output *output) { return as_input(slice(output->bytes, 0, output->used)); }

static inline void require_full(const Output *output) { require(output->bytes.trap, room_in(output) == 0); }

/* The next `size` bytes, for the caller to fill. */
static inline Bytes extend(Output *output, size_t size) {
  require(output->bytes.trap, size <= room_in(output));
  Bytes added = {output->bytes.data + output->used, size, output->bytes.trap};
  output->used += size;
  return added;
}

static inline void append_byte(Output *output, uint8_t byte) { *extend(output, 1).data = byte; }

/* Appends the `size` bytes at `start` in `from`, which may be earlier bytes of the same output. */
static inline void append(Output *output, Input from, size_t start, size_t size) {
  if (size <= CHUNK_SIZE && start < from.size && from.size - start >= CHUNK_SIZE && room_in(output) >= CHUNK_SIZE) {
    uint8_t chunk[CHUNK_SIZE];
    memcpy(chunk, from.data + start, CHUNK_SIZE);
    memcpy(output->bytes.data + output->used, chunk, CHUNK_SIZE);
    output->used += size;
  } else {
    copy(extend(output, size), input_slice(from, start, size));
  }
}

/* The inverse of little_endian. On a processor of that byte order, it is one store. */
static inline void put_little_endian(Bytes bytes, uint64_t value) {
  const uint16_t probe = 1;
  require(bytes.trap, bytes.size <= sizeof value);
  if (*(const uint8_t *)&probe == 1) {
    memcpy(bytes.data, &value, bytes.size);
  } else {
    for (size_t i = 0; i < bytes.size; i++) bytes.data[i] = (uint8_t)(value >> (8 * i));
  }
}

/* Byte `i` of plane `p` goes to `i * count + p`. The planes are `spacing` apart, and must not overlap the records. */
static inline void interleave(Bytes records, size_t count, Input planes, size_t spacing) {
  size_t whole = records.size / count;
  require(records.trap, divide_up(records.size, count) <= spacing && spacing <= planes.size / count);
  uint8_t *restrict to = records.data;
  const uint8_t *restrict from = planes.data;
  for (size_t i = 0; i < whole; i++) {
    for (size_t p = 0; p < count; p++) to[i * count + p] = from[p * spacing + i];
  }
  for (size_t p = 0; p < records.size % count; p++) to[whole * count + p] = from[p * spacing + whole];
}

#endif
