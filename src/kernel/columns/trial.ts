// Chooses a block's syntax. The vote's guess stands for JSON, XML and tables of short fields, where it is seldom wrong.
// Lines of words can be read in several ways, and no single sign tells which is best. So those ways are tried on a sample,
// and priced.

import { KIB, Tokenizer } from '../constants';
import { priceOf } from './price';
import { Table } from './table';
import { Syntax, syntaxOf, tokenize, tokenizerOf } from './tokenizers/syntax';
import { findLineEnd, isText, voteOnSyntax } from './tokenizers/vote';

/** A smaller block gives too small a sample. */
const MIN_SIZE: u32 = 64 * KIB;
/** Prices are rough, so a rival must leave no more than this share of the guess's. */
const CLEAR_LEAD: f32 = 0.75;
/** A table's fields are mostly shorter than this. Longer ones are more often the sentences of a log with commas in it. */
const BYTES_PER_SHORT_FIELD: u32 = 20;
/** Prose is priced above this share of its size in any syntax. */
const MAX_PRICE: f32 = 0.2;
const EXCERPT_SIZE: u32 = 8 * KIB;

function isInDoubt(start: usize, guess: Syntax): bool {
  const tokenizer = tokenizerOf(guess);
  if (tokenizer === Tokenizer.None) return isText(start, start + EXCERPT_SIZE);
  if (tokenizer !== Tokenizer.Delimited)
    return tokenizer === Tokenizer.FreeText || tokenizer === Tokenizer.Pairs || tokenizer === Tokenizer.Outline;
  return tokenize(start, start, start + EXCERPT_SIZE, guess) * BYTES_PER_SHORT_FIELD < EXCERPT_SIZE;
}

/** With `mustTry`, text in which the vote finds nothing is tried too. */
export function chooseSyntax(table: Table, mustTry: bool): Syntax {
  const guess = voteOnSyntax(table.start, table.start + table.size);
  const middle = table.start + table.size / 2;
  if (table.size < MIN_SIZE || (guess === Tokenizer.None && !mustTry) || !isInDoubt(middle, guess)) return guess;

  const lineEnd = findLineEnd(middle, middle + EXCERPT_SIZE);
  let best = guess;
  let toBeat = guess === Tokenizer.None ? <f32>table.size * MAX_PRICE : CLEAR_LEAD * priceOf(table, guess, lineEnd);
  // The rivals are the tokenizers that can read any lines of words. The others need marks that the vote would have seen.
  for (let tokenizer = Tokenizer.FreeText; tokenizer <= Tokenizer.Pairs; tokenizer++) {
    const rival = syntaxOf(tokenizer, lineEnd);
    const price = rival === guess ? toBeat : priceOf(table, rival, lineEnd);
    if (price >= toBeat) continue;
    best = rival;
    toBeat = price;
  }
  return best;
}
