// A decoder's time goes by its input as well as its output: empty frames, members and blocks give nothing, and are slow.
// A sender pays for those in bytes, unless one decoder feeds another. So what all of a request's decoders read is limited.

import { HuffdError } from '../codec/errors.js';
import { formatSize, MIB } from '../codec/units.js';

export const MAX_NESTED_RATIO: number = 128;
export const FREE_NESTED_SIZE: number = MIB;

export function nestedTooDeeply(): HuffdError {
  return new HuffdError(
    'too_large',
    `The upload holds compressed data of over ${MAX_NESTED_RATIO} times its own size, plus ` +
      `${formatSize(FREE_NESTED_SIZE)}. Send that file without the outer compression.`,
  );
}
