/** The unsigned number in `size` bytes, low byte first. A byte that is not there counts as zero. */
export function littleEndianAt(bytes: Uint8Array, start: number, size: number): number {
  let value = 0;
  for (let at = start + size - 1; at >= start; at--) value = 256 * value + (bytes[at] ?? 0);
  return value;
}

/** Each field is a number and its size in bytes. A number that does not fit wraps around. */
export function littleEndian(...fields: readonly [value: number, size: number][]): Uint8Array {
  const bytes: number[] = [];
  for (const [value, size] of fields) {
    for (let place = 0, rest = value; place < size; place++, rest = Math.floor(rest / 256)) bytes.push(rest % 256);
  }
  return Uint8Array.from(bytes);
}
