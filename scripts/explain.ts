// `npm run explain -- FILE`: prints what the encoder chooses for each block of a file.

import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { LEVELS } from '../src/codec/formats/format.js';
import { formatCount } from '../src/codec/units.js';
import { choicesOf } from './choices.js';

const command: Command = new Command('npm run explain --')
  .argument('<file>')
  .addOption(new Option('--level <level>').choices(LEVELS).default('compact'))
  .parse();

for (const [index, choices] of choicesOf(readFileSync(command.processedArgs[0]), command.opts().level).entries()) {
  const { size, compressedSize, kinds, tokenizer, columns, offers } = choices;
  const offered = Object.entries(offers).map(([kind, bytes]) => `${kind} ${formatCount(bytes)}`);
  console.log(`MiB ${index + 1}: ${formatCount(size)} -> ${formatCount(compressedSize)} bytes, as ${kinds.join(', ')}`);
  console.log(`  offered    ${offered.join('; ') || 'nothing'}`);
  console.log(`  tokenizer  ${tokenizer}`);
  for (const [at, { coding, values, size, predictedBy, predictedFrom = 0, name, example }] of columns.entries()) {
    const predictor = predictedBy ? `${predictedBy} by ${predictedFrom + 1}` : '';
    const cells = [
      `column ${at + 1}`.padEnd(10),
      coding.padEnd(10),
      predictor.padEnd(14),
      `${formatCount(values)} values`.padStart(14),
    ];
    console.log(
      `  ${cells.join(' ')} ${`${formatCount(size)} bytes`.padStart(14)}  ${name ?? ''} ${JSON.stringify(example)}`,
    );
  }
}
