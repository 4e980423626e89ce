import type { Format } from '../../codec/formats/format.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import type { Plan } from '../../codec/options.js';
import { type Sizes, spaceSaving } from '../../codec/sizes.js';
import { dispositionFor } from './filename.js';

/** What the headers say about a run of the codec. */
export interface Summary {
  format: Format | undefined;
  sizes: Sizes;
  milliseconds: number;
}

/** Known only at the end, so a streamed response sends them as trailers. */
export const CLOSING_HEADERS = [
  'X-Original-Size',
  'X-Compressed-Size',
  'X-Compression-Ratio',
  'X-Space-Saving',
  'Server-Timing',
] as const;

/** What a page on another origin may read. */
export const EXPOSED_HEADERS: readonly string[] = [
  ...CLOSING_HEADERS,
  'X-Compression-Format',
  'X-Compression-Level',
  'Content-Digest',
  'Content-Disposition',
  'X-Request-Id',
  'Retry-After',
];

/** What is known by the time of the first byte of output. */
export function openingHeaders(plan: Plan, codec: Summary, name: string | undefined): Record<string, string> {
  const { direction } = plan;
  const format = codec.format ?? HUFF;
  const headers: Record<string, string> = {
    'Content-Type': direction === 'compress' ? format.mediaType : 'application/octet-stream',
    'X-Compression-Format': format.name,
  };
  if (direction === 'compress') headers['X-Compression-Level'] = plan.level;
  const disposition = name && dispositionFor(name, direction, format);
  if (disposition) headers['Content-Disposition'] = disposition;
  return headers;
}

export function closingHeaders({ sizes, milliseconds }: Summary): Record<(typeof CLOSING_HEADERS)[number], string> {
  return {
    'X-Original-Size': String(sizes.originalSize),
    'X-Compressed-Size': String(sizes.compressedSize),
    'X-Compression-Ratio': (sizes.originalSize / sizes.compressedSize).toFixed(3),
    'X-Space-Saving': spaceSaving(sizes).toFixed(2).replace('-0.00', '0.00'),
    'Server-Timing': `codec;dur=${milliseconds.toFixed(2)}`,
  };
}
