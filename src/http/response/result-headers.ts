import { contentName } from '../../codec/formats/all.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import type { Plan } from '../../codec/options.js';
import { spaceSaving } from '../../codec/sizes.js';
import type { InputRun } from '../../engine/transcoder.js';
import type { Run } from '../transfer/outcome.js';
import { dispositionFor } from './filename.js';

export type Headers = Record<string, string>;

/** What a page on another origin may read. */
export const EXPOSED_HEADERS: readonly string[] = [
  'X-Original-Size',
  'X-Compressed-Size',
  'X-Compression-Ratio',
  'X-Space-Saving',
  'Server-Timing',
  'X-Compression-Format',
  'X-Compression-Level',
  'X-File-Count',
  'X-Input-Format',
  'X-Input-Size',
  'Content-Digest',
  'Content-Disposition',
  'X-Request-Id',
  'Retry-After',
];

/** What is known by the time of the first byte of output. */
export function openingHeaders(
  plan: Plan,
  { format = HUFF, input, fileCount }: Run,
  name: string | undefined,
): Headers {
  const { direction } = plan;
  const headers: Headers = {
    'content-type': (direction === 'compress' && format.mediaType) || 'application/octet-stream',
    'x-compression-format': format.name,
  };
  if (direction === 'compress') headers['x-compression-level'] = plan.level;
  // An archive is named for itself, and may yet get further files.
  const fileFormat = fileCount === undefined ? input?.format : undefined;
  if (fileFormat) headers['x-input-format'] = fileFormat.name;
  const disposition = name && dispositionFor(contentName(name, fileFormat), direction, format);
  if (disposition) headers['content-disposition'] = disposition;
  return headers;
}

export function inputHeaders(input: InputRun | undefined, namesFormat: boolean = true): Headers | undefined {
  const format = namesFormat && input?.format;
  return (
    input && { 'x-input-size': String(input.sizes.compressedSize), ...(format && { 'x-input-format': format.name }) }
  );
}

/** What is known only at the end. */
export function totalsOf({ sizes, milliseconds, fileCount, input }: Run): Headers {
  return {
    'x-original-size': String(sizes.originalSize),
    'x-compressed-size': String(sizes.compressedSize),
    'x-compression-ratio': (sizes.originalSize / sizes.compressedSize).toFixed(3),
    'x-space-saving': spaceSaving(sizes).toFixed(2).replace('-0.00', '0.00'),
    'server-timing': `codec;dur=${milliseconds.toFixed(2)}`,
    ...(fileCount !== undefined && { 'x-file-count': String(fileCount) }),
    ...inputHeaders(input, fileCount !== undefined),
  };
}
