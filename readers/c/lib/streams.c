#include "streams.h"

#include "input.h"
#include "kinds.h"
#include "output.h"

#define MIN_PIECE_SIZE 1024

enum { SECTION_STREAM, SECTION_MATCHED, SECTION_SORTED };

Input uh_read_stream(Input *payload, Bytes room, Arena scratch) {
  Output stream = output_to(room);
  for (bool is_last = false; !is_last;) {
    unsigned tag = read_u8(payload), kind = tag % LAST_FLAG;
    is_last = tag >= LAST_FLAG;
    size_t size = read_varint(payload), payload_size = size;
    if (kind == KIND_REPEATED) payload_size = 1;
    if (kind == KIND_HUFFMAN) payload_size = read_varint(payload);
    require(payload->trap, payload_size <= size && (is_last || size >= MIN_PIECE_SIZE));
    uh_decode_simple(kind, take(payload, payload_size), extend(&stream, size), scratch);
  }
  return written(&stream);
}

void uh_read_section(Input *payload, Bytes output, Arena scratch) {
  unsigned coding = read_u8(payload);
  size_t payload_size = read_u24(payload);
  Input section = take(payload, payload_size);
  require(section.trap, coding == SECTION_STREAM || (coding <= SECTION_SORTED && section.size < output.size));
  if (coding == SECTION_MATCHED) {
    uh_decode_matched(section, MATCHED_MIN_LENGTH, output, scratch);
  } else if (coding == SECTION_SORTED) {
    uh_decode_sorted(section, output, scratch);
  } else {
    require(output.trap, uh_read_stream(&section, output, scratch).size == output.size);
    require_used_up(section);
  }
}
