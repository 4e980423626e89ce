/* "Indexes": which entry each item is. */

#include "columns.h"

U32s uh_match_keys(const Table *table, Source source, Arena *arena) {
  U32s items = NEW(U32s, arena, source.advances.size);
  Arena scratch = *arena;
  U32s last_by_key = NEW(U32s, &scratch, KEY_COUNT);
  /* Only the keys that occur are cleared, or a block of many short columns would take long. */
  for (size_t i = 0; i < items.size; i++) {
    Value value = next_source_value(&source);
    uint32_t key = value.index > 0 ? value.index : (uint32_t)(uh_number_of(bytes_of(table, value)) % KEY_COUNT);
    AT(items, i) = key;
    AT(last_by_key, key) = 0;
  }
  for (size_t i = 0; i < items.size; i++) {
    uint32_t key = AT(items, i);
    AT(items, i) = AT(last_by_key, key);
    AT(last_by_key, key) = (uint32_t)i + 1;
  }
  return items;
}

/* The indexes that are not predicted, with each 0 resolved to the entry that it names. */
static U64s read_stored(Table *table, size_t count, size_t entry_count, Arena *arena) {
  U64s stored = NEW(U64s, arena, count);
  size_t width = uh_read_numbers(table, 2, stored, *arena), named = 0;
  for (size_t i = 0; i < count; i++) {
    uint64_t index = AT(stored, i);
    named += index == 0;
    if (index == 0) index = width == 0 ? 1 : named;
    require(stored.trap, index <= entry_count);
    AT(stored, i) = index;
  }
  require(stored.trap, entry_count == (width == 0 ? 1 : named));
  return stored;
}

/* In the three predictors, an item with nothing to follow is refused by the bounds of `indexes`, or as index 0. */

static void predict_previous(Input flags, U64s stored, U32s indexes) {
  for (size_t i = 0, used = 0; i < indexes.size; i++) {
    AT(indexes, i) = flag_at(flags, i) ? (uint32_t)AT(stored, used++) : AT(indexes, i - 1);
  }
}

static void predict_successor(Input flags, U64s stored, size_t entry_count, U32s indexes, Arena scratch) {
  U32s successors = NEW(U32s, &scratch, entry_count + 1);
  for (size_t key = 0; key <= entry_count; key++) AT(successors, key) = 0;
  uint32_t index = 0;
  for (size_t i = 0, used = 0; i < indexes.size; i++) {
    if (flag_at(flags, i)) AT(successors, index) = (uint32_t)AT(stored, used++);
    index = AT(successors, index);
    require(indexes.trap, index > 0);
    AT(indexes, i) = index;
  }
}

static void predict_lookup(Input flags, U64s stored, U32s same_key, U32s indexes) {
  for (size_t i = 0, used = 0; i < indexes.size; i++) {
    AT(indexes, i) = flag_at(flags, i) ? (uint32_t)AT(stored, used++) : AT(indexes, (size_t)AT(same_key, i) - 1);
  }
}

void uh_read_indexes(Table *table, size_t entry_count, U32s indexes, Arena scratch) {
  size_t count = indexes.size, predictor = read_option(table, PREDICT_LOOKUP);
  if (predictor == PREDICT_NONE) {
    U64s all = read_stored(table, count, entry_count, &scratch);
    for (size_t i = 0; i < count; i++) AT(indexes, i) = (uint32_t)AT(all, i);
    return;
  }
  U32s same_key = {NULL, 0, indexes.trap};
  if (predictor == PREDICT_LOOKUP) same_key = uh_match_keys(table, uh_read_source(table, count, &scratch), &scratch);
  Input flags = uh_read_flags(table, count, &scratch);
  U64s stored = read_stored(table, uh_count_flags(flags, count), entry_count, &scratch);
  if (predictor == PREDICT_PREVIOUS) predict_previous(flags, stored, indexes);
  if (predictor == PREDICT_SUCCESSOR) predict_successor(flags, stored, entry_count, indexes, scratch);
  if (predictor == PREDICT_LOOKUP) predict_lookup(flags, stored, same_key, indexes);
}
