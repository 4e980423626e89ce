// A way to read a text: a tokenizer, and the bytes that it must be told.

import { Tokenizer } from '../../constants';
import { firstRow, tokenizeDelimited } from './delimited';
import { tokenizeFastq } from './fastq';
import { tokenizeFreeText } from './free-text';
import { afterName, tokenizeJson } from './json';
import { labelByKeys } from './keyed';
import { tokenizeOutline, tokenizePairs } from './pairs';
import { tokenizeXml } from './xml';

/** A `Tokenizer`, with a byte above it for the line end and another for the separator. */
export type Syntax = u32;

export function syntaxOf(tokenizer: Tokenizer, lineEnd: u32 = 0, separator: u32 = 0): Syntax {
  assert((tokenizer | lineEnd | separator) >> 8 === 0);
  return tokenizer | (lineEnd << 8) | (separator << 16);
}

export function tokenizerOf(syntax: Syntax): Tokenizer {
  return syntax & 0xff;
}

/** Finds the text's fields, and returns their count. */
export function tokenize(base: usize, start: usize, end: usize, syntax: Syntax): u32 {
  const lineEnd = (syntax >> 8) & 0xff;
  switch (tokenizerOf(syntax)) {
    case Tokenizer.Fastq:
      return tokenizeFastq(base, start, end);
    case Tokenizer.Json:
      return tokenizeJson(base, afterName(start, end), end);
    case Tokenizer.KeyedJson:
      return labelByKeys(base, tokenizeJson(base, afterName(start, end), end));
    case Tokenizer.Xml:
      return tokenizeXml(base, start, end);
    case Tokenizer.Delimited:
      return tokenizeDelimited(base, firstRow(start, end, lineEnd), end, syntax >> 16, lineEnd);
    case Tokenizer.FreeText:
      return tokenizeFreeText(base, start, end, lineEnd);
    case Tokenizer.Pairs:
      return tokenizePairs(base, start, end, lineEnd);
    case Tokenizer.Outline:
      return tokenizeOutline(base, start, end);
    default:
      return 0;
  }
}
