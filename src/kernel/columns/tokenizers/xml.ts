// The texts and attribute values of XML, labelled by the markup before them.

import { VECTOR } from '../../memory';
import { before, countOfByte, maskOfByte, maskOfEither, STRETCH } from '../bitmasks';
import { LABEL_BITS, MAX_VALUES } from '../regions';
import { firstBytes, splat, valueBase } from '../values';
import { addField, Character, hashOf } from './fields';

const LESS: u32 = 0x3c;
const GREATER: u32 = 0x3e;
const BYTES_PER_TAG: usize = 256;

export function isXml(start: usize, end: usize): bool {
  const opened = <i32>countOfByte(start, end, splat(LESS));
  return <usize>opened * BYTES_PER_TAG > end - start && abs(opened - <i32>countOfByte(start, end, splat(GREATER))) <= 2;
}

/** Returns the count of fields. */
export function tokenizeXml(start: usize, end: usize): u32 {
  let count: u32 = 0;
  /** Behind the last two marks, and the last one's byte. */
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
        const name = v128.andnot(v128.load(field - VECTOR), firstBytes(VECTOR - min(field - markup, VECTOR)));
        count = addField(count, field - valueBase, at - field, <u32>(hashOf(name) >> (64 - LABEL_BITS)));
      }
      isInTag = mark !== GREATER;
      last = endsAttribute ? 0 : mark;
      markup = field;
      field = at + 1;
    }
  }
  return count;
}
