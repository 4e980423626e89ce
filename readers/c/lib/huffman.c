/* "Huffman": a code table, and one or four streams. */

#include "code_table.h"
#include "kinds.h"

#define MIN_SIZE_FOR_FOUR_STREAMS 2048
#define CODES_PER_PEEK (PEEKED_BITS / TABLE_BITS)

/* CODES_PER_PEEK codes of one stream, while they are decoded. */
typedef struct {
  uint64_t window;
  /* The sum of their entries. Their lengths add up to less than 64, so its length is theirs. */
  unsigned sum;
  Bytes output;
} Group;

static inline Group start_group(const Bits *bits, Bytes output, size_t start) {
  return (Group){peek_bits(bits), 0, slice(output, start, CODES_PER_PEEK)};
}

/* No code here is longer than TABLE_BITS, so none needs a search. */
static inline void decode_code(Group *group, Entries by_bits, size_t i) {
  Entry entry = AT(by_bits, (size_t)(group->window % TABLE_SIZE));
  AT(group->output, i) = (uint8_t)symbol_of(entry);
  group->window >>= length_of(entry);
  group->sum += entry;
}

static void finish_stream(Bits bits, const CodeTable *table, Bytes output, size_t start) {
  for (size_t i = start; i < output.size; i++) AT(output, i) = (uint8_t)read_symbol(&bits, table);
  require_used_up(end_bits(bits));
}

static void decode_four_streams(Input payload, const CodeTable *table, Bytes output) {
  Input sizes = take(&payload, 9);
  Bits a = bits_of(take(&payload, read_u24(&sizes)));
  Bits b = bits_of(take(&payload, read_u24(&sizes)));
  Bits c = bits_of(take(&payload, read_u24(&sizes)));
  Bits d = bits_of(payload);
  size_t q = divide_up(output.size, 4), last_size = output.size - 3 * q, done = 0;

  /* With the table's size known, the compiler drops the check of each look-up. */
  Entries by_bits = table->by_bits;
  require(payload.trap, by_bits.size == TABLE_SIZE);
  /* Each code waits for the length of the one before it. Taking the streams in turns lets those waits overlap. */
  for (; done + CODES_PER_PEEK <= last_size; done += CODES_PER_PEEK) {
    Group of_a = start_group(&a, output, done), of_b = start_group(&b, output, q + done);
    Group of_c = start_group(&c, output, 2 * q + done), of_d = start_group(&d, output, 3 * q + done);
    for (size_t i = 0; i < CODES_PER_PEEK; i++) {
      decode_code(&of_a, by_bits, i);
      decode_code(&of_b, by_bits, i);
      decode_code(&of_c, by_bits, i);
      decode_code(&of_d, by_bits, i);
    }
    a.position += length_of((Entry)of_a.sum);
    b.position += length_of((Entry)of_b.sum);
    c.position += length_of((Entry)of_c.sum);
    d.position += length_of((Entry)of_d.sum);
  }
  finish_stream(a, table, slice(output, 0, q), done);
  finish_stream(b, table, slice(output, q, q), done);
  finish_stream(c, table, slice(output, 2 * q, q), done);
  finish_stream(d, table, slice(output, 3 * q, last_size), done);
}

void uh_decode_huffman(Input payload, Bytes output, Arena scratch) {
  Bits bits = bits_of(payload);
  CodeTable table = uh_read_code_table(&bits, 256, TABLE_BITS, &scratch);
  Input streams = end_bits(bits);
  if (output.size < MIN_SIZE_FOR_FOUR_STREAMS) {
    finish_stream(bits_of(streams), &table, output, 0);
  } else {
    decode_four_streams(streams, &table, output);
  }
}
