/* "The template": the text between the values, and their order. */

#include "columns.h"

typedef struct {
  /* The placeholders to fill by prediction before it. */
  size_t repeats;
  size_t column;
  /* Its literal among the template's bytes. */
  size_t literal_start, literal_size;
} Step;

/* A column while the template is filled. */
typedef struct {
  Values values;
  size_t used;
  /* The step that last followed it. Column 0 means none. */
  Step prediction;
} Slot;

typedef ARRAY_OF(Slot) Slots;

/* Reads the step at `*at`, and moves past it. */
static inline Step read_step(const Table *table, Input steps, size_t *at) {
  Input rest = input_slice(steps, *at, steps.size - *at);
  Step step;
  step.repeats = read_varint(&rest);
  step.column = table->is_linked ? read_varint(&rest) : read_u8(&rest);
  step.literal_size = read_varint(&rest);
  step.literal_start = steps.size - rest.size;
  take(&rest, step.literal_size);
  *at = steps.size - rest.size;
  return step;
}

Template uh_read_template(Table *table, size_t max_lines, Arena *arena) {
  Template template;
  template.steps = uh_read_part(table, read_count(&table->head, table->size), arena);
  size_t line_count = read_option(table, max_lines), entry_count = 0;

  template.line_starts = NEW(U32s, arena, line_count > 0 ? MAX_ENTRIES : 1);
  for (size_t at = 0; at < template.steps.size; entry_count++) {
    AT(template.line_starts, entry_count) = (uint32_t)at;
    while (read_step(table, template.steps, &at).column != 0) continue;
  }
  template.line_starts.size = entry_count;

  template.indexes = NEW(U32s, arena, line_count > 0 ? line_count : 1);
  if (line_count > 0) {
    uh_read_indexes(table, entry_count, template.indexes, *arena);
  } else {
    AT(template.indexes, 0) = 1;
  }
  return template;
}

/*
 * Fills `count` placeholders after column `last`, and returns the column of the final one. Column 0 has no values, so
 * a missing prediction is refused. Each placeholder uses a value up, which bounds the time.
 */
static inline size_t fill_placeholders(Output *text, Slots slots, Input steps, Input pool, size_t last, size_t count) {
  for (; count > 0; count--) {
    Step step = AT(slots, last).prediction;
    last = step.column;
    Slot *slot = &AT(slots, last);
    Value value = AT(slot->values, slot->used++);
    append(text, steps, step.literal_start, step.literal_size);
    append(text, pool, value.start, value.size);
  }
  return last;
}

void uh_fill_template(const Table *table, Template template, Bytes text, Arena scratch) {
  Slots slots = NEW(Slots, &scratch, table->columns.size);
  for (size_t i = 0; i < slots.size; i++) AT(slots, i) = (Slot){.values = AT(table->columns, i)};
  /* With bytes to spare after it, even the last literal is copied as one chunk. */
  Bytes padded = NEW(Bytes, &scratch, template.steps.size + CHUNK_SIZE);
  copy(slice(padded, 0, template.steps.size), template.steps);
  Input literals = as_input(padded), pool = as_input(table->pool.bytes);

  Output output = output_to(text);
  for (size_t line = 0; line < template.indexes.size; line++) {
    size_t at = AT(template.line_starts, AT(template.indexes, line) - 1);
    /* A step's own placeholder is filled together with the repeats that start the next step. */
    for (size_t last = 0, pending = 0;; pending = 1) {
      Step step = read_step(table, template.steps, &at);
      last = fill_placeholders(&output, slots, literals, pool, last, pending + step.repeats);
      if (step.column == 0) {
        append(&output, literals, step.literal_start, step.literal_size);
        break;
      }
      AT(slots, last).prediction = step;
    }
  }
  require_full(&output);
  for (size_t i = 0; i < slots.size; i++) require(text.trap, AT(slots, i).used == AT(slots, i).values.size);
}
