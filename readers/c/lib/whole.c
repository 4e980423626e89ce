/* A whole file in memory, as a stream over its bytes. */

#include "../unhuff.h"
#include "input.h"

/* The source is an Input. It is never asked for more than it has, so it needs no trap. */
static ptrdiff_t read_memory(void *source, uint8_t *to, size_t size) {
  Input *rest = source;
  size_t count = smaller(size, rest->size);
  if (count > 0) copy((Bytes){to, count, NULL}, take(rest, count));
  return (ptrdiff_t)count;
}

unhuff_status unhuff_measure(const uint8_t *input, size_t input_size, uint64_t max_size, uint64_t *size,
                             unhuff_message *message) {
  Input rest = {input, input_size, NULL};
  unhuff_stream stream = unhuff_open(read_memory, &rest, max_size);
  unhuff_status status = unhuff_read_header(&stream);
  while (status == UNHUFF_OK && stream.header.payload_size <= rest.size) {
    take(&rest, stream.header.payload_size);
    status = unhuff_skip_block(&stream);
    if (status == UNHUFF_OK) status = unhuff_read_header(&stream);
  }
  *size = stream.cursor.output_offset;
  *message = stream.message;
  return status == UNHUFF_END || status == UNHUFF_TRUNCATED_INPUT ? UNHUFF_OK : status;
}

unhuff_status unhuff_decompress(unhuff_workspace *workspace, const uint8_t *input, size_t input_size, uint8_t *output,
                                size_t capacity, size_t *size, unhuff_message *message) {
  /* Headers first, as in huffd: a file past the limit costs no decoding, and several faults give the same code. */
  uint64_t stated_size;
  *size = 0;
  unhuff_status status = unhuff_measure(input, input_size, capacity, &stated_size, message);
  if (status != UNHUFF_OK) return status;

  Input rest = {input, input_size, NULL};
  unhuff_stream stream = unhuff_open(read_memory, &rest, capacity);
  while (status == UNHUFF_OK && (status = unhuff_read_header(&stream)) == UNHUFF_OK) {
    size_t done = (size_t)stream.cursor.output_offset;
    status = unhuff_read_block(&stream, workspace, done == 0 ? output : output + done);
  }
  *message = stream.message;
  if (status != UNHUFF_END) return status;
  *size = (size_t)stream.cursor.output_offset;
  return UNHUFF_OK;
}
