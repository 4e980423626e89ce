/* The kinds of block. Each function fills `output` exactly and uses `payload` up exactly, or jumps to the trap. */

#ifndef UNHUFF_KINDS_H
#define UNHUFF_KINDS_H

#include "arena.h"

typedef enum {
  KIND_STORED,
  KIND_REPEATED,
  KIND_HUFFMAN,
  KIND_PLANES,
  KIND_SORTED,
  KIND_MATCHED,
  KIND_RECORDS,
  KIND_COLUMNS,
  KIND_PARSED,
  KIND_LINKED
} Kind;

/* In the tag of a block or a piece. The other bits are the kind. */
#define LAST_FLAG 0x80

/* The shortest match in a matched block, and in a parsed one. */
#define MATCHED_MIN_LENGTH 4
#define PARSED_MIN_LENGTH 3

/* Stored, repeated or huffman: the kinds that planes and pieces have too. */
void uh_decode_simple(unsigned kind, Input payload, Bytes output, Arena scratch);
void uh_decode_huffman(Input payload, Bytes output, Arena scratch);
void uh_decode_planes(Input payload, Bytes output, Arena scratch);
void uh_decode_sorted(Input payload, Bytes output, Arena scratch);
void uh_decode_matched(Input payload, size_t min_length, Bytes output, Arena scratch);
void uh_decode_records(Input payload, Bytes output, Arena scratch);
void uh_decode_columns(Input payload, Bytes output, Arena scratch);
void uh_decode_linked(Input payload, Bytes output, Arena scratch);

#endif
