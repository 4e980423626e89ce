export const KIB: number = 1024;
export const MIB: number = 1024 * KIB;

const BINARY_UNITS: readonly string[] = ['KiB', 'MiB', 'GiB', 'TiB'];

/** `196412` becomes `196,412`. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatBytes(count: number): string {
  return `${formatCount(count)} ${count === 1 ? 'byte' : 'bytes'}`;
}

/** An exact size, with a short form where it has one: `8 GiB (8,589,934,592 bytes)`. */
export function formatSize(bytes: number): string {
  const power = BINARY_UNITS.findLastIndex((_, index) => bytes > 0 && bytes % KIB ** (index + 1) === 0);
  if (power < 0) return formatBytes(bytes);
  return `${bytes / KIB ** (power + 1)} ${BINARY_UNITS[power]} (${formatBytes(bytes)})`;
}
