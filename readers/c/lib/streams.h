/* "Streams" and "Sections": bytes within a payload. */

#ifndef UNHUFF_STREAMS_H
#define UNHUFF_STREAMS_H

#include "arena.h"

/* Decodes the payload's next stream to the start of `room`, which it must fit, and returns its bytes. */
Input uh_read_stream(Input *payload, Bytes room, Arena scratch);

/* Decodes the payload's next section, which must fill `output`. */
void uh_read_section(Input *payload, Bytes output, Arena scratch);

#endif
