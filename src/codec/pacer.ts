/** Short enough to leave a page most of each frame. */
const STRETCH_MS: number = 8;

/** A task of its own, which unlike a timer is not held back in a hidden tab. */
function nextTask(): Promise<void> {
  // Node would load all of `fetch` to make the message's event, which takes 45 ms.
  if (globalThis.process?.versions?.node) return new Promise((resolve) => globalThis.setImmediate(resolve));
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Breaks long work on the calling thread into stretches, so that a page paints and a server answers. */
export class Pacer {
  #restedAt: number = performance.now();

  get isDue(): boolean {
    return performance.now() - this.#restedAt >= STRETCH_MS;
  }

  async rest(): Promise<void> {
    await nextTask();
    this.#restedAt = performance.now();
  }
}
