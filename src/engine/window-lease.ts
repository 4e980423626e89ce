import { MAX_HTTP_ZSTD_WINDOW, type WindowLease } from '../codec/formats/format.js';
import type { Scope } from './scope.js';
import type { Claim } from './windows.js';

/** One decoder's claim on its scope's budget for windows. */
export class ScopedWindow implements WindowLease {
  /** The time that it has waited for room. */
  waitedMs: number = 0;
  readonly #scope: Scope;
  readonly #isFirstOfTwo: boolean;
  #claim: Claim | undefined;

  constructor(scope: Scope, isFirstOfTwo: boolean = false) {
    this.#scope = scope;
    this.#isFirstOfTwo = isFirstOfTwo;
  }

  get size(): number {
    return this.#claim?.size ?? 0;
  }

  async reserve(wanted: number): Promise<void> {
    const [scope, isFirstOfTwo, started] = [this.#scope, this.#isFirstOfTwo, performance.now()];
    const { activity } = scope;
    // A first window must not have to grow while the second is held.
    const size = Math.max(wanted, isFirstOfTwo ? MAX_HTTP_ZSTD_WINDOW : 0);
    this.release();
    await scope.awaitTurn();
    if (scope.endReason) throw scope.endReason;
    const granting = new Promise<void>((onGranted) => {
      this.#claim = { size, isFirstOfTwo, heldSize: activity.firstWindowSize, onGranted };
      scope.windows.add(this.#claim);
      if (isFirstOfTwo) activity.firstWindowSize = size;
    });
    await scope.waitFor(granting);
    this.waitedMs += performance.now() - started;
  }

  release(): void {
    if (!this.#claim) return;
    if (this.#isFirstOfTwo) this.#scope.activity.firstWindowSize = 0;
    this.#scope.windows.remove(this.#claim);
    this.#claim = undefined;
  }
}
