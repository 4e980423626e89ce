// Each coder holds a block of input and one of output, and a request with `from` or a `Content-Encoding` has a decoder
// before its own coder, or two. So that memory goes by the count of requests, only so many of those run at once.

import type { Scope } from '../../engine/scope.js';

interface Ticket {
  decoders: number;
  start(): void;
}

export class DecoderTurns {
  #free: number;
  readonly #queue: Ticket[] = [];

  constructor(decoders: number) {
    this.#free = decoders;
  }

  /** Resolves, in order, when there is room for so many decoders, which the scope keeps to its end. Nothing, if now. */
  take(decoders: number, scope: Scope): Promise<void> | undefined {
    const ticket = { decoders, start: () => {} };
    this.#queue.push(ticket);
    this.#startNext();
    scope.onEnd(() => {
      if (this.#queue.includes(ticket)) this.#queue.splice(this.#queue.indexOf(ticket), 1);
      else this.#free += decoders;
      this.#startNext();
    });
    if (!this.#queue.includes(ticket)) return undefined;
    const started = new Promise<void>((resolve) => {
      ticket.start = resolve;
    });
    return scope.waitFor(started);
  }

  #startNext(): void {
    for (let [ticket] = this.#queue; ticket && ticket.decoders <= this.#free; [ticket] = this.#queue) {
      this.#queue.shift();
      this.#free -= ticket.decoders;
      ticket.start();
    }
  }
}
