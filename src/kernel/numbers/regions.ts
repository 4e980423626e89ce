import { MAX_RECORD_SIZE, MAX_STRIDES } from '../constants';
import { HISTOGRAM_SIZE } from '../huffman/regions';
import { BUFFER_SIZE, NUMBERS_END, NUMBERS_START, VECTOR } from '../memory';

/** Holds a excerpt of the sample, and the records before it. */
export const SAMPLE_PASS_SIZE: usize = 8 * MAX_RECORD_SIZE;

export const LAYOUT: usize = NUMBERS_START;
export const WIDENING: usize = LAYOUT + VECTOR;
export const NARROWING: usize = WIDENING + VECTOR;
export const EXCERPT_STARTS: usize = LAYOUT + 4 * VECTOR;
export const STRIDE_COSTS: usize = EXCERPT_STARTS + HISTOGRAM_SIZE;
export const SAMPLE: usize = STRIDE_COSTS + HISTOGRAM_SIZE;
export const PLANE_HISTOGRAMS: usize = SAMPLE + MAX_STRIDES * SAMPLE_PASS_SIZE;
export const DELTAS: usize = PLANE_HISTOGRAMS + MAX_RECORD_SIZE * HISTOGRAM_SIZE;
export const SPARE_DELTAS: usize = DELTAS + BUFFER_SIZE;
export const RECORD_PLANES: usize = SPARE_DELTAS + BUFFER_SIZE;

if (RECORD_PLANES + 2 * BUFFER_SIZE > NUMBERS_END) ERROR('The layout does not fit its memory.');
