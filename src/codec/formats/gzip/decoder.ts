// Feeds gzip to the kernel a job at a time. Each job brings the last output's window and the reader's state, so it too can
// run on any thread.

import {
  DEFLATE_WINDOW_SIZE,
  GUNZIP_STATE_SIZE,
  GunzipField,
  GunzipStatus,
  INPUT_SIZE,
  MAX_BLOCK_SIZE,
} from '../../../kernel/constants.js';
import { GrowingBuffer } from '../../bytes/growing-buffer.js';
import { littleEndianAt } from '../../bytes/little-endian.js';
import { copyOf } from '../../bytes/memory.js';
import { corrupt, truncated } from '../../errors.js';
import type { Job } from '../../jobs.js';
import { KIB, MIB } from '../../units.js';
import type { Coder } from '../coder.js';

/** What a job leaves unread is copied again for the next, so it gets about as much as will fill its output. */
const MAX_INPUT: number = 384 * KIB;
const MIN_INPUT: number = 32 * KIB;
/** A job has room for this many times its input, and is priced by that. */
const USUAL_EXPANSION: number = 12;
const MIN_ROOM: number = 32 * KIB;

const FAULTS: Partial<Record<GunzipStatus, string>> = {
  [GunzipStatus.OtherBytesFollow]: 'ends, but other bytes follow it',
  [GunzipStatus.BadHeader]: 'has a damaged header',
  [GunzipStatus.BadBlock]: 'has a damaged block',
  [GunzipStatus.BadCodes]: 'has a block whose Huffman codes are impossible',
  [GunzipStatus.BadSymbol]: 'holds bits that are no code',
  [GunzipStatus.TooFarBack]: 'refers to bytes before its start',
  [GunzipStatus.WrongChecksum]: 'fails its checksum',
  [GunzipStatus.WrongSize]: 'is not of the size that it states',
};

const FIRST_STATE: Uint8Array = new Uint8Array(GUNZIP_STATE_SIZE);

export class GzipDecoder implements Coder {
  /** The window, the state, and the start of a symbol or a header whose end has not arrived. */
  readonly #prefix: GrowingBuffer = new GrowingBuffer(INPUT_SIZE);
  #windowSize: number = 0;
  #status: GunzipStatus = GunzipStatus.NeedsInput;
  /** What the last job used of its input beside the prefix. */
  #taken: number = MAX_INPUT;
  readonly #outputsUntilDamage: boolean;

  constructor(outputsUntilDamage: boolean = false) {
    this.#outputsUntilDamage = outputsUntilDamage;
    this.#prefix.take(FIRST_STATE);
  }

  *feed(chunk: Uint8Array, isLast: boolean): Generator<Job> {
    for (let rest = chunk; rest.length > 0 || this.#status === GunzipStatus.Paused; rest = rest.subarray(this.#taken)) {
      const input = rest.subarray(0, Math.min(MAX_INPUT, MIN_INPUT + 1.25 * this.#taken));
      const room = Math.min(MAX_BLOCK_SIZE, MIN_ROOM + USUAL_EXPANSION * input.length + 4 * this.#windowSize);
      const task = { type: 'gunzip', windowSize: this.#windowSize, room } as const;
      yield {
        task,
        prefix: this.#prefix.bytes,
        input,
        estimatedMs: room / MIB,
        finish: (output) => this.#finish(input, output),
      };
      this.#checkStatus();
    }
    if (isLast && this.#status !== GunzipStatus.BetweenMembers) throw truncated('The gzip data stops before its end.');
  }

  #checkStatus(): void {
    const fault = FAULTS[this.#status];
    if (fault) throw corrupt(`The gzip data ${fault}.`);
  }

  #finish(input: Uint8Array, output: Uint8Array): Uint8Array {
    const state = output.length - GUNZIP_STATE_SIZE;
    const read = (field: GunzipField): number => littleEndianAt(output, state + 4 * field, 4);
    this.#status = read(GunzipField.Status);
    if (!this.#outputsUntilDamage) this.#checkStatus();

    const bytes = output.subarray(this.#windowSize, state);
    const held = this.#prefix.bytes.subarray(this.#windowSize + GUNZIP_STATE_SIZE);
    const stillHeld = copyOf(held.subarray(read(GunzipField.Taken)));
    const taken = Math.max(0, read(GunzipField.Taken) - held.length);
    this.#taken = this.#status === GunzipStatus.Paused ? taken : input.length;
    // No member reaches into the one before, so a small file needs no memory for a window.
    this.#windowSize = this.#status === GunzipStatus.BetweenMembers ? 0 : Math.min(state, DEFLATE_WINDOW_SIZE);
    this.#prefix.keep(output.subarray(state - this.#windowSize));
    this.#prefix.take(stillHeld);
    this.#prefix.take(input.subarray(taken, this.#taken));
    return bytes;
  }
}
