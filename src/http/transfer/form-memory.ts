// What is known of a form's parts is kept until it ends: their names, and in a ZIP the directory. One form may have
// thousands, so all forms together are held to a budget. None can wait for room, since each would wait for the others.

import { HuffdError } from '../../codec/errors.js';
import { KIB, MIB } from '../../codec/units.js';

const BYTES_OF_A_PART: number = 512;
/** A name is held as it came, as a path, and as UTF-8. */
const COPIES_OF_FRAMING: number = 3;
/** A form that takes less is never refused. */
const FREE_BYTES: number = 128 * KIB;
const BUDGET: number = 32 * MIB;

export class FormMemory {
  readonly #used: Map<object, number> = new Map();
  #total: number = 0;

  /** Counts a form as it stands now. One that is alone is bound only by its own limits. */
  count(form: object, parts: number, framingSize: number): void {
    const bytes = parts * BYTES_OF_A_PART + COPIES_OF_FRAMING * framingSize;
    if (bytes <= FREE_BYTES) return;
    this.release(form);
    if (this.#total > 0 && this.#total + bytes > BUDGET) {
      throw new HuffdError('busy', 'Other forms of very many files are being read. Try again shortly.');
    }
    this.#used.set(form, bytes);
    this.#total += bytes;
  }

  release(form: object): void {
    this.#total -= this.#used.get(form) ?? 0;
    this.#used.delete(form);
  }
}
