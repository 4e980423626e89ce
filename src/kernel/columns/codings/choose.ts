// Chooses a column's coding from a few runs of its values.

import { ColumnCoding } from '../../constants';
import { SAMPLE_LIST } from '../regions';
import { VALUE_SIZE } from '../values';
import { findWords } from './dictionary';
import { bitsBetween } from './numbers';
import { numberCount, pictureCount, readNumbers } from './pictures';

const RUN: u32 = 8;
const MAX_RUNS: u32 = 6;
const MAX_SHAPES: u32 = 24;

export function chooseCoding(list: usize, count: u32): ColumnCoding {
  const runs = min(count / RUN, MAX_RUNS);
  const sampled = runs * RUN;
  for (let run: u32 = 0; run < runs; run++) {
    const from = list + ((run * (count - RUN)) / (runs - 1)) * VALUE_SIZE;
    memory.copy(SAMPLE_LIST + run * RUN * VALUE_SIZE, from, RUN * VALUE_SIZE);
  }
  const words = findWords(SAMPLE_LIST, sampled);
  if (words <= 2 || !readNumbers(SAMPLE_LIST, sampled, MAX_SHAPES)) return ColumnCoding.Dictionary;
  if (numberCount * 4 < sampled || (pictureCount > 3 && pictureCount * 3 > words)) return ColumnCoding.Dictionary;

  // Differences pay if neighbours are nearer to each other than to the values half a column away.
  let nearBits: u32 = 0;
  let farBits: u32 = 0;
  for (let index: u32 = 1; index < numberCount; index++) {
    if (index % RUN === 0) continue;
    nearBits += bitsBetween(index, index - 1);
    farBits += bitsBetween(index, (index + numberCount / 2) % numberCount);
  }
  const isSmooth = nearBits + numberCount * 2 < farBits && (words * 8 > sampled || nearBits < numberCount);
  const hasFewWords = words * 2 <= sampled || (words * 4 <= sampled * 3 && pictureCount > 1);
  return hasFewWords && !isSmooth ? ColumnCoding.Dictionary : ColumnCoding.Digits;
}
