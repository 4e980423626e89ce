import { Effort } from '../../kernel/constants.js';
import type { Level } from './format.js';

export const EFFORTS: Record<Level, Effort> = {
  fast: Effort.Fast,
  balanced: Effort.Balanced,
  compact: Effort.Compact,
  best: Effort.Best,
};

/** About how many times longer a byte takes to compress than at `fast`. */
export const COSTS: Record<Effort, number> = {
  [Effort.Fast]: 1,
  [Effort.Balanced]: 4,
  [Effort.Compact]: 6,
  [Effort.Best]: 32,
};

export const DEFLATE_COSTS: Record<Effort, number> = { ...COSTS, [Effort.Compact]: 10, [Effort.Best]: 128 };
