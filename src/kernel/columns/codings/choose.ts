// Chooses a column's coding from a few excerpts of its values.

import { ColumnCoding } from '../../constants';
import { SAMPLE_LIST } from '../regions';
import { VALUE_SIZE } from '../values';
import { findEntries } from './dictionary';
import { maskCount, numberCount, parseNumbers } from './format-masks';
import { bitsBetween } from './numbers';

const EXCERPT_SIZE: u32 = 8;
const MAX_EXCERPTS: u32 = 6;
const MAX_SHAPES: u32 = 24;

export function chooseCoding(list: usize, count: u32): ColumnCoding {
  const excerpts = min(count / EXCERPT_SIZE, MAX_EXCERPTS);
  const sampled = excerpts * EXCERPT_SIZE;
  for (let excerpt: u32 = 0; excerpt < excerpts; excerpt++) {
    const from = list + ((excerpt * (count - EXCERPT_SIZE)) / (excerpts - 1)) * VALUE_SIZE;
    memory.copy(SAMPLE_LIST + excerpt * EXCERPT_SIZE * VALUE_SIZE, from, EXCERPT_SIZE * VALUE_SIZE);
  }
  const distinct = findEntries(SAMPLE_LIST, sampled);
  if (distinct <= 2 || !parseNumbers(SAMPLE_LIST, sampled, MAX_SHAPES)) return ColumnCoding.Dictionary;
  if (numberCount * 4 < sampled || (maskCount > 3 && maskCount * 3 > distinct)) return ColumnCoding.Dictionary;

  // Differences pay if neighbours are nearer to each other than to the values half a column away.
  let nearBits: u32 = 0;
  let farBits: u32 = 0;
  for (let index: u32 = 1; index < numberCount; index++) {
    if (index % EXCERPT_SIZE === 0) continue;
    nearBits += bitsBetween(index, index - 1);
    farBits += bitsBetween(index, (index + numberCount / 2) % numberCount);
  }
  const isSmooth = nearBits + numberCount * 2 < farBits && (distinct * 8 > sampled || nearBits < numberCount);
  const hasFewDistinct = distinct * 2 <= sampled || (distinct * 4 <= sampled * 3 && maskCount > 1);
  return hasFewDistinct && !isSmooth ? ColumnCoding.Dictionary : ColumnCoding.Digits;
}
