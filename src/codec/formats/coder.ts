// The shape that every format takes. A coder only frames: it cuts its input into pieces of output,
// and leaves the heavy ones as jobs. Whoever drives it decides on which thread those run.

import { type Job, runHere } from '../jobs.js';

/** The next part of the output: finished bytes, or the job that will make them. */
export type Piece = Uint8Array | Job;

export type Pieces = Iterable<Piece> | AsyncIterable<Piece>;

export interface Coder {
  /** Keeps no reference to `chunk` once all of its pieces have been taken. */
  feed(chunk: Uint8Array, isLast: boolean): Pieces;
  /** Gives up what it holds back, so that all of its input so far can be decoded. */
  flush?(): Pieces;
}

/** A piece's bytes, made on this thread. They are valid until the next piece's. */
export function bytesOf(piece: Piece): Uint8Array {
  return 'task' in piece ? runHere(piece) : piece;
}
