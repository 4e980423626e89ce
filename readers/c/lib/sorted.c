/* "Sorted": the BWT, move-to-front and run-length coding. */

#include "code_table.h"
#include "kinds.h"
#include "output.h"

#define START_ROW_BITS 21
/* The bytes from one start row to the next. */
#define SEGMENT_SIZE 65536
#define GROUP_SIZE 50

typedef ARRAY_OF(CodeTable) CodeTables;

static Bytes read_byte_set(Bits *bits, Arena *arena) {
  Output set = output_to(NEW(Bytes, arena, 256));
  for (unsigned round = 0; round < 16; round++) {
    uint32_t members = read_bits(bits, 1) == 1 ? read_bits(bits, 16) : 0;
    for (unsigned i = 0; i < 16; i++) {
      if (members >> i & 1) append_byte(&set, (uint8_t)(16 * round + i));
    }
  }
  return slice(set.bytes, 0, set.used);
}

static inline uint8_t move_to_front(Bytes list, size_t position) {
  uint8_t moved = AT(list, position);
  copy(slice(list, 1, position), as_input(slice(list, 0, position)));
  AT(list, 0) = moved;
  return moved;
}

static void read_column(Bits bits, Output column, Arena scratch) {
  Bytes byte_list = read_byte_set(&bits, &scratch);
  unsigned table_count = read_bits(&bits, 3) + 1;
  CodeTables tables = NEW(CodeTables, &scratch, table_count);
  Bytes table_list = NEW(Bytes, &scratch, table_count);
  for (size_t i = 0; i < table_count; i++) {
    AT(tables, i) = uh_read_code_table(&bits, byte_list.size + 1, MAX_CODE_LENGTH, &scratch);
    AT(table_list, i) = (uint8_t)i;
  }

  /* A run of 2^d bytes has to fit the column, so `d` stays under 22. */
  unsigned d = 0;
  while (room_in(&column) > 0) {
    CodeTable table = AT(tables, move_to_front(table_list, read_unary(&bits, table_count - 1)));
    for (size_t i = 0; i < GROUP_SIZE && room_in(&column) > 0; i++) {
      size_t symbol = read_symbol(&bits, &table);
      if (symbol <= 1) {
        fill(extend(&column, (symbol + 1) << d++), AT(byte_list, 0));
      } else {
        append_byte(&column, move_to_front(byte_list, symbol - 1));
        d = 0;
      }
    }
  }
  require_used_up(end_bits(bits));
}

/* For each row, next[row] times 256 plus first[row]. It is a counting sort of the column. */
static U32s link_rows(Input column, size_t whole_block_row, Arena *arena) {
  U32s links = NEW(U32s, arena, column.size + 1);
  U32s next_row = NEW(U32s, arena, 256);
  for (size_t byte = 0; byte < 256; byte++) AT(next_row, byte) = 0;
  for (size_t i = 0; i < column.size; i++) AT(next_row, AT(column, i))++;
  uint32_t row = 1;
  for (size_t byte = 0; byte < 256; byte++) {
    uint32_t count = AT(next_row, byte);
    AT(next_row, byte) = row;
    row += count;
  }
  AT(links, 0) = 0;
  for (size_t i = 0; i < column.size; i++) {
    uint8_t byte = AT(column, i);
    AT(links, AT(next_row, byte)++) = (uint32_t)(i < whole_block_row ? i : i + 1) << 8 | byte;
  }
  return links;
}

/* Nearly every step misses the cache, so the segments take turns and their misses overlap. */
static void follow_links(U32s links, U32s rows, Bytes output) {
  for (size_t step = 0; step < smaller(SEGMENT_SIZE, output.size); step++) {
    for (size_t segment = 0, at = step; at < output.size; segment++, at += SEGMENT_SIZE) {
      uint32_t link = AT(links, AT(rows, segment));
      AT(output, at) = (uint8_t)link;
      AT(rows, segment) = link >> 8;
    }
  }
}

void uh_decode_sorted(Input payload, Bytes output, Arena scratch) {
  Bits bits = bits_of(payload);
  U32s start_rows = NEW(U32s, &scratch, divide_up(output.size, SEGMENT_SIZE));
  for (size_t i = 0; i < start_rows.size; i++) {
    uint32_t row = read_bits(&bits, START_ROW_BITS);
    require(payload.trap, row >= 1 && row <= output.size);
    AT(start_rows, i) = row;
  }
  /* The links hold all that the column does, so the output's memory can serve for both. */
  read_column(bits, output_to(output), scratch);
  follow_links(link_rows(as_input(output), AT(start_rows, 0), &scratch), start_rows, output);
}
