// The texts and attribute values of XML, labelled by the markup before them.

import { before, countOfByte, maskOfByte, maskOfEither, STRETCH } from '../bitmasks';
import { MAX_VALUES } from '../regions';
import { splat } from '../values';
import { addField, Character, fold, labelOf, lastBytes } from './fields';

const LESS: u32 = 0x3c;
const GREATER: u32 = 0x3e;
const BYTES_PER_TAG: usize = 256;

export function isXml(start: usize, end: usize): bool {
  const opened = <i32>countOfByte(start, end, splat(LESS));
  return <usize>opened * BYTES_PER_TAG > end - start && abs(opened - <i32>countOfByte(start, end, splat(GREATER))) <= 2;
}

/** Returns the count of fields. */
export function tokenizeXml(base: usize, start: usize, end: usize): u32 {
  let count: u32 = 0;
  /** After the last two marks, and the last one's byte. */
  let markup = start;
  let field = start;
  let last: u32 = 0;
  let isInTag = false;
  for (let stretch = start; stretch < end && count < MAX_VALUES; stretch += STRETCH) {
    const brackets = inline.always(maskOfEither(stretch, splat(LESS), splat(GREATER)));
    let marks = (brackets | inline.always(maskOfByte(stretch, splat(Character.Quote)))) & before(end, stretch);
    for (; marks !== 0; marks &= marks - 1) {
      const at = stretch + <usize>ctz(marks);
      const mark: u32 = load<u8>(at);
      if (mark === Character.Quote && !isInTag) continue;
      const endsAttribute = mark === Character.Quote && last === Character.Quote;
      if (endsAttribute || (mark === LESS && at > field && load<u8>(field) > <u8>Character.Space)) {
        count = addField(count, field - base, at - field, labelOf(fold(lastBytes(markup, field))));
      }
      isInTag = mark !== GREATER;
      last = endsAttribute ? 0 : mark;
      markup = field;
      field = at + 1;
    }
  }
  return count;
}
