// Named values. In logfmt, Prometheus's labels and the like, a line is words, and `name=value` is labelled by its name. Any
// other word is labelled by how far it is from the last name or the line's start. In an outline, such as YAML or mail
// headers, a line is `name: value`, labelled by its name and indentation.

import { before, countOfByte, findByte, maskOfByte, maskOfEither, STRETCH } from '../bitmasks';
import { MAX_VALUES } from '../regions';
import { splat } from '../values';
import { addField, Character, hashOf, labelOf, lastBytes } from './fields';

/** The later words of a free text share a column. */
const MAX_WORD_INDEX: u64 = 12;

/** By its length and its last bytes. */
function hashOfName(start: usize, end: usize): u64 {
  return hashOf(lastBytes(start, end)) + (end - start);
}

/** Returns the count of fields. */
export function tokenizePairs(base: usize, start: usize, end: usize, lineEnd: u32): u32 {
  let count: u32 = 0;
  let word = start;
  let name: u64 = 0;
  let wordIndex: u64 = 0;
  let isNamed = false;
  let isQuoted = false;
  for (let stretch = start; stretch < end && count < MAX_VALUES; stretch += STRETCH) {
    let marks = inline.always(maskOfEither(stretch, splat(Character.Space), splat(lineEnd)));
    marks |= inline.always(maskOfEither(stretch, splat(Character.Equals), splat(Character.Quote)));
    marks |= inline.always(maskOfEither(stretch, splat(Character.Comma), splat(Character.Tab)));
    marks |= inline.always(maskOfByte(stretch, splat(Character.OpenBrace)));
    for (marks &= before(end, stretch); marks !== 0; marks &= marks - 1) {
      const at = stretch + <usize>ctz(marks);
      const mark: u32 = load<u8>(at);
      if (mark === Character.Quote) {
        isQuoted = at === word || (isQuoted && load<u8>(at - 1) === Character.Backslash);
      } else if (mark === Character.Equals) {
        if (isQuoted || isNamed) continue;
        name = inline.always(hashOfName(word, at));
        wordIndex = 0;
        isNamed = true;
        word = at + 1;
      } else if (mark === lineEnd || !isQuoted) {
        const wordEnd = at - <usize>(at > word && load<u8>(at - 1) === Character.Return);
        if (wordEnd > word || isNamed) {
          count = addField(count, word - base, wordEnd - word, labelOf(name + wordIndex));
          wordIndex = min(wordIndex + 1, MAX_WORD_INDEX);
        }
        if (mark === lineEnd) name = wordIndex = 0;
        isNamed = isQuoted = false;
        word = at + 1;
      }
    }
  }
  return count;
}

function skipIndentation(start: usize, end: usize): usize {
  let at = start;
  while (at < end && (load<u8>(at) === Character.Space || load<u8>(at) === Character.Hyphen)) at++;
  return at;
}

/** The colon after the name that starts here, or else the line's end. A name has no space. */
function endOfName(name: usize, lineEnd: usize): usize {
  const space = findByte(name, lineEnd, splat(Character.Space));
  return space > name && load<u8>(space - 1) === Character.Colon ? space - 1 : lineEnd;
}

/** Whether most lines start with a name. */
export function isOutline(start: usize, end: usize): bool {
  let named: u32 = 0;
  for (let at = start; at < end; ) {
    const lineEnd = findByte(at, end, splat(Character.LineFeed));
    named += <u32>(endOfName(skipIndentation(at, lineEnd), lineEnd) < lineEnd);
    at = lineEnd + 1;
  }
  return named * 2 > countOfByte(start, end, splat(Character.LineFeed)) + 4;
}

/** Returns the count of fields. A line with no value, such as a section's name, is a field of its indentation. */
export function tokenizeOutline(base: usize, start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let at = start; at < end && count < MAX_VALUES; ) {
    const lineFeed = findByte(at, end, splat(Character.LineFeed));
    const lineEnd = lineFeed - <usize>(lineFeed > at && load<u8>(lineFeed - 1) === Character.Return);
    const name = skipIndentation(at, lineEnd);
    const colon = endOfName(name, lineEnd);
    const hasValue = colon + 2 < lineEnd;
    const field = hasValue ? colon + 2 : name;
    const hash = hasValue ? hashOfName(at, colon) : name - at;
    if (field < lineEnd) count = addField(count, field - base, lineEnd - field, labelOf(hash));
    at = lineFeed + 1;
  }
  return count;
}
