/**
 * Copies at full speed even to or from shared memory. There `set` falls back to atomic moves, which
 * take ten times as long; a `fill` with a pattern as long as its range is a plain `memcpy`.
 */
export function copyBytes(bytes: Uint8Array, target: Buffer, offset: number): void {
  if (bytes.length > 0) target.fill(bytes, offset, offset + bytes.length);
}

export function copyOf(bytes: Uint8Array): Buffer {
  const copy = Buffer.allocUnsafe(bytes.length);
  copyBytes(bytes, copy, 0);
  return copy;
}
