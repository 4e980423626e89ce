// The plain Huffman coders, on text.

import { HUFFMAN_ONLY, huffd, native, zlib } from '../peers/codecs.js';
import { printStandings, race, WAYS } from '../race.js';
import { heading, target } from '../report.js';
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

  const { fast, huff0, gzip, classic, 'zlib Huffman': theirs } = standings;
  target('compress: fast / huff0', fast.compress / huff0.compress, '≥', 1);
  target('decompress: fast / huff0', fast.decompress / huff0.decompress, '≥', 0.75);
  target('compress: gzip at fast / zlib Huffman', gzip.compress / theirs.compress, '≥', 3);
  for (const way of WAYS) target(`${way}: fast / zlib Huffman`, fast[way] / theirs[way], '≥', 3.5);
  for (const way of WAYS) target(`${way}: classic / zlib Huffman`, classic[way] / theirs[way], '≥', 1.5);
}
