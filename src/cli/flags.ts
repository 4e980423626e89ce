import type { Labels } from '../codec/formats/format.js';
import type { FromOption, Options } from '../codec/options.js';
import type { Range } from '../codec/ranges/reader.js';

/** Those of `huffd compress` and `huffd decompress`. */
export interface CodeFlags extends Omit<Options, 'format'>, FromOption {
  format?: Labels['name'];
  stdout?: boolean;
  output?: string;
  force?: boolean;
  decompress?: boolean;
  test?: boolean;
  quiet?: boolean;
  rm?: boolean;
  range?: Range;
}
