import { setImmediate } from 'node:timers/promises';

let turn: Promise<void> | undefined;

/**
 * Settles once the event loop has read from every socket that is ready. Requests that wait for it
 * then go through each later step together, which keeps that step's code in cache and wakes a
 * client once for many answers.
 */
export function nextTurn(): Promise<void> {
  turn ??= setImmediate().then(() => {
    turn = undefined;
  });
  return turn;
}
