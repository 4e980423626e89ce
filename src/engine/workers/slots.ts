// The memory of a kernel that the pool can see. A job is copied into a slot once, and its result is read in place.

import binary from '#embedded/shared-kernel';
import { copyOf, fromBase64 } from '../../codec/bytes/memory.js';
import { filled, type Job } from '../../codec/jobs.js';
import { createMemory, slotIn } from '../../codec/kernel.js';
import { DRAFT_SLOT } from './messages.js';

/** So many results may wait in their slots. Further ones are copied out, so slow readers cannot stop a thread. */
const MAX_LENT_SLOTS: number = 12;

export interface JobResult {
  bytes: Uint8Array;
  milliseconds: number;
  /** Hands the memory under `bytes` back. */
  release(): void;
}

let compiled: WebAssembly.Module | undefined;

/** All threads run one module, so each of its functions is optimised once. */
export function sharedModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(fromBase64(binary));
  return compiled;
}

export class Slots {
  readonly memory: WebAssembly.Memory;
  /** The slot that was freed last is taken first, so that few are touched and those stay in cache. */
  readonly #free: number[];
  #lent: number = 0;

  constructor(maxJobs: number) {
    this.#free = Array.from({ length: maxJobs + MAX_LENT_SLOTS }, (_, index) => DRAFT_SLOT + 1 + index);
    this.memory = createMemory(1 + this.#free.length, true);
  }

  /** Copies a job's input into a free slot. */
  fill(job: Job): { slot: number; input: Uint8Array } {
    const slot = this.#free.pop() as number;
    return { slot, input: filled(slotIn(this.memory, slot), job).input };
  }

  /** The slot is free again once the result is released. */
  lend(slot: number, outputSize: number, milliseconds: number): JobResult {
    const bytes = slotIn(this.memory, slot).output.subarray(0, outputSize);
    if (this.#lent === MAX_LENT_SLOTS) {
      this.free(slot);
      return { bytes: copyOf(bytes), milliseconds, release: () => {} };
    }
    this.#lent++;
    const release = (): void => {
      this.#lent--;
      this.free(slot);
    };
    return { bytes, milliseconds, release };
  }

  free(slot: number): void {
    this.#free.push(slot);
  }
}
