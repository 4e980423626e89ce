import { MAX_DISTANCES, MAX_RECORD_SIZE } from '../constants';
import { COUNTS_SIZE } from '../huffman/regions';
import { BUFFER_SIZE, NUMBERS_END, NUMBERS_START, VECTOR } from '../memory';

/** Holds a run of the sample, and the records before it. */
export const SAMPLE_PASS_SIZE: usize = 8 * MAX_RECORD_SIZE;

export const LAYOUT: usize = NUMBERS_START;
export const WIDENING: usize = LAYOUT + VECTOR;
export const NARROWING: usize = WIDENING + VECTOR;
export const RUN_STARTS: usize = LAYOUT + 4 * VECTOR;
export const LAG_COSTS: usize = RUN_STARTS + COUNTS_SIZE;
export const SAMPLE: usize = LAG_COSTS + COUNTS_SIZE;
export const PLANE_COUNTS: usize = SAMPLE + MAX_DISTANCES * SAMPLE_PASS_SIZE;
export const DIFFERENCES: usize = PLANE_COUNTS + MAX_RECORD_SIZE * COUNTS_SIZE;
export const SPARE_DIFFERENCES: usize = DIFFERENCES + BUFFER_SIZE;
export const RECORD_PLANES: usize = SPARE_DIFFERENCES + BUFFER_SIZE;

assert(RECORD_PLANES + 2 * BUFFER_SIZE <= NUMBERS_END);
