import { Effort, MAX_BLOCK_SIZE, WINDOW_SIZE } from '../kernel/constants.js';
import type { Emit, Task } from './formats/coder.js';
import { decodeBlocks } from './formats/huff/blocks.js';
import { encodeDeflate, encodeHuff } from './kernel.js';

/** Calls `encode` for each window of the input, and once even if there is none. */
function forEachWindow(
  input: Uint8Array,
  size: number,
  encode: (window: Uint8Array, offset: number, isFinal: boolean) => void,
): void {
  let offset = 0;
  do {
    encode(input.subarray(offset, offset + size), offset, offset + size >= input.length);
    offset += size;
  } while (offset < input.length);
}

/** Does a job's work on this thread. */
export function runTask(task: Task, input: Uint8Array, emit: Emit): void {
  switch (task.type) {
    case 'encodeHuff':
      forEachWindow(input, windowSizeFor(task.effort), (window, offset, isFinal) => {
        emit(encodeHuff(window, task.position + offset, task.isLast && isFinal, task.effort));
      });
      break;
    case 'encodeDeflate':
      forEachWindow(input, WINDOW_SIZE, (window, _, isFinal) => emit(encodeDeflate(window, task.isLast && isFinal)));
      break;
    case 'decodeHuff':
      decodeBlocks(input, task.cursor, emit);
  }
}

export function windowSizeFor(effort: Effort): number {
  return effort === Effort.Best ? MAX_BLOCK_SIZE : WINDOW_SIZE;
}
