// The ways to compress that the page compares.

import { hasToken } from '../api.js';
import type { Subject } from '../workbench/subject.js';

export interface Choice {
  label: string;
  use: string;
  format: 'huff' | 'gzip';
  level: string;
}

export const CHOICES: readonly Choice[] = [
  { label: 'fast', use: 'the most speed', format: 'huff', level: 'fast' },
  { label: 'balanced', use: 'LZ77 and deltas', format: 'huff', level: 'balanced' },
  { label: 'compact', use: 'also columns', format: 'huff', level: 'compact' },
  { label: 'best', use: 'the least room', format: 'huff', level: 'best' },
  { label: 'gzip', use: 'opens anywhere', format: 'gzip', level: 'compact' },
];

export function queryOf({ format, level }: Choice): Record<string, string> {
  return format === 'huff' ? { level } : { format, level };
}

/** As one word of a POSIX shell. */
function quoted(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The name of what the subject holds. */
export function contentName({ name, packedAs }: Subject): string {
  return packedAs ? name.replace(/(?<=.)\.(huff?|gz|zst)$/i, '').replace(/\.(tgz|tzst)$/i, '.tar') : name;
}

export function curlLine(choice: Choice, subject: Subject): string {
  const { name, packedAs } = subject;
  const result = contentName(subject) + (choice.format === 'gzip' ? '.gz' : '.huff');
  const pathOf = (file: string): string => quoted(file.startsWith('-') ? `./${file}` : file);
  const url = new URL(
    `compress?${new URLSearchParams({ ...queryOf(choice), ...(packedAs && { from: packedAs }) })}`,
    location.href,
  );
  return [
    // Left to itself, curl takes brackets and braces in a name for a pattern.
    /[[\]{}]/.test(name) ? 'curl -fg' : 'curl -f',
    ...(hasToken() ? ['-H "Authorization: Bearer $HUFFD_TOKEN"'] : []),
    // curl would empty its own input.
    `-T ${pathOf(name)} -o ${pathOf(result === name ? `new-${result}` : result)}`,
    quoted(url.href),
  ].join(' ');
}
