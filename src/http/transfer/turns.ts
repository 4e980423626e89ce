// How requests share the turns of the event loop.

import { setImmediate } from 'node:timers/promises';
import { KIB, MIB } from '../../codec/units.js';

/** Fast sockets would otherwise move hundreds of megabytes in a turn, and a probe would wait for it all. */
const BYTES_PER_TURN: number = MIB;
/** Anything smaller is no burden, and should not queue behind what is. */
const BULK_SIZE: number = 16 * KIB;

let turn: Promise<void> | undefined;
let bytesThisTurn: number = 0;

/**
 * Settles once the event loop has read from every socket that is ready. Requests that wait for it
 * then go through each later step together, which keeps that step's code in cache and wakes a
 * client once for many answers.
 */
export function nextTurn(): Promise<void> {
  turn ??= setImmediate().then(() => {
    turn = undefined;
    bytesThisTurn = 0;
  });
  return turn;
}

/** The bytes of a turn that fall to each of so many transfers. */
export function shareOfTurn(transfers: number): number {
  return BYTES_PER_TURN / Math.max(1, transfers);
}

/** Settles in the first turn that has room to move this many bytes. Nothing, if that is this one. */
export function paceFor(bytes: number): Promise<void> | undefined {
  if (bytes < BULK_SIZE) return undefined;
  // It also makes sure that the count is reset.
  const next = nextTurn();
  if (bytesThisTurn >= BYTES_PER_TURN) return next.then(() => paceFor(bytes));
  bytesThisTurn += bytes;
  return undefined;
}
