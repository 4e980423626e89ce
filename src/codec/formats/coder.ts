// The shape that every format takes. A coder only frames: it cuts its input into pieces of output,
// and leaves the heavy ones as jobs. Whoever drives it decides on which thread those run.

import type { Effort } from '../../kernel/constants.js';
import type { Cursor } from './huff/layout.js';

/** What to do with a job's input. It is plain data, so it can cross to a worker. */
export type Task =
  | { type: 'encodeHuff'; effort: Effort; position: number; isLast: boolean }
  | { type: 'decodeHuff'; cursor: Cursor }
  | { type: 'encodeDeflate'; isLast: boolean };

/** Neither its input nor its output exceeds `MAX_BLOCK_SIZE + HEADROOM` bytes. */
export interface Job {
  task: Task;
  /** Valid only until the coder is asked for its next piece. */
  input: Uint8Array;
  /** Its running time, as the number of bytes that `level=fast` codes in that time. */
  cost: number;
}

/** The next part of the output: finished bytes, or the job that will make them. */
export type Piece = Uint8Array | Job;

export interface Coder {
  /** Keeps no reference to `chunk` once all of its pieces have been taken. */
  feed(chunk: Uint8Array, isLast: boolean): Iterable<Piece> | AsyncIterable<Piece>;
  /** Frees what the garbage collector would not. */
  close?(): void;
}

/** Takes output that is valid only during the call. */
export type Emit = (bytes: Uint8Array) => void;

/** About how many times longer a sorted block takes than a fast one. */
export const SORTING_COST: number = 32;

export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
