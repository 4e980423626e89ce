/*
 * Memory for one block, taken from the front of the workspace.
 *
 * A function that gets an `Arena *` returns things that live in it. One that gets an `Arena` by value has a copy, so
 * all that it takes is free again when it returns.
 */

#ifndef UNHUFF_ARENA_H
#define UNHUFF_ARENA_H

#include "bounds.h"

/* With this defined, AddressSanitizer guards each allocation as it does those of malloc. */
#ifdef UNHUFF_POISON_ARENA
#include <sanitizer/asan_interface.h>
#define GUARD_SIZE 64
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#define GUARD_SIZE 0
#endif

/* Enough for the largest element of any array. */
#define ALIGNMENT 8

/* Its free bytes. */
typedef Bytes Arena;

/* The contents are whatever was there before. */
static inline void *allocate(Arena *arena, size_t count, size_t element_size) {
  require(arena->trap, count <= arena->size / element_size);
  size_t size = count * element_size;
  size_t taken = divide_up(size, ALIGNMENT) * ALIGNMENT + GUARD_SIZE;
  uint8_t *start = slice(*arena, 0, taken).data;
  *arena = slice(*arena, taken, arena->size - taken);
  ASAN_POISON_MEMORY_REGION(start, taken);
  ASAN_UNPOISON_MEMORY_REGION(start, size);
  return start;
}

/* A new array of the type `Type`. `count` is evaluated twice. */
#define NEW(Type, arena, count) ((Type){allocate((arena), (count), sizeof *((Type *)0)->data), (count), (arena)->trap})

#endif
