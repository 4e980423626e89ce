/* "The head's items", of a block of columns. */

#include "columns.h"
#include "streams.h"

#define MIN_SIZE_IN_BODY 512

enum { PART_IN_HEAD, PART_REPEATED, PART_IN_BODY, PART_SPARSE };

static Input read_placed_part(Table *table, size_t place, size_t size, Arena *arena) {
  if (place == PART_IN_HEAD) return take(&table->head, size);
  Bytes part = NEW(Bytes, arena, size);
  if (place == PART_REPEATED) {
    fill(part, read_u8(&table->head));
  } else {
    require(part.trap, size >= MIN_SIZE_IN_BODY);
    uh_read_section(&table->body, part, *arena);
  }
  return as_input(part);
}

/* A part that must not be sparse. */
static Input read_dense_part(Table *table, size_t size, Arena *arena) {
  size_t place = size == 0 ? PART_IN_HEAD : read_count(&table->head, PART_IN_BODY);
  return read_placed_part(table, place, size, arena);
}

static void read_sparse_part(Table *table, Bytes part, Arena scratch) {
  fill(part, (uint8_t)read_count(&table->head, 255));
  Input flags = read_dense_part(table, divide_up(part.size, 8), &scratch);
  Input others = read_dense_part(table, uh_count_flags(flags, part.size), &scratch);
  for (size_t start = 0; start < part.size; start += 8) {
    unsigned left = AT(flags, start / 8);
    for (size_t i = start; left != 0 && i < part.size; i++, left >>= 1) {
      if (left & 1) AT(part, i) = read_u8(&others);
    }
  }
}

Input uh_read_part(Table *table, size_t size, Arena *arena) {
  if (size == 0 || !table->is_linked) return read_dense_part(table, size, arena);
  size_t place = read_count(&table->head, PART_SPARSE);
  if (place != PART_SPARSE) return read_placed_part(table, place, size, arena);
  Bytes part = NEW(Bytes, arena, size);
  read_sparse_part(table, part, *arena);
  return as_input(part);
}

Input uh_read_flags(Table *table, size_t count, Arena *arena) {
  return uh_read_part(table, divide_up(count, 8), arena);
}

size_t uh_count_flags(Input flags, size_t count) {
  size_t total = 0;
  for (size_t i = 0; i < count / 8; i++) {
    for (unsigned left = AT(flags, i); left != 0; left &= left - 1) total++;
  }
  for (size_t i = count - count % 8; i < count; i++) total += flag_at(flags, i);
  return total;
}

Values uh_read_text(Table *table, Values room, Arena scratch) {
  Input text = uh_read_part(table, read_count(&table->head, table->size), &scratch);
  size_t offset = table->pool.used, count = 0;
  copy(extend(&table->pool, text.size), text);
  for (size_t start = 0; start < text.size; count++) {
    size_t size = find_byte(input_slice(text, start, text.size - start), table->terminator);
    require(text.trap, size <= MAX_VALUE_SIZE);
    AT(room, count) = (Value){(uint32_t)(offset + start), (uint16_t)size, 0};
    start += size + 1;
  }
  room.size = count;
  return room;
}

size_t uh_read_numbers(Table *table, size_t max_width, U64s numbers, Arena scratch) {
  size_t width = read_count(&table->head, max_width);
  for (size_t i = 0; i < numbers.size; i++) AT(numbers, i) = 0;
  for (size_t k = 0; k < width; k++) {
    Arena for_plane = scratch;
    Input plane = uh_read_part(table, numbers.size, &for_plane);
    require(plane.trap, plane.size == numbers.size);
    for (size_t i = 0; i < numbers.size; i++) AT(numbers, i) |= (uint64_t)AT(plane, i) << (8 * k);
  }
  return width;
}

Source uh_read_source(Table *table, size_t count, Arena *arena) {
  Values column = AT(table->columns, read_varint(&table->head));
  require(column.trap, column.data != NULL);
  return (Source){column, uh_read_part(table, count, arena), 0};
}
