/* "Columns", with "A column" and "Copies". "Columns of version 3" are the same code with is_linked false. */

#include "columns.h"

#include "kinds.h"
#include "streams.h"

#define MAX_COLUMNS 1023
/* In all columns together. It bounds the count of lines too. */
#define MAX_VALUES 524288
#define MAX_COPIES 3

enum { CODING_TEXT, CODING_DICTIONARY, CODING_DIGITS };
enum { ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE };

typedef ARRAY_OF(Source) Sources;

static void read_dictionary(Table *table, Values values, Arena scratch) {
  size_t max_entries = smaller(values.size, MAX_ENTRIES);
  size_t printed = read_option(table, max_entries);
  Values entries = NEW(Values, &scratch, printed > 0 ? printed : max_entries);
  if (printed > 0) {
    uh_read_digits(table, entries, scratch);
  } else {
    entries = uh_read_text(table, entries, scratch);
  }
  for (size_t i = 0; i < entries.size; i++) AT(entries, i).index = (uint16_t)(i + 1);

  U32s indexes = NEW(U32s, &scratch, values.size);
  uh_read_indexes(table, entries.size, indexes, scratch);
  for (size_t i = 0; i < values.size; i++) AT(values, i) = AT(entries, AT(indexes, i) - 1);
}

/* Appends the value with each marker, a byte from 1 to copied.size, replaced. */
static inline Value expand_markers(Output *pool, Value value, Values copied) {
  Input bytes = as_input(pool->bytes);
  size_t start = pool->used, plain = value.start, end = plain + value.size;
  for (size_t at = plain; at < end; at++) {
    size_t marker = AT(bytes, at);
    if (marker == 0 || marker > copied.size) continue;
    Value replacement = AT(copied, marker - 1);
    require(bytes.trap, replacement.size > 0);
    append(pool, bytes, plain, at - plain);
    append(pool, bytes, replacement.start, replacement.size);
    plain = at + 1;
  }
  append(pool, bytes, plain, end - plain);
  require(bytes.trap, pool->used - start <= MAX_VALUE_SIZE);
  Value expanded = value_since(pool, start);
  expanded.index = value.index;
  return expanded;
}

static void read_copies(Table *table, Values values, Arena scratch) {
  size_t count = read_option(table, MAX_COPIES);
  if (count == 0) return;
  Sources sources = NEW(Sources, &scratch, count);
  Values copied = NEW(Values, &scratch, count);
  for (size_t j = 0; j < count; j++) AT(sources, j) = uh_read_source(table, values.size, &scratch);
  for (size_t i = 0; i < values.size; i++) {
    for (size_t j = 0; j < count; j++) AT(copied, j) = next_source_value(&AT(sources, j));
    AT(values, i) = expand_markers(&table->pool, AT(values, i), copied);
  }
}

static void read_column(Table *table, unsigned coding, Values values, Arena scratch) {
  if (coding == CODING_TEXT) {
    require(values.trap, uh_read_text(table, values, scratch).size == values.size);
  } else if (coding == CODING_DICTIONARY) {
    read_dictionary(table, values, scratch);
  } else {
    require(values.trap, coding == CODING_DIGITS);
    uh_read_digits(table, values, scratch);
  }
  read_copies(table, values, scratch);
}

static void decode_text(Input payload, bool is_linked, Bytes text, Arena scratch) {
  Table table = {.is_linked = is_linked, .size = text.size};
  table.terminator = read_u8(&payload);
  size_t column_count = is_linked ? read_count(&payload, MAX_COLUMNS) : read_u8(&payload);
  Input codings = take(&payload, column_count);
  size_t head_size = read_count(&payload, text.size);
  Bytes head = NEW(Bytes, &scratch, head_size);
  uh_read_section(&payload, head, scratch);
  table.head = as_input(head);
  table.body = payload;
  table.pool = output_to(NEW(Bytes, &scratch, 2 * text.size));
  table.columns = NEW(Columns, &scratch, column_count + 1);
  for (size_t number = 0; number <= column_count; number++) AT(table.columns, number) = (Values){NULL, 0, text.trap};

  size_t values_left = smaller(text.size, MAX_VALUES);
  Template template = uh_read_template(&table, values_left, &scratch);
  for (size_t order = 1; order <= column_count; order++) {
    size_t number = is_linked ? read_varint(&table.head) : order;
    require(text.trap, number > 0 && AT(table.columns, number).data == NULL);
    size_t count = read_count(&table.head, values_left);
    values_left -= count;
    Values values = NEW(Values, &scratch, count);
    read_column(&table, AT(codings, number - 1), values, scratch);
    AT(table.columns, number) = values;
  }
  require_used_up(table.head);
  require_used_up(table.body);
  uh_fill_template(&table, template, text, scratch);
}

void uh_decode_columns(Input payload, Bytes output, Arena scratch) { decode_text(payload, false, output, scratch); }

void uh_decode_linked(Input payload, Bytes output, Arena scratch) {
  unsigned encoding = read_u8(&payload);
  require(payload.trap, encoding <= ENCODING_UTF16_BE);
  if (encoding == ENCODING_BYTES) {
    decode_text(payload, true, output, scratch);
  } else {
    size_t text_size = read_count(&payload, output.size);
    Bytes text = NEW(Bytes, &scratch, text_size);
    decode_text(payload, true, text, scratch);
    uh_widen_to_utf16(as_input(text), encoding == ENCODING_UTF16_BE, output);
  }
}
