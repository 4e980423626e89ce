/** The unsigned number in `size` bytes, low byte first. A byte that is not there counts as zero. */
export function littleEndianAt(bytes: Uint8Array, start: number, size: number): number {
  let value = 0;
  for (let at = start + size - 1; at >= start; at--) value = 256 * value + (bytes[at] ?? 0);
  return value;
}
