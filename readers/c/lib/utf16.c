/* "UTF-16": each unit of the block is 1 to 3 bytes of the text, as in UTF-8. */

#include "columns.h"

static inline unsigned read_unit(Input *text) {
  unsigned first = read_u8(text);
  if (first < 0x80) return first;
  unsigned unit = first % 32 * 64 + read_u8(text) % 64U;
  return first < 0xe0 ? unit : (unit * 64 + read_u8(text) % 64U) % 65536;
}

void uh_widen_to_utf16(Input text, bool is_big_endian, Bytes block) {
  size_t low = is_big_endian ? 1 : 0;
  for (size_t at = 0; at + 2 <= block.size; at += 2) {
    unsigned unit = read_unit(&text);
    AT(block, at + low) = (uint8_t)unit;
    AT(block, at + 1 - low) = (uint8_t)(unit >> 8);
  }
  if (block.size % 2 == 1) AT(block, block.size - 1) = read_u8(&text);
  require_used_up(text);
}
