/* "Digits": values as format masks and numbers. */

#include "columns.h"

#define MAX_MASKS 256
#define MAX_DIGITS 16
/* Digit positions lie within this many bytes of the end. */
#define DIGIT_WINDOW 32
#define MAX_STRIDE 32
#define MAX_NUMBER_SIZE 7
#define TEN_TO_THE_MAX_DIGITS UINT64_C(10000000000000000)

typedef struct {
  Value text;
  /* Its digit positions from the last to the first, each as a distance from the end. */
  Bytes positions;
  /* Where spare digits go, and whether it takes any. */
  size_t first_position;
  bool can_grow;
  /* 10^scale, and the least number that has spare digits. */
  uint64_t scale_divisor, overflow;
} Mask;

typedef ARRAY_OF(Mask) Masks;

static inline bool is_digit(uint8_t byte) { return byte >= '0' && byte <= '9'; }

static uint64_t power_of_ten(size_t exponent) {
  uint64_t power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

uint64_t uh_number_of(Input value) {
  uint64_t number = 0, weight = 1;
  for (size_t back = 1; back <= smaller(value.size, DIGIT_WINDOW) && weight < TEN_TO_THE_MAX_DIGITS; back++) {
    uint8_t byte = AT(value, value.size - back);
    if (!is_digit(byte)) continue;
    number += weight * (uint64_t)(byte - '0');
    weight *= 10;
  }
  return number;
}

static Mask describe_mask(const Table *table, Value text, size_t scale, Arena *arena) {
  Input bytes = bytes_of(table, text);
  Output positions = output_to(NEW(Bytes, arena, MAX_DIGITS));
  Mask mask = {.text = text};
  for (size_t back = 1; back <= smaller(bytes.size, DIGIT_WINDOW) && room_in(&positions) > 0; back++) {
    uint8_t byte = AT(bytes, bytes.size - back);
    if (!is_digit(byte)) continue;
    append_byte(&positions, (uint8_t)back);
    mask.first_position = bytes.size - back;
    mask.can_grow = byte == '1';
  }
  require(bytes.trap, scale < MAX_DIGITS);
  mask.positions = slice(positions.bytes, 0, positions.used);
  mask.scale_divisor = power_of_ten(scale);
  mask.overflow = power_of_ten(positions.used);
  return mask;
}

static void add_predictions(const Table *table, size_t predictor, Source source, U64s numbers, Arena scratch) {
  if (predictor == PREDICT_DELTA) {
    for (size_t i = 0; i < numbers.size; i++) {
      AT(numbers, i) += uh_number_of(bytes_of(table, next_source_value(&source)));
    }
  } else {
    U32s same_key = uh_match_keys(table, source, &scratch);
    for (size_t i = 1; i < numbers.size; i++) {
      size_t earlier = AT(same_key, i);
      AT(numbers, i) += AT(numbers, (earlier > 0 ? earlier : i) - 1);
    }
  }
}

static void read_results(Table *table, U64s numbers, Arena scratch) {
  size_t predictor = read_option(table, PREDICT_DELTA);
  require(numbers.trap, predictor == PREDICT_NONE || predictor >= PREDICT_LOOKUP);
  Source source = {.row = 0};
  if (predictor != PREDICT_NONE) source = uh_read_source(table, numbers.size, &scratch);
  size_t stride = read_count(&table->head, MAX_STRIDE);
  uint64_t base = stride > 0 ? little_endian(uh_read_part(table, MAX_NUMBER_SIZE, &scratch)) : 0;
  uint64_t divisor = table->is_linked ? read_varint(&table->head) : 1;
  require(numbers.trap, divisor > 0);
  uh_read_numbers(table, MAX_NUMBER_SIZE, numbers, scratch);

  bool is_signed = stride > 0 || predictor != PREDICT_NONE;
  for (size_t i = 0; i < numbers.size; i++) {
    uint64_t number = divisor * (is_signed ? unzigzag(AT(numbers, i)) : AT(numbers, i));
    if (stride > 0) number += i < stride ? base : AT(numbers, i - stride);
    AT(numbers, i) = number;
  }
  if (predictor != PREDICT_NONE) add_predictions(table, predictor, source, numbers, scratch);
}

static inline void print(Output *pool, const Mask *mask, uint64_t result) {
  /* Division is slow, and most numbers need neither of these. */
  uint64_t number = mask->scale_divisor > 1 ? result / mask->scale_divisor : result;
  if (number >= TEN_TO_THE_MAX_DIGITS) number %= TEN_TO_THE_MAX_DIGITS;
  size_t spare = 0;
  for (uint64_t limit = mask->overflow; mask->can_grow && number >= limit; limit *= 10) spare++;

  /* The mask, with a gap for the spare digits. */
  size_t start = pool->used, first = mask->first_position;
  Input bytes = as_input(pool->bytes), positions = as_input(mask->positions);
  append(pool, bytes, mask->text.start, first);
  Bytes gap = extend(pool, spare);
  append(pool, bytes, mask->text.start + first, mask->text.size - first);

  Bytes value = slice(pool->bytes, start, pool->used - start);
  for (size_t i = 0; i < positions.size; i++, number /= 10) {
    AT(value, value.size - AT(positions, i)) = (uint8_t)('0' + number % 10);
  }
  for (; spare > 0; number /= 10) AT(gap, --spare) = (uint8_t)('0' + number % 10);
}

void uh_read_digits(Table *table, Values values, Arena scratch) {
  require(values.trap, values.size > 0);
  Values texts = NEW(Values, &scratch, smaller(values.size, MAX_MASKS));
  texts = uh_read_text(table, texts, scratch);
  Input choices = uh_read_part(table, values.size, &scratch);
  Input scales = uh_read_part(table, table->is_linked ? texts.size : 0, &scratch);
  Masks masks = NEW(Masks, &scratch, texts.size);
  for (size_t i = 0; i < masks.size; i++) {
    AT(masks, i) = describe_mask(table, AT(texts, i), table->is_linked ? AT(scales, i) : 0, &scratch);
  }

  size_t count = 0;
  for (size_t i = 0; i < values.size; i++) count += AT(masks, AT(choices, i)).positions.size > 0;
  U64s results = NEW(U64s, &scratch, count);
  read_results(table, results, scratch);

  Output pool = table->pool;
  for (size_t i = 0, used = 0; i < values.size; i++) {
    const Mask *mask = &AT(masks, AT(choices, i));
    size_t start = pool.used;
    print(&pool, mask, mask->positions.size > 0 ? AT(results, used++) : 0);
    AT(values, i) = value_since(&pool, start);
  }
  table->pool = pool;
}
