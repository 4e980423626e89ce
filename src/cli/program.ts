import { existsSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Command, Option } from 'commander';
import { distance } from 'fastest-levenshtein';
import version from '#embedded/version';
import type { Direction } from '../codec/sizes.js';
import { flagOf, resolveSettings, SETTINGS, type SettingsInput } from '../http/settings.js';
import type { CodeFlags } from './coding/flags.js';
import { withLevelsAsDigits, withUsualLevel } from './coding/levels.js';
import { withCodingOptions } from './coding/options.js';
import { codeFiles } from './commands/code-files.js';
import { inspectFile } from './commands/inspect-file.js';

const MAX_TYPOS: number = 2;
const ABOUT_THE_PROGRAM: readonly string[] = ['help', '-h', '--help', '-V', '--version'];

const EXAMPLES: Record<string, string[]> = {
  serve: ['huffd serve --port 8080 --max-size 1GiB', 'HUFFD_TOKEN=secret huffd serve --host 0.0.0.0'],
  compress: [
    'huffd -8 orders.csv                        # writes orders.csv.huff',
    'huffd -8 -r --from auto --rm logs/         # app.log.gz becomes app.log.huff',
    'huffd --format zip -o site.zip site/',
    'tar c docs | huffd -8 > docs.tar.huff',
  ],
  decompress: [
    'huffd -d orders.csv.huff                   # writes orders.csv',
    'huffd decompress -c log.huff | grep ERROR',
    'huffd decompress --range 1000-1999 log.huff',
    'huffd decompress -t *.huff                 # checks, writes nothing',
  ],
  inspect: ['huffd inspect notes.txt', 'huffd inspect --json notes.txt.huff'],
  health: ['huffd health                               # exits 0 if /health answers'],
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

function addCoding(program: Command, direction: Direction): void {
  const description = direction === 'compress' ? 'compress files; the default command' : 'decompress files';
  const command = withCodingOptions(addCommand(program, direction, description), direction);
  command.action((files: string[], flags: CodeFlags) => codeFiles(direction, files, withUsualLevel(flags, direction)));
}

/** `huffd decompres --rm a.gz` must not compress it. */
function isMisspeltCommand(program: Command, word: string = ''): boolean {
  const isNear = (command: Command): boolean => distance(word, command.name()) <= MAX_TYPOS;
  return /^[a-z]+$/i.test(word) && program.commands.some(isNear) && !existsSync(word);
}

/** With no command it is `compress`, unless it is alone on a terminal. */
export function completeArguments(program: Command, args: string[]): string[] {
  const [first] = args;
  if (first === undefined ? isatty(0) : ABOUT_THE_PROGRAM.includes(first)) return args;
  const isNamed = program.commands.some((command) => command.name() === first);
  if (isNamed ? first !== 'compress' : isMisspeltCommand(program, first)) return args;
  const compress = program.commands.find((command) => command.name() === 'compress') as Command;
  return ['compress', ...withLevelsAsDigits(compress, args.slice(isNamed ? 1 : 0))];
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
