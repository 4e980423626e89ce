/* "Block": from a payload to verified bytes. This is where pointers become checked arrays. */

#ifndef UNHUFF_BLOCK_H
#define UNHUFF_BLOCK_H

#include "../unhuff.h"

typedef enum { BLOCK_INTACT, BLOCK_MALFORMED, BLOCK_WRONG_CHECKSUM } Verdict;

/* Room in the workspace for a payload of up to UNHUFF_MAX_BLOCK_SIZE bytes. */
uint8_t *uh_payload_buffer(unhuff_workspace *workspace);

/* `position` is the sum of the sizes of the frame's earlier blocks. */
Verdict uh_decode_payload(unhuff_workspace *workspace, const unhuff_header *header, uint64_t position,
                          const uint8_t *payload, uint8_t *output);

#endif
