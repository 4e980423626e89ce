import type { FormatName } from '../codec/formats/format.js';
import { errorFromResponse } from './errors.js';

/** What the response headers say about a result. */
export interface ResultInfo {
  originalSize: number;
  compressedSize: number;
  /** Original over compressed. */
  ratio: number;
  /** A percentage, negative if the data grew. */
  spaceSaving: number;
  format: FormatName;
  /** With `from`: the format that was read. A ZIP of several files has none. */
  inputFormat?: FormatName | 'none';
  /** With `from`: the input's bytes as they were sent. */
  inputSize?: number;
  /** The name for the result, if the input had one. */
  filename: string | undefined;
  codecMilliseconds: number;
  requestId: string;
}

function filenameIn(disposition: string): string | undefined {
  const encoded = /filename\*=UTF-8''([^;"]+)$/i.exec(disposition)?.[1];
  return encoded ? decodeURIComponent(encoded) : /filename="([^"]*)"/.exec(disposition)?.[1];
}

export function readResultInfo(header: (name: string) => string | null): ResultInfo {
  if (header('X-Original-Size') === null) throw errorFromResponse(200, '');
  const [inputFormat, inputSize] = [header('X-Input-Format'), header('X-Input-Size')];
  return {
    originalSize: Number(header('X-Original-Size')),
    compressedSize: Number(header('X-Compressed-Size')),
    ratio: Number(header('X-Compression-Ratio')),
    spaceSaving: Number(header('X-Space-Saving')),
    format: header('X-Compression-Format') as FormatName,
    ...(inputFormat !== null && { inputFormat: inputFormat as FormatName | 'none' }),
    ...(inputSize !== null && { inputSize: Number(inputSize) }),
    filename: filenameIn(header('Content-Disposition') ?? ''),
    codecMilliseconds: Number(/codec;dur=([\d.]+)/.exec(header('Server-Timing') ?? '')?.[1]),
    requestId: header('X-Request-Id') ?? '',
  };
}
