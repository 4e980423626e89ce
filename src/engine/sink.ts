/**
 * Takes a stream of bytes, one call at a time and in order. The last call may bring none.
 *
 * It borrows the bytes until it returns nothing or its promise resolves, which is proof that they may be reused. One
 * that can fail while another still holds them, as a socket does, must first copy those that lie in a kernel slot.
 */
export type Sink = (bytes: Uint8Array, isLast: boolean) => Promise<void> | void;

/** Calls `next` once `pending` has resolved, or at once if it is nothing. A small request then makes few promises. */
export function after(pending: ReturnType<Sink>, next: () => ReturnType<Sink>): ReturnType<Sink> {
  return pending ? pending.then(next) : next();
}
