// Chooses a column's coding from a few excerpts of its values.

import { ColumnCoding } from '../../constants';
import { SAMPLE_LIST } from '../regions';
import { VALUE_SIZE } from '../values';
import { findEntries } from './dictionary';
import { parseNumbers } from './format-masks';
import { bitsBetween } from './numbers';

const EXCERPT_SIZE: u32 = 8;
const MAX_EXCERPTS: u32 = 6;
const MAX_SHAPES: u32 = 24;
/** A column with this many distinct values, or this many format masks, has too few for either to matter. */
const FEW_DISTINCT: u32 = 2;
const FEW_MASKS: u32 = 3;
/** Digits need a number in at least one value of so many, and so many distinct values for each format mask. */
const MAX_VALUES_PER_NUMBER: u32 = 4;
const MIN_DISTINCT_PER_MASK: u32 = 3;
/** Delta coding must save this many bits a number, and is doubted if each distinct value repeats this often. */
const MIN_BITS_SAVED: u32 = 2;
const MAX_REPEATS_FOR_DELTAS: u32 = 8;
/** A dictionary wins up to this share of distinct values, or up to the second if there are several format masks. */
const DICTIONARY_SHARE: f32 = 0.5;
const DICTIONARY_SHARE_WITH_MASKS: f32 = 0.75;

export function chooseCoding(list: usize, count: u32): ColumnCoding {
  const excerpts = min(count / EXCERPT_SIZE, MAX_EXCERPTS);
  const sampled = excerpts * EXCERPT_SIZE;
  for (let excerpt: u32 = 0; excerpt < excerpts; excerpt++) {
    const from = list + ((excerpt * (count - EXCERPT_SIZE)) / (excerpts - 1)) * VALUE_SIZE;
    memory.copy(SAMPLE_LIST + excerpt * EXCERPT_SIZE * VALUE_SIZE, from, EXCERPT_SIZE * VALUE_SIZE);
  }
  const distinct = findEntries(SAMPLE_LIST, sampled);
  const parsed = distinct > FEW_DISTINCT ? parseNumbers(SAMPLE_LIST, sampled, MAX_SHAPES) : null;
  if (!parsed) return ColumnCoding.Dictionary;
  const numberCount = parsed.numberCount;
  const hasManyMasks = parsed.maskCount > FEW_MASKS && parsed.maskCount * MIN_DISTINCT_PER_MASK > distinct;
  if (numberCount * MAX_VALUES_PER_NUMBER < sampled || hasManyMasks) return ColumnCoding.Dictionary;

  // Differences pay if neighbours are nearer to each other than to the values half a column away.
  let nearBits: u32 = 0;
  let farBits: u32 = 0;
  for (let index: u32 = 1; index < numberCount; index++) {
    if (index % EXCERPT_SIZE === 0) continue;
    nearBits += bitsBetween(index, index - 1);
    farBits += bitsBetween(index, (index + numberCount / 2) % numberCount);
  }
  const isVaried = distinct * MAX_REPEATS_FOR_DELTAS > sampled || nearBits < numberCount;
  const isSmooth = nearBits + numberCount * MIN_BITS_SAVED < farBits && isVaried;
  const maxShare = parsed.maskCount > 1 ? DICTIONARY_SHARE_WITH_MASKS : DICTIONARY_SHARE;
  const hasFewDistinct = <f32>distinct <= maxShare * <f32>sampled;
  return hasFewDistinct && !isSmooth ? ColumnCoding.Dictionary : ColumnCoding.Digits;
}
