/** Choices by a seeded generator. */
export class Chance {
  constructor(random) {
    this.random = random;
  }

  below(bound) {
    return Math.floor(this.random() * bound);
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  /** One of the limits, or a number just beside it. */
  near(...limits) {
    return Math.max(0, this.pick(limits) + this.below(5) - 2);
  }

  list(length, make) {
    return Array.from({ length }, (_, index) => make(index));
  }
}
