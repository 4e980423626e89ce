// The flags of `compress` and `decompress`, as the parser knows them.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { FORMAT_NAMES, FROM_NAMES } from '../../codec/formats/format.js';
import type { Direction } from '../../codec/sizes.js';
import { SETTINGS } from '../../http/settings.js';
import { addLevels } from './levels.js';
import { parseRange } from './range.js';

/** Reads a value as the service's setting does. */
function parserOf({ kind }: typeof SETTINGS.maxSize): (text: string) => number {
  return (text) => {
    const value = kind.parse(text);
    if (value === undefined) throw new InvalidArgumentError(`It must be ${kind.expected}.`);
    return value;
  };
}

export function withCodingOptions(command: Command, direction: Direction): Command {
  const isCompress = direction === 'compress';
  const add = (flags: string, description: string, ...conflicts: string[]): Option => {
    const option = new Option(flags, description).conflicts(conflicts);
    command.addOption(option);
    return option;
  };
  command.argument('[files...]', 'standard input if there are none, or for "-"');
  if (isCompress) {
    addLevels(command);
    add('--from <format>', 'decompress the input first; auto knows huff, gzip and zstd').choices(FROM_NAMES);
    add('-d, --decompress', 'decompress instead');
  }
  add('--format <format>', `default: ${isCompress ? 'huff' : 'detected'}`).choices([...FORMAT_NAMES, 'zip']);
  add('-c, --stdout', 'write to standard output');
  add('-o, --output <file>', 'write to this file', 'stdout');
  add('-f, --force', 'replace output files that exist; with -dc, pass on what is not compressed');
  add('-r, --recursive', 'take each file in these folders');
  add('-k, --keep', 'keep the inputs, as is the default');
  add('--rm', 'remove each input once its output has been read back', 'keep', 'stdout', 'test', 'range', 'salvage');
  add('-t, --test', 'check compressed files and write nothing', 'stdout', 'output');
  add(
    '--range <start-end>',
    'only these bytes of a .huff file, or with -N its last, to standard output or -o',
  ).argParser(parseRange);
  add('--salvage', 'write every intact block of a damaged .huff file', 'range', 'recursive');
  add('-l, --list', 'list the sizes of .huff files', 'output', 'rm', 'test', 'range', 'salvage');
  add('-T, --threads <n>', 'codec threads; 0, the default, is all cores').argParser(parserOf(SETTINGS.workers));
  add('--max-size <size>', 'refuse more uncompressed data than this').argParser(parserOf(SETTINGS.maxSize));
  add('-q, --quiet', 'print only errors');
  add('-v, --verbose', 'print a line for each file');
  return command;
}
