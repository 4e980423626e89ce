import { Effort } from '../../kernel/constants.js';
import type { Level } from './format.js';

export const EFFORTS: Record<Level, Effort> = {
  fast: Effort.Fast,
  balanced: Effort.Balanced,
  compact: Effort.Compact,
  best: Effort.Best,
};

/** About how long compressing takes, in milliseconds for each MiB. */
export const HUFF_MS_PER_MIB: Record<Effort, number> = {
  [Effort.Fast]: 1,
  [Effort.Balanced]: 4,
  [Effort.Compact]: 8,
  [Effort.Best]: 32,
};

export const DEFLATE_MS_PER_MIB: Record<Effort, number> = {
  ...HUFF_MS_PER_MIB,
  [Effort.Compact]: 10,
  [Effort.Best]: 128,
};
