/*
 * Arrays that check their bounds, and the one way to refuse a payload.
 *
 * An array is any struct with `data`, `size` and `trap`. Code outside this file, input.h, output.h, bits.h and arena.h
 * reaches its elements only through AT and those files' functions. A failed check jumps to the trap, which
 * uh_decode_payload sets. Nothing leaks on the way, because all memory comes from an arena.
 */

#ifndef UNHUFF_BOUNDS_H
#define UNHUFF_BOUNDS_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
  jmp_buf target;
} Trap;

/* Each "must" of the specification is a call of this. */
static inline void require(Trap *trap, bool condition) {
  if (!condition) longjmp(trap->target, 1);
}

static inline size_t checked_index(Trap *trap, size_t index, size_t size) {
  require(trap, index < size);
  return index;
}

/* The element, to read or to assign. `array` is evaluated several times, and `index` once. */
#define AT(array, index) ((array).data[checked_index((array).trap, (index), (array).size)])

#define ARRAY_OF(type) \
  struct {             \
    type *data;        \
    size_t size;       \
    Trap *trap;        \
  }

typedef ARRAY_OF(const uint8_t) Input;
typedef ARRAY_OF(uint8_t) Bytes;
typedef ARRAY_OF(uint32_t) U32s;
typedef ARRAY_OF(uint64_t) U64s;

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static inline size_t divide_up(size_t a, size_t b) { return (a + b - 1) / b; }

static inline Input as_input(Bytes bytes) { return (Input){bytes.data, bytes.size, bytes.trap}; }

static inline Input input_slice(Input input, size_t start, size_t size) {
  require(input.trap, size <= input.size && start <= input.size - size);
  return (Input){input.data + start, size, input.trap};
}

static inline Bytes slice(Bytes bytes, size_t start, size_t size) {
  require(bytes.trap, size <= bytes.size && start <= bytes.size - size);
  return (Bytes){bytes.data + start, size, bytes.trap};
}

static inline void fill(Bytes bytes, uint8_t value) { memset(bytes.data, value, bytes.size); }

/* The two must have the same size, and may overlap. */
static inline void copy(Bytes to, Input from) {
  require(to.trap, to.size == from.size);
  memmove(to.data, from.data, from.size);
}

#endif
