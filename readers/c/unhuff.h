/*
 * A decoder for the .huff format, versions 1 to 4, in C99. docs/format.md is its specification.
 *
 * It has no global state: threads may decode at once, each with a workspace of its own.
 * To copy it into a program, take this file and lib/, and compile every .c file there.
 */

#ifndef UNHUFF_H
#define UNHUFF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define UNHUFF_MAX_BLOCK_SIZE 1048576
#define UNHUFF_NO_LIMIT UINT64_MAX

typedef enum {
  UNHUFF_OK,
  /* The file has ended where it should. Only unhuff_read_header returns this. */
  UNHUFF_END,
  UNHUFF_UNKNOWN_FORMAT,
  UNHUFF_UNSUPPORTED_VERSION,
  UNHUFF_CORRUPT_INPUT,
  UNHUFF_TRUNCATED_INPUT,
  UNHUFF_TOO_LARGE,
  UNHUFF_READ_FAILED
} unhuff_status;

/* The status as huffd spells its error codes, such as "corrupt_input". */
const char *unhuff_status_name(unhuff_status status);

/* The cause of a failure, in a few sentences of ASCII. */
typedef struct {
  char text[320];
} unhuff_message;

/* All the memory that decoding needs: one allocation of 32 MiB, of which most files touch a few. */
typedef struct unhuff_workspace unhuff_workspace;

/* Returns NULL if there is no memory. */
unhuff_workspace *unhuff_workspace_new(void);
void unhuff_workspace_free(unhuff_workspace *workspace);

/* ---- A block at a time ---- */

/* Reads 1 to `size` bytes and returns how many, or 0 at the end of the input, or -1 on failure. */
typedef ptrdiff_t unhuff_read_function(void *source, uint8_t *to, size_t size);

/* A place between two blocks. All zeros is the start of a file. */
typedef struct {
  /* The compressed bytes, the original bytes and the blocks before it. */
  uint64_t input_offset, output_offset, blocks;
  /* The original bytes before it in its own frame. 0 means that no frame is open. */
  uint64_t position;
  uint8_t version;
} unhuff_cursor;

typedef struct {
  uint32_t size, payload_size, checksum;
  /* The bytes from the cursor to the payload. They include a frame's magic and version. */
  uint8_t header_size;
  uint8_t version, kind;
  bool is_last;
} unhuff_header;

typedef struct {
  unhuff_read_function *read;
  void *source;
  uint64_t max_size;
  /* To go back to an earlier place, restore its cursor and move the source to its input_offset. */
  unhuff_cursor cursor;
  /* Of the block at the cursor, once unhuff_read_header has succeeded. */
  unhuff_header header;
  unhuff_message message;
} unhuff_stream;

/* A stream at the start of a file, which refuses more than `max_size` original bytes. It needs no freeing. */
unhuff_stream unhuff_open(unhuff_read_function *read, void *source, uint64_t max_size);

/*
 * Reads the next block's header and no further. After UNHUFF_OK, call unhuff_read_block or unhuff_skip_block.
 * After any other status of these three, the stream must not be used until its cursor and source are set anew.
 */
unhuff_status unhuff_read_header(unhuff_stream *stream);

/*
 * Decodes the block to `output`, which must have room for header.size bytes, and verifies its checksum.
 * After a failure, `output` holds nothing of use, and may hold bytes that the workspace decoded before.
 */
unhuff_status unhuff_read_block(unhuff_stream *stream, unhuff_workspace *workspace, uint8_t *output);

/*
 * Passes over the block unchecked. The caller then moves the source to cursor.input_offset.
 * A checksum covers the sizes of all earlier blocks in its frame, so offsets are right if no last block is skipped.
 */
unhuff_status unhuff_skip_block(unhuff_stream *stream);

/* ---- A whole file in memory ---- */

/*
 * Checks the headers and gives the room that unhuff_decompress needs, without decoding.
 * In a file that is cut short it counts the whole blocks, and leaves the error to unhuff_decompress.
 */
unhuff_status unhuff_measure(const uint8_t *input, size_t input_size, uint64_t max_size, uint64_t *size,
                             unhuff_message *message);

/* Decodes to `output` and sets `size`. More than `capacity` bytes are UNHUFF_TOO_LARGE. */
unhuff_status unhuff_decompress(unhuff_workspace *workspace, const uint8_t *input, size_t input_size, uint8_t *output,
                                size_t capacity, size_t *size, unhuff_message *message);

#ifdef __cplusplus
}
#endif

#endif
