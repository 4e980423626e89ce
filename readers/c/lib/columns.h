/*
 * "Columns": what its files share.
 *
 *   columns.c    the payload, and a column with its coding and copies, for kind 9 and kind 7
 *   head.c       the head's items: part, flags, text, numbers and source
 *   indexes.c    a dictionary's or the lines' indexes, and their predictors
 *   digits.c     format masks, and the numbers that they print
 *   template.c   lines and steps, which put the values in order
 *   utf16.c      from the text to a block of UTF-16
 */

#ifndef UNHUFF_COLUMNS_H
#define UNHUFF_COLUMNS_H

#include "arena.h"
#include "input.h"
#include "output.h"

#define MAX_VALUE_SIZE 2000
#define MAX_ENTRIES 65535
#define KEY_COUNT 65536

enum { PREDICT_NONE, PREDICT_PREVIOUS, PREDICT_SUCCESSOR, PREDICT_LOOKUP, PREDICT_DELTA };

typedef struct {
  /* Its bytes in the pool. */
  uint32_t start;
  uint16_t size;
  /* Its index if its column is a dictionary, and otherwise 0. */
  uint16_t index;
} Value;

typedef ARRAY_OF(Value) Values;

/* Each column's values by its number. A column that has not been read has no data. */
typedef ARRAY_OF(Values) Columns;

typedef struct {
  /* False for kind 7, which lacks the items that link columns. */
  bool is_linked;
  uint8_t terminator;
  /* Of the text. */
  size_t size;
  Input head, body;
  /* The bytes of all values. Its size is the format's budget of 2 x size, so whatever counts is appended here. */
  Output pool;
  Columns columns;
} Table;

/* A count that only linked columns have. Without it, 0 means the same. */
static inline size_t read_option(Table *table, size_t most) {
  return table->is_linked ? read_count(&table->head, most) : 0;
}

/* What was appended to the pool since it held `start` bytes. */
static inline Value value_since(const Output *pool, size_t start) {
  return (Value){(uint32_t)start, (uint16_t)(pool->used - start), 0};
}

static inline Input bytes_of(const Table *table, Value value) {
  return as_input(slice(table->pool.bytes, value.start, value.size));
}

static inline bool flag_at(Input flags, size_t i) { return (AT(flags, i / 8) >> (i % 8) & 1) == 1; }

/* A source, read an item at a time. */
typedef struct {
  Values column;
  Input advances;
  size_t row;
} Source;

static inline Value next_source_value(Source *source) {
  source->row += read_u8(&source->advances);
  return source->row == 0 ? (Value){0, 0, 0} : AT(source->column, source->row - 1);
}

/* head.c */
Input uh_read_part(Table *table, size_t size, Arena *arena);
Input uh_read_flags(Table *table, size_t count, Arena *arena);
size_t uh_count_flags(Input flags, size_t count);
/* Puts its values at the start of `room`, which they must fit, and returns them. */
Values uh_read_text(Table *table, Values room, Arena scratch);
/* Fills `numbers`, and returns their width. */
size_t uh_read_numbers(Table *table, size_t max_width, U64s numbers, Arena scratch);
Source uh_read_source(Table *table, size_t count, Arena *arena);

/* indexes.c */
/* For each of the source's items, the last earlier one with the same key, counted from 1, or 0 if there is none. */
U32s uh_match_keys(const Table *table, Source source, Arena *arena);
/* Fills `indexes`, each from 1 to `entry_count`. */
void uh_read_indexes(Table *table, size_t entry_count, U32s indexes, Arena scratch);

/* digits.c */
uint64_t uh_number_of(Input value);
void uh_read_digits(Table *table, Values values, Arena scratch);

/* template.c */
typedef struct {
  Input steps;
  /* Where each line starts among the steps, and the lines to fill, counted from 1. */
  U32s line_starts, indexes;
} Template;

Template uh_read_template(Table *table, size_t max_lines, Arena *arena);
void uh_fill_template(const Table *table, Template template, Bytes text, Arena scratch);

/* utf16.c */
void uh_widen_to_utf16(Input text, bool is_big_endian, Bytes block);

#endif
