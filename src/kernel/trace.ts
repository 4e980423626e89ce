// A log of what the encoder chose for its last input, for `npm run explain` and for tests.

import { TraceEvent } from './constants';
import { TRACE_END, TRACE_START } from './memory';

const EVENT_SIZE: usize = 2 * sizeof<u32>();

let end: usize = TRACE_START;

export function clearTrace(): void {
  end = TRACE_START;
}

export function trace(event: TraceEvent, value: u32): void {
  assert(end < TRACE_END);
  store<u32>(end, event);
  store<u32>(end, value, sizeof<u32>());
  end += EVENT_SIZE;
}

/** Copies the events to `out`, and returns their size in bytes. */
export function copyTrace(out: usize): usize {
  memory.copy(out, TRACE_START, end - TRACE_START);
  return end - TRACE_START;
}
