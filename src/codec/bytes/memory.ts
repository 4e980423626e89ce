// Making and copying bytes. Node's `Buffer` does each of these faster, so it is used where it exists.

const NodeBuffer: BufferConstructor | undefined = globalThis.process?.versions?.node ? globalThis.Buffer : undefined;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** Memory that may hold anything. On Node it is a `Buffer`. */
export function allocate(size: number): Uint8Array {
  return NodeBuffer ? NodeBuffer.allocUnsafe(size) : new Uint8Array(size);
}

/**
 * Copies at full speed even to or from shared memory. There `set` falls back to atomic moves, which
 * take ten times as long; a `fill` with a pattern as long as its range is a plain `memcpy`.
 */
export function copyBytes(bytes: Uint8Array, target: Uint8Array, offset: number): void {
  const isWorthACall = bytes.length >= 512;
  if (NodeBuffer && isWorthACall) NodeBuffer.prototype.fill.call(target, bytes, offset, offset + bytes.length);
  else target.set(bytes, offset);
}

export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = allocate(bytes.length);
  copyBytes(bytes, copy, 0);
  return copy;
}

/** Turns bytes that are borrowed into bytes that can be kept. */
export async function* copiesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield copyOf(chunk);
}

export function joined(...pieces: Uint8Array[]): Uint8Array {
  const all = allocate(pieces.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const piece of pieces) {
    copyBytes(piece, all, at);
    at += piece.length;
  }
  return all;
}

export function fromHex(text: string): Uint8Array<ArrayBuffer> {
  const byteAt = (_: unknown, at: number): number => Number.parseInt(text.slice(2 * at, 2 * at + 2), 16);
  return NodeBuffer?.from(text, 'hex') ?? Uint8Array.from({ length: text.length / 2 }, byteAt);
}

export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
