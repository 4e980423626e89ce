// Numbers and bytes as the page writes them.

const SIZE_UNITS: readonly string[] = ['kB', 'MB', 'GB', 'TB'];
const BYTE_NAMES: Record<number, string> = { 9: '\\t', 10: '\\n', 13: '\\r', 32: '␣' };
/** Steps of this angle keep neighbouring bytes far apart on the colour wheel. */
const GOLDEN_ANGLE: number = 137.508;

export function count(value: number): string {
  return value.toLocaleString('en');
}

export function shortCount(value: number): string {
  return value.toLocaleString('en', value < 1000 ? {} : { notation: 'compact', maximumSignificantDigits: 2 });
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function size(bytes: number): string {
  if (bytes < 1000) return plural(bytes, 'byte');
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), SIZE_UNITS.length);
  return `${(bytes / 1000 ** power).toFixed(1)} ${SIZE_UNITS[power - 1]}`;
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

/** The character if it is visible ASCII, and otherwise two hexadecimal digits. */
export function byteLabel(byte: number): string {
  if (byte > 0x20 && byte < 0x7f) return String.fromCharCode(byte);
  return BYTE_NAMES[byte] ?? byte.toString(16).toUpperCase().padStart(2, '0');
}

export function hueOf(byte: number): number {
  return Math.round((byte * GOLDEN_ANGLE) % 360);
}
