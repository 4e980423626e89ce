/*
 * The entry for libFuzzer.
 *
 * An input that starts like a .huff file is read as one. A failed block is skipped, so no checksum keeps the fuzzer
 * from the blocks after it. Any other input is a kind, a u24 size and a payload, whose length can then change freely.
 */

#include <stdlib.h>
#include <string.h>

#include "../../readers/c/lib/block.h"

/* Larger outputs would only take time. */
#define MAX_SIZE (2 * UNHUFF_MAX_BLOCK_SIZE)
#define KIND_COUNT 10

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
  const uint8_t *data;
  size_t size, at;
} Source;

static ptrdiff_t read_source(void *context, uint8_t *to, size_t size) {
  Source *source = context;
  if (source->at >= source->size) return 0;
  if (size > source->size - source->at) size = source->size - source->at;
  memcpy(to, source->data + source->at, size);
  source->at += size;
  return (ptrdiff_t)size;
}

/* Outputs have their exact size, so that AddressSanitizer sees a write past one. */
static unhuff_status read_blocks(unhuff_workspace *workspace, Source source) {
  unhuff_stream stream = unhuff_open(read_source, &source, MAX_SIZE);
  unhuff_status status, first_failure = UNHUFF_OK;
  while ((status = unhuff_read_header(&stream)) == UNHUFF_OK) {
    uint8_t *output = malloc(stream.header.size);
    status = unhuff_read_block(&stream, workspace, output);
    free(output);
    if (first_failure == UNHUFF_OK) first_failure = status;
    if (status == UNHUFF_CORRUPT_INPUT) status = unhuff_skip_block(&stream);
    if (status != UNHUFF_OK) break;
  }
  return first_failure == UNHUFF_OK ? status : first_failure;
}

static void try_file(unhuff_workspace *workspace, const uint8_t *data, size_t size) {
  unhuff_message message;
  uint64_t room;
  size_t used;
  unhuff_status status = unhuff_measure(data, size, MAX_SIZE, &room, &message);
  if (status == UNHUFF_OK) {
    uint8_t *output = malloc(room);
    status = unhuff_decompress(workspace, data, size, output, room, &used, &message);
    free(output);
    if (status == UNHUFF_OK && used != room) abort();
  }
  if ((status == UNHUFF_OK) != (read_blocks(workspace, (Source){data, size, 0}) == UNHUFF_END)) abort();
}

static void try_payload(unhuff_workspace *workspace, const uint8_t *data, size_t size) {
  unhuff_header header = {.kind = data[0] % KIND_COUNT, .payload_size = (uint32_t)size - 4};
  header.size = (data[1] | (uint32_t)data[2] << 8 | (uint32_t)data[3] << 16) % (UNHUFF_MAX_BLOCK_SIZE + 1);
  uint8_t *output = malloc(header.size);
  uh_decode_payload(workspace, &header, 0, data + 4, output);
  free(output);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static unhuff_workspace *workspace;
  if (workspace == NULL) workspace = unhuff_workspace_new();
  if (size < 4 || data[0] >= 0x80) {
    try_file(workspace, data, size);
  } else {
    try_payload(workspace, data, size);
  }
  return 0;
}
