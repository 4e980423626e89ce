/* "Frame" and a block's header: a file as a stream of blocks, and what to say when it is none. */

#include <inttypes.h>
#include <stdio.h>

#include "block.h"
#include "input.h"
#include "kinds.h"

/* The bytes 89 68 66, with the first in the lowest place. */
#define MAGIC UINT32_C(0x666889)
#define MAGIC_SIZE 3
#define FRAME_HEADER_SIZE 4
#define CHECKSUM_SIZE 4
#define LAST_VERSION 4
#define TAR_BLOCK_SIZE 512
#define TAR_RECORD_SIZE 10240

/* Returns any status but UNHUFF_OK to the caller. */
#define TRY(call)                         \
  do {                                    \
    unhuff_status tried = (call);         \
    if (tried != UNHUFF_OK) return tried; \
  } while (0)

/* Sets the message, with the arguments of printf, and gives the status. */
#define FAIL(stream, status, ...) \
  ((void)snprintf((stream)->message.text, sizeof(stream)->message.text, __VA_ARGS__), (status))

#define WAS_CHANGED " The file was changed after it was compressed."
#define WAS_CUT " The file was cut short; copy or download it again."
/* Nothing tells a damaged block of linked columns from one that this release wrote wrongly. */
#define WAS_CHANGED_OR_MISWRITTEN                                                                          \
  " Either the file is damaged, or huffd 1.3.0 wrote the block wrongly, as it could at compact and best. " \
  "Compress the original again. Other blocks do not depend on it."

const char *unhuff_status_name(unhuff_status status) {
  switch (status) {
    case UNHUFF_OK: return "ok";
    case UNHUFF_END: return "end";
    case UNHUFF_UNKNOWN_FORMAT: return "unknown_format";
    case UNHUFF_UNSUPPORTED_VERSION: return "unsupported_version";
    case UNHUFF_CORRUPT_INPUT: return "corrupt_input";
    case UNHUFF_TRUNCATED_INPUT: return "truncated_input";
    case UNHUFF_TOO_LARGE: return "too_large";
    case UNHUFF_READ_FAILED: return "read_failed";
  }
  return "internal";
}

unhuff_stream unhuff_open(unhuff_read_function *read, void *source, uint64_t max_size) {
  return (unhuff_stream){.read = read, .source = source, .max_size = max_size};
}

static unhuff_status refuse_block(unhuff_stream *stream, const char *fault, const char *advice) {
  unhuff_cursor at = stream->cursor;
  uint64_t offset = at.input_offset + (at.position == 0 ? FRAME_HEADER_SIZE : 0);
  return FAIL(stream, UNHUFF_CORRUPT_INPUT, "Block %" PRIu64 ", at byte %" PRIu64 ", %s.%s", at.blocks + 1, offset,
              fault, advice);
}

static unhuff_status damaged_block(unhuff_stream *stream, const char *fault) {
  return refuse_block(stream, fault, WAS_CHANGED);
}

static unhuff_status other_bytes_follow(unhuff_stream *stream) {
  return FAIL(stream, UNHUFF_CORRUPT_INPUT,
              "The .huff data ends at byte %" PRIu64 ", but other bytes follow it." WAS_CHANGED,
              stream->cursor.input_offset);
}

static unhuff_status cut_short(unhuff_stream *stream) {
  return FAIL(stream, UNHUFF_TRUNCATED_INPUT, "The input ends before the end of block %" PRIu64 "." WAS_CUT,
              stream->cursor.blocks + 1);
}

/* Reads until it has `size` bytes or the input ends, and sets `count`. */
static unhuff_status read_up_to(unhuff_stream *stream, uint8_t *to, size_t size, size_t *count) {
  for (*count = 0; *count < size;) {
    ptrdiff_t got = stream->read(stream->source, to + *count, size - *count);
    if (got < 0 || (size_t)got > size - *count) return FAIL(stream, UNHUFF_READ_FAILED, "The input cannot be read.");
    if (got == 0) break;
    *count += (size_t)got;
  }
  return UNHUFF_OK;
}

/* Reads up to 4 bytes as a number, low byte first. Those that the input lacks count as zeros. */
static unhuff_status read_partly(unhuff_stream *stream, size_t size, uint32_t *value, size_t *count) {
  uint8_t bytes[4] = {0};
  TRY(read_up_to(stream, bytes, smaller(size, sizeof bytes), count));
  *value = bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
  stream->header.header_size += (uint8_t)*count;
  return UNHUFF_OK;
}

static unhuff_status read_field(unhuff_stream *stream, size_t size, uint32_t *value) {
  size_t count;
  TRY(read_partly(stream, size, value, &count));
  return count == size ? UNHUFF_OK : cut_short(stream);
}

static unhuff_status read_size(unhuff_stream *stream, uint32_t *size) {
  *size = 0;
  for (unsigned i = 0; i < MAX_VARINT_SIZE; i++) {
    uint32_t byte;
    TRY(read_field(stream, 1, &byte));
    if (byte == 0 && i > 0) break;
    *size |= (byte & 0x7f) << (7 * i);
    if (byte < 0x80) return UNHUFF_OK;
  }
  return damaged_block(stream, "has an unreadable size");
}

/* The rest of the file, after `zeros` zeros that follow a frame. */
static unhuff_status read_padding(unhuff_stream *stream, size_t zeros) {
  for (size_t count = zeros; count > 0 && zeros < TAR_RECORD_SIZE; zeros += count) {
    uint32_t bytes;
    TRY(read_partly(stream, smaller(sizeof bytes, TAR_RECORD_SIZE - zeros), &bytes, &count));
    if (bytes != 0) return other_bytes_follow(stream);
  }
  uint64_t offset = stream->cursor.input_offset;
  if (zeros < TAR_RECORD_SIZE && (offset + zeros) % TAR_BLOCK_SIZE == 0) return UNHUFF_END;
  return FAIL(stream, UNHUFF_CORRUPT_INPUT,
              "The .huff data ends at byte %" PRIu64 ", but zeros follow it that are not a tar program's padding. "
              "A crash can leave zeros in place of data that was never written.",
              offset);
}

/* Says why a file that starts with these `count` bytes is refused. */
static unhuff_status not_huff(unhuff_stream *stream, uint32_t start, size_t count) {
  if (count == 0) {
    return FAIL(stream, UNHUFF_UNKNOWN_FORMAT, "The input is empty. Even an empty file takes a few bytes compressed.");
  }
  uint32_t wrong_bits = start ^ MAGIC;
  if ((wrong_bits & (wrong_bits - 1)) == 0) {
    return FAIL(stream, UNHUFF_CORRUPT_INPUT,
                "The input starts like a .huff file, but one bit of its magic is wrong." WAS_CHANGED);
  }
  return FAIL(stream, UNHUFF_UNKNOWN_FORMAT,
              "The input is not in the .huff format, which starts with the bytes 89 68 66. "
              "Check that it is the compressed file, from its first byte.");
}

static unhuff_status read_frame_header(unhuff_stream *stream) {
  uint32_t start, version;
  size_t count;
  TRY(read_partly(stream, MAGIC_SIZE, &start, &count));
  if (count == 0 || start != MAGIC % (UINT32_C(1) << (8 * count))) {
    if (stream->cursor.blocks == 0) return not_huff(stream, start, count);
    if (count == 0) return UNHUFF_END;
    return start == 0 ? read_padding(stream, count) : other_bytes_follow(stream);
  }
  if (count < MAGIC_SIZE) return cut_short(stream);
  TRY(read_field(stream, 1, &version));
  if (version < 1 || version > LAST_VERSION) {
    return FAIL(stream, UNHUFF_UNSUPPORTED_VERSION,
                "The file says that it is .huff version %" PRIu32 ", and this reader has versions 1 to %d. "
                "Either a newer huffd wrote it, or it is damaged.",
                version, LAST_VERSION);
  }
  stream->header.version = (uint8_t)version;
  return UNHUFF_OK;
}

static Kind last_kind_of(unsigned version) {
  switch (version) {
    case 1: return KIND_SORTED;
    case 2: return KIND_RECORDS;
    case 3: return KIND_PARSED;
    default: return KIND_LINKED;
  }
}

unhuff_status unhuff_read_header(unhuff_stream *stream) {
  unhuff_header *header = &stream->header;
  bool is_first = stream->cursor.position == 0;
  *header = (unhuff_header){.version = stream->cursor.version};
  if (is_first) TRY(read_frame_header(stream));

  uint32_t tag;
  TRY(read_field(stream, 1, &tag));
  header->kind = (uint8_t)(tag % LAST_FLAG);
  header->is_last = tag >= LAST_FLAG;
  if (header->kind > last_kind_of(header->version)) return damaged_block(stream, "is of a kind that its version lacks");
  TRY(read_size(stream, &header->size));
  TRY(read_size(stream, &header->payload_size));
  TRY(read_field(stream, CHECKSUM_SIZE, &header->checksum));

  bool may_be_empty = is_first && header->is_last && header->kind == KIND_STORED;
  bool is_possible = header->size <= UNHUFF_MAX_BLOCK_SIZE && header->payload_size <= header->size;
  if (is_possible && (header->size > 0 || may_be_empty)) return UNHUFF_OK;
  bool is_zeros = tag == 0 && header->size == 0 && header->payload_size == 0;
  return damaged_block(stream, is_zeros ? "is zeros, as a crash leaves them" : "states impossible sizes");
}

static unhuff_status check_limit(unhuff_stream *stream) {
  if (stream->cursor.output_offset + stream->header.size <= stream->max_size) return UNHUFF_OK;
  return FAIL(stream, UNHUFF_TOO_LARGE, "The uncompressed data is larger than the limit of %" PRIu64 " bytes.",
              stream->max_size);
}

static void advance(unhuff_cursor *cursor, const unhuff_header *header) {
  cursor->input_offset += header->header_size + header->payload_size;
  cursor->output_offset += header->size;
  cursor->blocks++;
  cursor->position = header->is_last ? 0 : cursor->position + header->size;
  cursor->version = header->version;
}

unhuff_status unhuff_read_block(unhuff_stream *stream, unhuff_workspace *workspace, uint8_t *output) {
  const unhuff_header *header = &stream->header;
  uint8_t *payload = uh_payload_buffer(workspace);
  size_t count;
  TRY(read_up_to(stream, payload, smaller(header->payload_size, UNHUFF_MAX_BLOCK_SIZE), &count));
  if (count < header->payload_size) return cut_short(stream);
  TRY(check_limit(stream));
  Verdict verdict = uh_decode_payload(workspace, header, stream->cursor.position, payload, output);
  if (verdict != BLOCK_INTACT) {
    return refuse_block(stream, verdict == BLOCK_MALFORMED ? "cannot be decoded" : "fails its checksum",
                        header->kind == KIND_LINKED ? WAS_CHANGED_OR_MISWRITTEN : WAS_CHANGED);
  }
  advance(&stream->cursor, header);
  return UNHUFF_OK;
}

unhuff_status unhuff_skip_block(unhuff_stream *stream) {
  TRY(check_limit(stream));
  advance(&stream->cursor, &stream->header);
  return UNHUFF_OK;
}
