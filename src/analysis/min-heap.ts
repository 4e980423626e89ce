/** A binary min-heap: an array in which no item comes before its parent, at `(index - 1) / 2`. */
export class MinHeap<T> {
  readonly #items: T[] = [];
  readonly #comesFirst: (a: T, b: T) => boolean;

  constructor(comesFirst: (a: T, b: T) => boolean) {
    this.#comesFirst = comesFirst;
  }

  get size(): number {
    return this.#items.length;
  }

  /** Adds the item at the bottom, and lets it rise to its place. */
  push(item: T): void {
    let index = this.#items.push(item) - 1;
    while (index > 0) {
      const parent = Math.floor((index - 1) / 2);
      if (!this.#isBefore(index, parent)) break;
      this.#swap(index, parent);
      index = parent;
    }
  }

  /** Takes the top item. The last one moves to the top, and sinks to its place. */
  pop(): T {
    if (this.size === 0) throw new RangeError('The heap is empty.');
    this.#swap(0, this.size - 1);
    const top = this.#items.pop() as T;

    let index = 0;
    while (true) {
      const left = 2 * index + 1;
      const right = left + 1;
      const child = this.#isBefore(right, left) ? right : left;
      if (!this.#isBefore(child, index)) return top;
      this.#swap(child, index);
      index = child;
    }
  }

  /** A place past the end comes before nothing. */
  #isBefore(a: number, b: number): boolean {
    return a < this.size && this.#comesFirst(this.#items[a] as T, this.#items[b] as T);
  }

  #swap(a: number, b: number): void {
    [this.#items[a], this.#items[b]] = [this.#items[b] as T, this.#items[a] as T];
  }
}
