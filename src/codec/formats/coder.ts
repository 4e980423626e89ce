// The shape that every format takes. A coder only frames: it turns its input into items of output, and leaves the heavy
// ones as jobs. Whoever drives it decides on which thread those run.

import { type Job, runHere } from '../jobs.js';

/** The next part of the output: finished bytes, or the job that will make them. */
export type OutputItem = Uint8Array | Job;

export type OutputItems = Iterable<OutputItem> | AsyncIterable<OutputItem>;

export interface Coder {
  /** Keeps no reference to `chunk` once all of its items have been taken. */
  feed(chunk: Uint8Array, isLast: boolean): OutputItems;
  /** Gives up what it holds back, so that all of its input so far can be decoded. */
  flush?(): OutputItems;
  /** Frees memory that the garbage collector does not see. */
  close?(): void;
}

/** An item's bytes, made on this thread. They are valid until the next item's. */
export function bytesOf(item: OutputItem): Uint8Array {
  return 'task' in item ? runHere(item) : item;
}
