/* XXH64, as "Checksum" states it. */

#ifndef UNHUFF_XXH64_H
#define UNHUFF_XXH64_H

#include "bounds.h"

uint64_t uh_xxh64(Input input, uint64_t seed);

#endif
