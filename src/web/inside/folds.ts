// Which of a tree's nodes are open. The rest are folded, each into one shape.

import type { Report } from '../../analysis/report.js';

/** About as many leaves and folds as can be read side by side. */
const READABLE_ENDS: number = 14;

export class Folds {
  readonly #report: Report;
  readonly #parents: Map<number, number>;
  #open: Set<number> = new Set();
  /** These are open only while they lead to what is lit. */
  #revealed: Set<number> = new Set();

  constructor(report: Report) {
    this.#report = report;
    this.#parents = new Map(
      report.merges.flatMap(
        ({ id, left, right }) =>
          [
            [left, id],
            [right, id],
          ] as const,
      ),
    );
    this.openCommonest();
  }

  get isAllOpen(): boolean {
    return this.#open.size === this.#report.merges.length;
  }

  isOpen(id: number): boolean {
    return this.#open.has(id) || this.#revealed.has(id);
  }

  /** From its parent up to the root. */
  ancestorsOf(id: number): number[] {
    const parent = this.#parents.get(id);
    return parent === undefined ? [] : [parent, ...this.ancestorsOf(parent)];
  }

  /** Each open node adds one to the leaves and folds in view. */
  openCommonest(): void {
    this.#open = new Set();
    this.#revealed = new Set();
    for (const { byte } of this.#report.symbols.toSorted((a, b) => b.count - a.count)) {
      const wider = new Set([...this.#open, ...this.ancestorsOf(byte)]);
      if (wider.size >= READABLE_ENDS && this.#open.size > 0) return;
      this.#open = wider;
    }
  }

  openAll(): void {
    this.#open = new Set(this.#report.merges.map(({ id }) => id));
  }

  toggle(id: number): void {
    this.#open = new Set([...this.#open, ...this.#revealed]);
    this.#revealed = new Set();
    if (!this.#open.delete(id)) this.#open.add(id);
  }

  /** Brings these nodes into view. Returns whether that changed anything. */
  reveal(ids: number[]): boolean {
    const before = String([...this.#revealed]);
    this.#revealed = new Set(ids.flatMap((id) => this.ancestorsOf(id)).filter((id) => !this.#open.has(id)));
    return String([...this.#revealed]) !== before;
  }
}
