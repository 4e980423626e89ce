// The plain Huffman coders, on text.

import { HUFFMAN_ONLY, huffd, native, zlib } from '../peers/codecs.js';
import { printStandings, race } from '../race.js';
import { heading } from '../report.js';
import type { Samples } from '../samples.js';

export async function benchHuffman({ text }: Samples): Promise<void> {
  heading(`Huffman coding alone, on ${text.name}`);
  const standings = await race(20, [text], {
    fast: huffd({}),
    huff0: native('huff0'),
    gzip: huffd({ format: 'gzip', level: 'fast' }),
    classic: huffd({ format: 'classic' }),
    'zlib Huffman': zlib(HUFFMAN_ONLY),
  });
  printStandings(standings);
}
