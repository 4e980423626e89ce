/* "Code table": canonical Huffman codes, and how to look one up. */

#ifndef UNHUFF_CODE_TABLE_H
#define UNHUFF_CODE_TABLE_H

#include "arena.h"
#include "bits.h"

/* A code of up to this length takes one look-up. Only sorted blocks have longer ones. */
#define TABLE_BITS 11
#define TABLE_SIZE (1 << TABLE_BITS)
#define MAX_CODE_LENGTH 15

/* A symbol times 64, plus its code's length. One load gets both, and processors shift by the low six bits. */
typedef uint16_t Entry;
typedef ARRAY_OF(Entry) Entries;

static inline unsigned length_of(Entry entry) { return entry % 64; }

static inline unsigned symbol_of(Entry entry) { return entry / 64; }

typedef struct {
  /* By the next TABLE_BITS of a stream. 0 where they start a longer code. */
  Entries by_bits;
  /* In the order of their codes. */
  Entries sorted;
  /* The number of codes of each length. */
  U32s counts;
} CodeTable;

CodeTable uh_read_code_table(Bits *bits, size_t alphabet_size, unsigned length_limit, Arena *arena);

/* The entry of the code at the low end of `window`, whatever its length. */
Entry uh_search_code(const CodeTable *table, uint64_t window);

static inline unsigned read_symbol(Bits *bits, const CodeTable *table) {
  uint64_t window = peek_bits(bits);
  Entry entry = AT(table->by_bits, (size_t)(window % TABLE_SIZE));
  if (entry == 0) entry = uh_search_code(table, window);
  bits->position += length_of(entry);
  return symbol_of(entry);
}

#endif
