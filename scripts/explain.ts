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
  for (const [column, coding] of columns.entries()) console.log(`  column ${String(column + 1).padEnd(3)} ${coding}`);
}
