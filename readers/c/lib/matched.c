/* "Matched": LZ77, for matched and parsed blocks. */

#include "bits.h"
#include "kinds.h"
#include "output.h"
#include "streams.h"

static inline size_t read_long_count(size_t field, size_t largest, Input *long_counts) {
  if (field < largest) return field;
  size_t more = read_u8(long_counts);
  if (more == 255) more += read_u24(long_counts);
  return field + more;
}

/* It can pass 2^32, which a size_t may not hold. */
static inline uint64_t read_distance(unsigned code, Bits *extra_bits) {
  unsigned width = code / 8;
  return (((uint64_t)(2 + code / 4 % 2) << width) + read_bits(extra_bits, width)) * 4 + code % 4 - 8;
}

/* A match longer than its distance repeats itself, so each copy can take twice as much as the one before. */
static inline void append_match(Output *output, size_t distance, size_t length) {
  size_t start = output->used - distance;
  for (; length > distance; length -= distance, distance *= 2) append(output, as_input(output->bytes), start, distance);
  append(output, as_input(output->bytes), start, length);
}

static Input read_stream(Input *payload, size_t most, Arena *arena) {
  Bytes room = NEW(Bytes, arena, most);
  return uh_read_stream(payload, room, *arena);
}

void uh_decode_matched(Input payload, size_t min_length, Bytes output, Arena scratch) {
  Input literals = read_stream(&payload, output.size, &scratch);
  Input tokens = read_stream(&payload, output.size / min_length, &scratch);
  Input distance_codes = read_stream(&payload, output.size / min_length, &scratch);
  Input long_counts = read_stream(&payload, output.size / min_length, &scratch);
  Bits extra_bits = bits_of(payload);
  require(payload.trap, distance_codes.size == tokens.size);

  Output block = output_to(output);
  uint64_t distance = 1;
  for (size_t i = 0; i < tokens.size; i++) {
    size_t token = AT(tokens, i);
    size_t literal_count = read_long_count(token % 8, 7, &long_counts);
    size_t length = read_long_count(token / 8, 31, &long_counts) + min_length;
    unsigned code = AT(distance_codes, i);
    if (code != 0) distance = read_distance(code, &extra_bits);
    append(&block, literals, 0, literal_count);
    take(&literals, literal_count);
    require(payload.trap, distance <= block.used);
    append_match(&block, (size_t)distance, length);
  }
  copy(extend(&block, room_in(&block)), literals);
  require_used_up(long_counts);
  require_used_up(end_bits(extra_bits));
}
