/*
 * Decodes many inputs in one process, and prints a line for each. It is built with the sanitizers.
 *
 * An input is five u32 and its bytes: their count, a limit or size, whether they are a bare payload, its kind and its
 * checksum. A file's line is its status, the hash of its bytes, its status as a stream and the message, between tabs.
 */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../readers/c/lib/block.h"
#include "../../readers/c/lib/xxh64.h"

typedef struct {
  uint32_t length, size, is_payload, kind, checksum;
} Request;

typedef struct {
  const uint8_t *data;
  size_t left;
} Source;

/* It gives few bytes at a time, as a socket may. */
static ptrdiff_t trickle(void *context, uint8_t *to, size_t size) {
  Source *source = context;
  size_t count = smaller(smaller(size, source->left), source->left % 5 * 100 + 1);
  memcpy(to, source->data, count);
  source->data += count;
  source->left -= count;
  return (ptrdiff_t)count;
}

/* Aborts if a block differs from `expected`, which may be NULL. */
static unhuff_status as_stream(unhuff_workspace *workspace, Source source, uint64_t limit, const uint8_t *expected) {
  unhuff_stream stream = unhuff_open(trickle, &source, limit);
  unhuff_status status = UNHUFF_OK;
  while (status == UNHUFF_OK && (status = unhuff_read_header(&stream)) == UNHUFF_OK) {
    size_t start = (size_t)stream.cursor.output_offset, size = stream.header.size;
    uint8_t *block = malloc(size);
    status = unhuff_read_block(&stream, workspace, block);
    if (status == UNHUFF_OK && expected != NULL && memcmp(block, expected + start, size) != 0) abort();
    free(block);
  }
  return status == UNHUFF_END ? UNHUFF_OK : status;
}

static void judge_file(unhuff_workspace *workspace, Request request, const uint8_t *file) {
  unhuff_message message;
  uint64_t room;
  size_t size = 0;
  unhuff_status status = unhuff_measure(file, request.length, request.size, &room, &message);
  /* An odd address, so that UndefinedBehaviorSanitizer sees any access that needs alignment. */
  uint8_t *memory = malloc(room + 1), *output = memory + 1;
  if (status == UNHUFF_OK) status = unhuff_decompress(workspace, file, request.length, output, room, &size, &message);
  unhuff_status streamed =
      as_stream(workspace, (Source){file, request.length}, request.size, status == UNHUFF_OK ? output : NULL);
  printf("%s\t%" PRIu32 "\t%s\t%s\n", unhuff_status_name(status), (uint32_t)uh_xxh64((Input){output, size, NULL}, 0),
         unhuff_status_name(streamed), status == UNHUFF_OK ? "" : message.text);
  free(memory);
}

static void judge_payload(unhuff_workspace *workspace, Request request, const uint8_t *payload) {
  unhuff_header header = {.size = request.size, .payload_size = request.length, .checksum = request.checksum};
  header.kind = (uint8_t)request.kind;
  header.is_last = true;
  uint8_t *output = malloc(request.size);
  Verdict verdict = uh_decode_payload(workspace, &header, 0, payload, output);
  puts(verdict == BLOCK_INTACT ? "intact" : verdict == BLOCK_MALFORMED ? "malformed" : "wrong checksum");
  free(output);
}

int main(void) {
  unhuff_workspace *workspace = unhuff_workspace_new();
  Request request;
  while (fread(&request, sizeof request, 1, stdin) == 1) {
    uint8_t *bytes = malloc(request.length);
    if (fread(bytes, 1, request.length, stdin) != request.length) abort();
    (request.is_payload ? judge_payload : judge_file)(workspace, request, bytes);
    free(bytes);
  }
  unhuff_workspace_free(workspace);
  return 0;
}
