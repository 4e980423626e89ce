import { fileURLToPath } from 'node:url';
import { planFrom } from '../../codec/formats/all.js';
import type { FormatName } from '../../codec/formats/format.js';
import type { FromOption, Options } from '../../codec/options.js';
import type { Direction, Sizes } from '../../codec/sizes.js';
import { Scope, sharedResources } from '../../engine/scope.js';
import { Transcoder } from '../../engine/transcoder.js';
import { writeAtomically } from './atomic-write.js';
import { IN_BACKGROUND } from './descriptors.js';
import { openSource, readSource } from './source.js';

export interface FileOptions extends Options {
  /** Stops the work and removes what was written. */
  signal?: AbortSignal | undefined;
}

export interface FileResult extends Sizes {
  format: FormatName;
  /** With `from`: the format that was read. */
  inputFormat?: FormatName | 'none' | undefined;
  /** With `from`: the file's bytes as they came. */
  inputSize?: number;
}

/** What Node's own calls reject with. */
function abortError({ reason }: AbortSignal): Error {
  const error = new Error('The operation was aborted', { cause: reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

async function codeFile(
  direction: Direction,
  from: string | URL,
  to: string | URL,
  options: FileOptions & FromOption = {},
): Promise<FileResult> {
  const { signal } = options;
  const plan = planFrom(direction, options);
  const path = to instanceof URL ? fileURLToPath(to) : to;
  const source = await openSource(from, IN_BACKGROUND);
  const scope = new Scope(sharedResources());
  let run: Transcoder | undefined;
  const abort = (): void => signal && scope.end(abortError(signal));
  signal?.addEventListener('abort', abort);
  try {
    await writeAtomically(path, { overwrite: true, access: IN_BACKGROUND, input: source.stats }, (sink) => {
      run = new Transcoder(plan, scope, sink);
      if (signal?.aborted) abort();
      return readSource(source, scope, run.write);
    });
    const { sizes, format, input } = run as Transcoder;
    return {
      originalSize: sizes.originalSize,
      compressedSize: sizes.compressedSize,
      format: format?.name as FormatName,
      ...(input && { inputFormat: input.format?.name, inputSize: input.sizes.compressedSize }),
    };
  } finally {
    signal?.removeEventListener('abort', abort);
    source.close();
  }
}

/** Compresses one file to another. `to` is replaced only once the whole result is written. */
export function compressFile(
  from: string | URL,
  to: string | URL,
  options?: FileOptions & FromOption,
): Promise<FileResult> {
  return codeFile('compress', from, to, options);
}

/** Decompresses one file to another. `to` is replaced only once the whole result is written. */
export function decompressFile(from: string | URL, to: string | URL, options?: FileOptions): Promise<FileResult> {
  return codeFile('decompress', from, to, options);
}
