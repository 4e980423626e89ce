// `unhuff` and libunhuff.a, as `make` builds them.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compressSync } from '../../dist/index.js';
import { sealedBlock } from '../support/forge.js';
import { flipped, MIB, noise } from '../support/inputs.js';
import { KINDS } from '../support/reference/decoder.js';
import { mustRun, run, scratchFolder } from '../support/system.js';
import { make } from './build.js';
import { hungriestBlock } from './hungriest.js';

const built = await make();
const large = Buffer.from(noise(2 * MIB));
const FILES = {
  'one.huff': compressSync(Buffer.from('one\n')),
  '-two.huff': compressSync(Buffer.from('two\n'), { level: 'best' }),
  'large.huff': compressSync(large, { level: 'balanced' }),
  'plain.txt': 'Not compressed.',
};
FILES['damaged.huff'] = flipped(FILES['large.huff'], 8 * (2 * MIB - 1000));
FILES['cut.huff'] = FILES['one.huff'].subarray(0, -1);

/** Runs the line in a folder of those files, and any others. */
function shell(line, others = {}) {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries({ ...FILES, ...others })) writeFileSync(join(cwd, name), bytes);
  return run('bash', ['--norc', '-o', 'pipefail', '-c', line], { cwd, env: { PATH: `${built}:${process.env.PATH}` } });
}

it.each([
  ['unhuff one.huff -- -two.huff', 0, 'one\ntwo\n', /^$/],
  ['cat one.huff ./-two.huff | unhuff', 0, 'one\ntwo\n', /^$/],
  ['unhuff one.huff - < ./-two.huff', 0, 'one\ntwo\n', /^$/],
  ['unhuff -t one.huff large.huff', 0, '', /^$/],
  ['unhuff -t damaged.huff', 1, '', /^unhuff: damaged\.huff: Block \d+, at byte \d+, fails its checksum/],
  ['unhuff cut.huff one.huff', 1, 'one\n', /^unhuff: cut\.huff: .*cut short/],
  ['unhuff plain.txt', 1, '', /not in the \.huff format/],
  ['unhuff < /dev/null', 1, '', /standard input: The input is empty/],
  ['unhuff missing one.huff', 1, 'one\n', /^unhuff: missing: No such file/],
  ['unhuff .', 1, '', /Is a directory/],
  ["unhuff $'\\e[2J'", 1, '', /^unhuff: \\x1b\[2J: /],
  ['unhuff --max-size 4 one.huff one.huff', 0, 'one\none\n', /^$/],
  ['unhuff --max-size 3 one.huff', 1, '', /larger than the limit of 3 bytes/],
  ['unhuff --max-size 1k one.huff', 2, '', /whole number of bytes/],
  ['unhuff one.huff --max-size', 2, '', /whole number of bytes/],
  ['unhuff one.huff --fast', 2, '', /--fast: There is no such option/],
  ['unhuff --help | head -c 13', 0, 'Usage: unhuff', /^$/],
  ['unhuff one.huff > /dev/full', 1, '', /standard output: No space left/],
  ['unhuff large.huff > /dev/full', 1, '', /standard output: No space left/],
  ['unhuff large.huff | head -c 1 | wc -c', 0, '1\n', /^$/],
])('`%s` exits with %i', async (line, code, stdout, stderr) => {
  const result = await shell(line);
  expect({ ...result, stdout: result.stdout.toString() }).toEqual({
    code,
    stdout,
    stderr: expect.stringMatching(stderr),
  });
});

it('writes the blocks before a damaged one, and nothing of that', async () => {
  const { code, stdout } = await shell('unhuff damaged.huff');
  expect([code, stdout.length >= MIB, stdout.length < 2 * MIB]).toEqual([1, true, true]);
  expect(stdout).toBeBytes(large.subarray(0, stdout.length));
});

it('reads 100 MiB of the hungriest blocks in 40 MiB of address space', async () => {
  const { payload, original } = hungriestBlock();
  const file = sealedBlock(KINDS.length - 1, payload, original);
  const line = 'for i in {1..100}; do cat hungry.huff; done | (ulimit -v 40960; unhuff) | wc -c';
  const { stdout, stderr } = await shell(line, { 'hungry.huff': file });
  expect([Number(stdout), stderr]).toEqual([100 * MIB, '']);
});

it('links into the program that docs/readers.md shows', async () => {
  const [, source] = /```c\n(.*?)```/s.exec(readFileSync('docs/readers.md', 'utf8'));
  const program = join(scratchFolder(), 'program');
  const flags = ['-std=c99', '-Wall', '-Werror', '-I', built, '-L', built];
  await mustRun('cc', [...flags, '-o', program, '-x', 'c', '-', '-lunhuff'], { input: source });
  expect(await mustRun(program, [], { input: FILES['large.huff'] })).toBeBytes(large);
  expect(await run(program, [], { input: FILES['cut.huff'] })).toMatchObject({ code: 1 });
});

it('has no global state, and exports only names with its prefixes', async () => {
  const symbols = (await mustRun('nm', ['--defined-only', join(built, 'libunhuff.a')])).toString();
  expect(symbols).toContain(' T unhuff_open');
  expect(symbols.match(/ ([bBCdD] |[A-Z] (?!unhuff_|uh_)).*/g)).toBeNull();
});
