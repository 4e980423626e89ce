#include "block.h"

#include <stdlib.h>

#include "input.h"
#include "kinds.h"
#include "xxh64.h"

/*
 * Linked columns need the most. In MiB: 1 each for UTF-16's text, the head and the template, 2 for the values' bytes,
 * 2 for the lines, and 4 for the values. While one column of 524,288 values is read, its parts, indexes, rows and
 * numbers take under 12 more, and a sorted section within it 5. That is under 29.
 */
#define ARENA_SIZE ((size_t)31 * UNHUFF_MAX_BLOCK_SIZE)

/* The arena comes first, where malloc's alignment holds. The type is never completed, so any type may live in it. */
unhuff_workspace *unhuff_workspace_new(void) { return malloc(ARENA_SIZE + UNHUFF_MAX_BLOCK_SIZE); }

void unhuff_workspace_free(unhuff_workspace *workspace) { free(workspace); }

uint8_t *uh_payload_buffer(unhuff_workspace *workspace) { return (uint8_t *)workspace + ARENA_SIZE; }

void uh_decode_simple(unsigned kind, Input payload, Bytes output, Arena scratch) {
  if (kind == KIND_STORED) {
    copy(output, payload);
  } else if (kind == KIND_REPEATED) {
    fill(output, read_u8(&payload));
    require_used_up(payload);
  } else {
    require(payload.trap, kind == KIND_HUFFMAN);
    uh_decode_huffman(payload, output, scratch);
  }
}

static void decode_kind(unsigned kind, Input payload, Bytes output, Arena scratch) {
  switch (kind) {
    case KIND_PLANES: uh_decode_planes(payload, output, scratch); break;
    case KIND_SORTED: uh_decode_sorted(payload, output, scratch); break;
    case KIND_MATCHED: uh_decode_matched(payload, MATCHED_MIN_LENGTH, output, scratch); break;
    case KIND_RECORDS: uh_decode_records(payload, output, scratch); break;
    case KIND_COLUMNS: uh_decode_columns(payload, output, scratch); break;
    case KIND_PARSED: uh_decode_matched(payload, PARSED_MIN_LENGTH, output, scratch); break;
    case KIND_LINKED: uh_decode_linked(payload, output, scratch); break;
    default: uh_decode_simple(kind, payload, output, scratch);
  }
}

Verdict uh_decode_payload(unhuff_workspace *workspace, const unhuff_header *header, uint64_t position,
                          const uint8_t *payload, uint8_t *output) {
  Trap trap;
  if (setjmp(trap.target) != 0) return BLOCK_MALFORMED;
  /* An empty block's output may be NULL, which memmove does not take even for no bytes. */
  uint8_t nothing = 0;
  Bytes block = {header->size > 0 ? output : &nothing, header->size, &trap};
  Arena arena = {(uint8_t *)workspace, ARENA_SIZE, &trap};
  decode_kind(header->kind, (Input){payload, header->payload_size, &trap}, block, arena);
  uint32_t checksum = (uint32_t)uh_xxh64(as_input(block), 2 * position + header->is_last);
  return checksum == header->checksum ? BLOCK_INTACT : BLOCK_WRONG_CHECKSUM;
}
