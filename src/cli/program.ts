import { Command, InvalidArgumentError, Option } from 'commander';
import version from '#embedded/version';
import { FORMAT_NAMES, FROM_NAMES, LEVELS, type Level } from '../codec/formats/format.js';
import type { Direction } from '../codec/sizes.js';
import { flagOf, resolveSettings, SETTINGS, type SettingsInput, SIZE } from '../http/settings.js';
import { codeFiles } from './commands/code-files.js';
import { parseRange } from './commands/copy-range.js';
import { inspectFile } from './commands/inspect-file.js';
import type { CodeFlags } from './flags.js';

const EXAMPLES: Record<string, string[]> = {
  serve: ['huffd serve --port 8080 --max-size 1GiB', 'HUFFD_TOKEN=secret huffd serve --host 0.0.0.0'],
  compress: [
    'huffd compress weights.bin                 # writes weights.bin.huff',
    'huffd compress --level compact *.csv',
    'huffd compress --from auto -8 --rm *.gz    # app.log.gz becomes app.log.huff',
    'huffd compress --format zip -o site.zip site/',
    'tar c docs | huffd compress > docs.tar.huff',
  ],
  decompress: [
    'huffd decompress weights.bin.huff          # writes weights.bin',
    'huffd decompress -c log.huff | grep ERROR',
    'huffd decompress --range 1000-1999 log.huff',
    'huffd decompress -t *.huff                 # checks, writes nothing',
  ],
  inspect: ['huffd inspect notes.txt', 'huffd inspect --json notes.txt.huff'],
  health: ['huffd health                               # exits 0 if /health answers'],
};

const LEVELS_BY_DIGIT: Record<number, Level> = {
  1: 'fast',
  2: 'fast',
  3: 'balanced',
  4: 'balanced',
  5: 'balanced',
  6: 'balanced',
  7: 'compact',
  8: 'compact',
  9: 'best',
};

const EXIT_CODES: string = 'Exit codes: 0 success, 1 a file failed, 2 wrong usage or setting, 130 interrupted.';

function examplesText(lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

function addCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText('after', examplesText(EXAMPLES[name] ?? []));
}

function parseSize(text: string): number {
  const size = SIZE.parse(text);
  if (size === undefined) throw new InvalidArgumentError(`It must be ${SIZE.expected}.`);
  return size;
}

function withSettings(command: Command): Command {
  for (const [name, { variable, kind, fallback, description }] of Object.entries(SETTINGS)) {
    const value = kind.placeholder === 'boolean' ? '[boolean]' : `<${kind.placeholder}>`;
    const option = new Option(`${flagOf(name)} ${value}`, description).env(variable);
    command.addOption(fallback ? option.default(fallback, fallback) : option);
  }
  return command;
}

function addHealth(program: Command): void {
  addCommand(program, 'health', 'ask the service on this machine whether it is well').action(async () => {
    const { checkHealth, flagsOfRunningServer } = await import('./commands/health.js');
    const serve = withSettings(new Command().exitOverride()).parse(flagsOfRunningServer(), { from: 'user' });
    await checkHealth(resolveSettings(serve.opts()));
  });
}

function addServe(program: Command): void {
  const command = withSettings(addCommand(program, 'serve', 'run the HTTP service'));
  command.action(async (flags: SettingsInput) => {
    const settings = resolveSettings(flags);
    // Loaded only here, so that the other commands start without Fastify.
    const { serve } = await import('../http/server.js');
    await serve(settings);
    // A process manager's IPC channel would keep it alive.
    process.exit();
  });
}

function addLevels(command: Command): void {
  const description = 'or -1 (fast) to -9 (best); default: fast, compact with --from, and balanced for gzip and zip';
  command.addOption(new Option('--level <level>', description).choices(LEVELS));
  for (const [digit, level] of Object.entries(LEVELS_BY_DIGIT)) {
    command.addOption(new Option(`-${digit}`).hideHelp());
    command.on(`option:${digit}`, () => command.setOptionValue('level', level));
  }
}

function addCoding(program: Command, direction: Direction): void {
  const isCompress = direction === 'compress';
  const command = addCommand(program, direction, `${direction} files`)
    .argument('[files...]', 'standard input if there are none, or for "-"')
    .option('-c, --stdout', 'write to standard output')
    .addOption(new Option('-o, --output <file>', 'write to this file').conflicts('stdout'))
    .option('-f, --force', 'replace output files that exist')
    .addOption(new Option('-t, --test', 'check compressed files and write nothing').conflicts(['stdout', 'output']))
    .option('-k, --keep', 'keep the inputs, as is the default')
    .addOption(
      new Option('--rm', 'remove each input once its output has been read back').conflicts([
        'keep',
        'stdout',
        'test',
        'range',
      ]),
    )
    .option('-q, --quiet', 'print only errors')
    .addOption(
      new Option('--format <format>', `default: ${isCompress ? 'huff' : 'detected'}`).choices([...FORMAT_NAMES, 'zip']),
    )
    .option('--max-size <size>', 'refuse more uncompressed data than this', parseSize);
  if (isCompress) {
    addLevels(command);
    const from = new Option('--from <format>', 'decompress the input first; auto knows huff, gzip and zstd');
    command.addOption(from.choices(FROM_NAMES));
    command.option('-d, --decompress', 'decompress instead, as tar -I asks for');
  } else {
    command.option('--range <start-end>', 'only these bytes of a .huff file, to standard output or -o', parseRange);
  }
  command.action((files: string[], flags: CodeFlags) => codeFiles(direction, files, flags));
}

/** `writeOut` takes the help and the version. */
export function buildProgram(writeOut: (text: string) => void): Command {
  const firstExamples = Object.values(EXAMPLES).flatMap((lines) => lines.slice(0, 1));
  const program = new Command('huffd')
    .description('Huffman compression: an HTTP service and a command line')
    .version(version)
    .addHelpText('after', `${examplesText(firstExamples)}\n${EXIT_CODES}`)
    .configureOutput({ writeOut })
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();

  addServe(program);
  addCoding(program, 'compress');
  addCoding(program, 'decompress');
  addCommand(program, 'inspect', 'show what Huffman coding does with a file')
    .argument('[file]', 'standard input if there is none, or for "-"', '-')
    .option('--json', 'print the report as JSON')
    .action(inspectFile);
  addHealth(program);
  return program;
}
