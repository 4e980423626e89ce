/** How often each byte value occurs. Doubles count exactly up to 2^53. */
export type ByteCounts = Float64Array;

export function emptyCounts(): ByteCounts {
  return new Float64Array(256);
}

export function addCounts(counts: ByteCounts, bytes: Uint8Array): ByteCounts {
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] as number;
    counts[byte] = (counts[byte] as number) + 1;
  }
  return counts;
}
