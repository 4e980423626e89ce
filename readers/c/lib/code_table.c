#include "code_table.h"

/* No alphabet has more than 257 symbols, so no skip or run reaches 2^9. */
#define MAX_GAMMA_WIDTH 8
#define FIRST_LENGTH 6

static size_t read_gamma(Bits *bits) {
  unsigned width = read_unary(bits, MAX_GAMMA_WIDTH);
  return ((size_t)1 << width) + read_bits(bits, width);
}

/* Gives each symbol its length, or 0. */
static void read_lengths(Bits *bits, unsigned limit, Bytes lengths) {
  const uint32_t complete = UINT32_C(1) << MAX_CODE_LENGTH;
  unsigned k = read_bits(bits, 1);
  uint32_t sum = 0;
  uint64_t length = FIRST_LENGTH;
  fill(lengths, 0);
  for (size_t symbol = 0; sum < complete;) {
    symbol += read_gamma(bits) - 1;
    for (size_t run = read_gamma(bits); run > 0; run--) {
      uint64_t high = read_unary(bits, 2 * MAX_CODE_LENGTH);
      length += unzigzag((high << k) + read_bits(bits, k));
      require(lengths.trap, length >= 1 && length <= limit);
      AT(lengths, symbol++) = (uint8_t)length;
      sum += complete >> length;
    }
  }
  require(lengths.trap, sum == complete);
}

/* A counting sort by length, which keeps the symbols of each length in order. */
static void sort_symbols(Input lengths, const CodeTable *table, Arena scratch) {
  U32s next = NEW(U32s, &scratch, MAX_CODE_LENGTH + 1);
  for (size_t length = 0; length <= MAX_CODE_LENGTH; length++) AT(table->counts, length) = 0;
  for (size_t symbol = 0; symbol < lengths.size; symbol++) AT(table->counts, AT(lengths, symbol))++;
  uint32_t total = 0;
  for (size_t length = 1; length <= MAX_CODE_LENGTH; length++) {
    AT(next, length) = total;
    total += AT(table->counts, length);
  }
  for (size_t symbol = 0; symbol < lengths.size; symbol++) {
    uint8_t length = AT(lengths, symbol);
    if (length > 0) AT(table->sorted, AT(next, length)++) = (Entry)(64 * symbol + length);
  }
}

/* Adds 1 to a code whose bits are reversed, as a stream holds them. */
static size_t next_reversed(size_t code, unsigned length) {
  size_t bit = (size_t)1 << (length - 1);
  for (; code & bit; bit >>= 1) code ^= bit;
  return code | bit;
}

/* Grows the table a bit at a time. Doubling it keeps the shorter codes right whatever the new bit is. */
static void index_by_bits(const CodeTable *table) {
  size_t code = 0, rank = 0;
  AT(table->by_bits, 0) = 0;
  for (unsigned length = 1; length <= TABLE_BITS; length++) {
    size_t half = (size_t)1 << (length - 1);
    for (size_t i = 0; i < half; i++) AT(table->by_bits, half + i) = AT(table->by_bits, i);
    for (uint32_t left = AT(table->counts, length); left > 0; left--) {
      AT(table->by_bits, code) = AT(table->sorted, rank++);
      code = next_reversed(code, length);
    }
  }
}

CodeTable uh_read_code_table(Bits *bits, size_t alphabet_size, unsigned length_limit, Arena *arena) {
  CodeTable table;
  table.by_bits = NEW(Entries, arena, TABLE_SIZE);
  table.sorted = NEW(Entries, arena, alphabet_size);
  table.counts = NEW(U32s, arena, MAX_CODE_LENGTH + 1);
  Bytes lengths = NEW(Bytes, arena, alphabet_size);
  read_lengths(bits, length_limit, lengths);
  sort_symbols(as_input(lengths), &table, *arena);
  index_by_bits(&table);
  return table;
}

Entry uh_search_code(const CodeTable *table, uint64_t window) {
  /* `offset` is the code so far less the first code of its length. The code is complete, so the search ends. */
  size_t offset = 0, rank = 0;
  for (size_t length = 1;; length++, window >>= 1) {
    size_t count = AT(table->counts, length);
    offset = 2 * offset + (size_t)(window & 1);
    if (offset < count) return AT(table->sorted, rank + offset);
    offset -= count;
    rank += count;
  }
}
