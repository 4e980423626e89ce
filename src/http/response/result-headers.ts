import type { Labels } from '../../codec/formats/format.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import type { Plan } from '../../codec/options.js';
import { type Sizes, spaceSaving } from '../../codec/sizes.js';
import { dispositionFor } from './filename.js';

/** What the headers say about a run of the codec. */
export interface Summary {
  format: Labels | undefined;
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
  'X-File-Count',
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
    'content-type': direction === 'compress' ? format.mediaType : 'application/octet-stream',
    'x-compression-format': format.name,
  };
  if (direction === 'compress') headers['x-compression-level'] = plan.level;
  const disposition = name && dispositionFor(name, direction, format);
  if (disposition) headers['content-disposition'] = disposition;
  return headers;
}

export function closingHeaders({ sizes, milliseconds }: Summary): Record<string, string> {
  return {
    'x-original-size': String(sizes.originalSize),
    'x-compressed-size': String(sizes.compressedSize),
    'x-compression-ratio': (sizes.originalSize / sizes.compressedSize).toFixed(3),
    'x-space-saving': spaceSaving(sizes).toFixed(2).replace('-0.00', '0.00'),
    'server-timing': `codec;dur=${milliseconds.toFixed(2)}`,
  };
}
