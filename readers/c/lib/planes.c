/* "Planes" and "Records": byte planes, and the delta coding of words. */

#include "input.h"
#include "kinds.h"
#include "output.h"
#include "streams.h"

#define MAX_RECORD_SIZE 128
#define MAX_STRIDES 3

typedef struct {
  Bytes bytes;
  size_t count, spacing, block_size;
} Planes;

static Planes new_planes(size_t block_size, size_t count, Arena *arena) {
  size_t spacing = divide_up(block_size, count);
  return (Planes){NEW(Bytes, arena, count * spacing), count, spacing, block_size};
}

static Bytes plane_of(Planes planes, size_t p) {
  return slice(planes.bytes, p * planes.spacing, (planes.block_size + planes.count - 1 - p) / planes.count);
}

/* A constant count lets the compiler move many bytes at once. */
static void join_planes(Planes planes, Bytes block) {
  switch (planes.count) {
    case 2: interleave(block, 2, as_input(planes.bytes), planes.spacing); break;
    case 4: interleave(block, 4, as_input(planes.bytes), planes.spacing); break;
    case 8: interleave(block, 8, as_input(planes.bytes), planes.spacing); break;
    default: interleave(block, planes.count, as_input(planes.bytes), planes.spacing);
  }
}

void uh_decode_planes(Input payload, Bytes output, Arena scratch) {
  size_t stride = read_u8(&payload);
  require(payload.trap, stride == 2 || stride == 4 || stride == 8);
  Planes planes = new_planes(output.size, stride, &scratch);
  for (size_t p = 0; p < stride; p++) {
    unsigned kind = read_u8(&payload);
    size_t payload_size = read_u24(&payload);
    uh_decode_simple(kind, take(&payload, payload_size), plane_of(planes, p), scratch);
  }
  require_used_up(payload);
  join_planes(planes, output);
}

static inline uint64_t reverse_bytes(uint64_t word, size_t word_size) {
  word = word << 32 | word >> 32;
  word = (word & UINT64_C(0x0000ffff0000ffff)) << 16 | (word >> 16 & UINT64_C(0x0000ffff0000ffff));
  word = (word & UINT64_C(0x00ff00ff00ff00ff)) << 8 | (word >> 8 & UINT64_C(0x00ff00ff00ff00ff));
  return word >> (64 - 8 * word_size);
}

static inline void reverse_each_word(Bytes words, size_t word_size) {
  for (size_t at = 0; at < words.size; at += word_size) {
    Bytes word = slice(words, at, word_size);
    put_little_endian(word, reverse_bytes(little_endian(as_input(word)), word_size));
  }
}

static inline void undo_deltas(Bytes words, size_t word_size, bool is_big_endian, Input strides) {
  if (is_big_endian) reverse_each_word(words, word_size);
  for (size_t at = 0; at < words.size; at += word_size) {
    Bytes word = slice(words, at, word_size);
    put_little_endian(word, unzigzag(little_endian(as_input(word))));
  }
  while (strides.size > 0) {
    size_t stride = read_u24(&strides);
    require(strides.trap, stride > 0 && stride % word_size == 0);
    for (size_t at = stride; at < words.size; at += word_size) {
      Bytes word = slice(words, at, word_size), earlier = slice(words, at - stride, word_size);
      put_little_endian(word, little_endian(as_input(word)) + little_endian(as_input(earlier)));
    }
  }
  if (is_big_endian) reverse_each_word(words, word_size);
}

void uh_decode_records(Input payload, Bytes output, Arena scratch) {
  size_t record_size = read_u8(&payload);
  size_t word_size = read_u8(&payload);
  size_t byte_order = read_u8(&payload);
  size_t phase = read_u8(&payload);
  size_t stride_count = read_u8(&payload);
  require(payload.trap, record_size >= 1 && record_size <= MAX_RECORD_SIZE);
  require(payload.trap, (word_size >= 1 && word_size <= 4) || word_size == 8);
  require(payload.trap, byte_order <= 1 && phase < word_size && stride_count <= MAX_STRIDES);
  Input strides = take(&payload, 3 * stride_count);

  Planes planes = new_planes(output.size, record_size, &scratch);
  for (size_t p = 0; p < record_size; p++) uh_read_section(&payload, plane_of(planes, p), scratch);
  require_used_up(payload);
  join_planes(planes, output);
  if (stride_count == 0) return;

  size_t start = smaller(phase, output.size);
  Bytes words = slice(output, start, (output.size - start) / word_size * word_size);
  /* A constant size lets the compiler move each word as a whole. */
  switch (word_size) {
    case 1: undo_deltas(words, 1, false, strides); break;
    case 2: undo_deltas(words, 2, byte_order == 1, strides); break;
    case 3: undo_deltas(words, 3, byte_order == 1, strides); break;
    case 4: undo_deltas(words, 4, byte_order == 1, strides); break;
    default: undo_deltas(words, 8, byte_order == 1, strides);
  }
}
