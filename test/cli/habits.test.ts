// What gzip does, and so what users expect.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync, chownSync, existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { removeInput } from '../../src/cli/files/source.js';
import { compressSync } from '../../src/index.js';
import { isSameFile } from '../../src/library/files/descriptors.js';
import { EXAMPLE, longText, MIB, noise } from '../support/inputs.js';
import { BIN, workspace } from '../support/system.js';

const IS_LINUX = process.platform === 'linux';
const text = longText(3 * MIB);

describe('gzip’s flags', () => {
  it.each([
    ['-1', 'fast'],
    ['-2k', 'fast'],
    ['-3', 'balanced'],
    ['--level best -6', 'balanced'],
    ['-7', 'compact'],
    ['--keep -9', 'best'],
  ])('%s means %s', async (flags, level) => {
    const { huffd, read, list } = workspace({ a: longText(99_999) });
    await huffd(`compress ${flags} a`);
    expect(read('a.huff')).toBeBytes(compressSync(longText(99_999), { level }));
    expect(list()).toEqual(['a', 'a.huff']);
  });

  it('--rm removes each input whose output is whole, and no other', async () => {
    const { huffd, read, list } = workspace({ a: text, 'b.huff': compressSync(text).subarray(0, -1) });
    expect((await huffd('compress --rm a')).code).toBe(0);
    expect(list()).toEqual(['a.huff', 'b.huff']);
    expect((await huffd('decompress --rm b.huff a.huff')).code).toBe(1);
    expect(list()).toEqual(['a', 'b.huff']);
    expect(read('a')).toBeBytes(text);
  });

  it.each(['-c', '-t', '-k', '--range 0-1 -o b', '-o -', '-o /dev/null'])('--rm is refused with %s', async (flags) => {
    const { huffd, list } = workspace({ 'a.huff': compressSync(EXAMPLE) });
    expect((await huffd(`decompress --rm ${flags} a.huff`)).code).toBeGreaterThan(0);
    expect(list()).toEqual(['a.huff']);
  });

  it('--rm keeps an input that grew while it was read', () => {
    const path = join(workspace({ a: EXAMPLE }).cwd, 'a');
    const whenOpened = statSync(path, { bigint: true });
    appendFileSync(path, 'more');
    expect(() => removeInput(path, whenOpened)).toThrow(/changed/);
    expect(existsSync(path)).toBe(true);
  });
});

it('files whose numbers differ past 2^53 are not the same', () => {
  const file = (ino) => ({ dev: 1n, ino, isFile: () => true });
  expect(isSameFile(file(2n ** 60n), file(2n ** 60n + 1n))).toBe(false);
});

describe('an output', () => {
  it('keeps a time before 1970', async () => {
    const { shell, cwd } = workspace({ a: EXAMPLE });
    await shell('touch -d 1960-01-01T00:00:00Z a && huffd compress a');
    expect(statSync(join(cwd, 'a.huff'), { bigint: true }).mtime).toEqual(new Date('1960-01-01T00:00:00Z'));
  });

  it.each(['000000001', '123456789', '999999999'])('is never older than its input, at .%s s', async (fraction) => {
    const { shell, cwd } = workspace({ a: EXAMPLE });
    await shell(`touch -d 2020-02-02T02:02:02.${fraction}Z a && huffd compress a`);
    const [input, output] = ['a', 'a.huff'].map((name) => statSync(join(cwd, name), { bigint: true }).mtimeNs);
    expect([output >= input, output - input < 3000n]).toEqual([true, true]);
  });

  it('gets the mode, owner and time of its input, both ways, whatever the umask', async () => {
    const { shell, cwd } = workspace({ a: EXAMPLE });
    const attributes = (name) => {
      const { mode, uid, gid, mtimeMs } = statSync(join(cwd, name));
      return { mode, uid, gid, mtimeMs };
    };
    if (process.getuid() === 0) chownSync(join(cwd, 'a'), 1234, 5678);
    chmodSync(join(cwd, 'a'), 0o664);
    utimesSync(join(cwd, 'a'), 1e9, 1e9 + 0.5);
    await shell('umask 077; huffd compress a && huffd decompress a.huff -o b');
    expect([attributes('a.huff'), attributes('b')]).toEqual([attributes('a'), attributes('a')]);
  });

  it.runIf(IS_LINUX).each(['/dev/stdout', '/dev/fd/1', '/dev/fd/5 5>&1'])(
    'named %s goes where that does',
    async (name) => {
      const { shell, read } = workspace({ a: EXAMPLE, log: 'kept' });
      expect((await shell(`(huffd compress a -o ${name}) >> log`)).code).toBe(0);
      expect(read('log')).toBeBytes(Buffer.concat([Buffer.from('kept'), compressSync(EXAMPLE)]));
    },
  );

  it('is never appended to its own input', async () => {
    const { shell, read } = workspace({ a: EXAMPLE });
    expect(await shell('huffd compress -c a >> a')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/same file/),
    });
    expect(read('a')).toBeBytes(EXAMPLE);
  });

  it.each([
    [`${'n'.repeat(252)}.huff`, 'name too long'],
    ['missing/out', 'no such file or directory'],
  ])('is blamed under its own name (%#)', async (name, cause) => {
    const { huffd, list } = workspace({ a: EXAMPLE });
    expect(await huffd(`compress a -o ${name}`)).toMatchObject({ code: 1, stderr: `huffd: ${name}: ${cause}\n` });
    expect(list()).toEqual(['a']);
  });
});

describe.runIf(IS_LINUX)('a name that is not UTF-8', () => {
  it.each(["$'caf\\xe9'", "a -o $'caf\\xe9.huff'"])('is refused in compress %s, with a way out', async (args) => {
    const { shell, list } = workspace({ a: EXAMPLE });
    const { code, stderr } = await shell(`cp a $'caf\\xe9'; huffd compress ${args}`);
    expect([code, stderr, list().length]).toEqual([1, expect.stringMatching(/not UTF-8.*< IN > OUT/), 2]);
  });

  it('is told from one that holds the replacement character', async () => {
    const { huffd, read } = workspace({ 'a\ufffd': EXAMPLE });
    await huffd('compress a\ufffd');
    expect(read('a\ufffd.huff')).toBeBytes(compressSync(EXAMPLE));
  });
});

describe.runIf(existsSync('/dev/full'))('a full disk', { tags: 'sweep' }, () => {
  it.each(['inspect --json a', 'inspect a', 'compress -c a', '--help', '--version'])('fails huffd %s', async (args) => {
    const result = await workspace({ a: EXAMPLE }).shell(`huffd ${args} > /dev/full`);
    expect(result).toMatchObject({ code: 1, stderr: 'huffd: stdout: no space left on device\n' });
  });

  it.each(['compress -c a > out', 'compress a -o out', 'inspect --json a > out'])(
    'fails %s in its last write',
    async (args) => {
      const { code, stderr } = await workspace({ a: noise(5000) }).shell(`ulimit -f 2; huffd ${args}`);
      expect([code, stderr]).toEqual([1, expect.stringMatching(/out: file too large/)]);
    },
  );

  it('under standard error alone loses only the closing line', async () => {
    const { shell, read } = workspace({ a: EXAMPLE });
    expect((await shell('huffd compress a 2> /dev/full')).code).toBe(0);
    expect(read('a.huff')).toBeBytes(compressSync(EXAMPLE));
  });
});

describe.runIf(IS_LINUX)('a signal', { tags: 'sweep' }, () => {
  async function startWaiting(cwd, command, ...args) {
    const child = spawn(command, args, { cwd });
    onTestFinished(() => child.kill('SIGKILL'));
    const childOf = (pid) => Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')) || pid;
    // Of the signals that huffd handles, SIGHUP is the one that Node alone does not.
    const caught = () => /SigCgt:\s*(\w+)/.exec(readFileSync(`/proc/${childOf(child.pid)}/status`, 'utf8'))[1];
    await expect.poll(() => BigInt(`0x${caught()}`) & 1n).toBe(1n);
    return { pid: childOf(child.pid), exited: once(child, 'exit') };
  }

  it.each(['compress fifo', 'compress a -o fifo', 'inspect fifo'])('ends the wait of %s at once', async (args) => {
    const { cwd, shell, list } = workspace({ a: EXAMPLE });
    await shell('mkfifo fifo');
    const { pid, exited } = await startWaiting(cwd, process.execPath, BIN, ...args.split(' '));
    process.kill(pid, 'SIGINT');
    expect([await exited, list()]).toEqual([
      [null, 'SIGINT'],
      ['a', 'fifo'],
    ]);
  });

  const canBeInit = spawnSync('unshare', ['--pid', '--fork', 'true']).status === 0;
  it.runIf(canBeInit).each(['compress -o out', 'compress fifo', 'inspect'])(
    'fails %s as process 1 too',
    async (args) => {
      const { cwd, shell, list } = workspace({});
      await shell('mkfifo fifo');
      const command = ['unshare', '--pid', '--fork', '--kill-child', process.execPath, BIN, ...args.split(' ')];
      const { pid, exited } = await startWaiting(cwd, ...command);
      process.kill(pid, 'SIGTERM');
      expect([await exited, list()]).toEqual([[143, null], ['fifo']]);
    },
  );
});

it('tar -I reads the archive that it wrote', { tags: 'sweep' }, async () => {
  const { shell, read } = workspace({ a: text });
  const tar = "tar -I 'huffd compress --level best'";
  expect((await shell(`${tar} -cf t a && mkdir out && ${tar} -xf t -C out`)).code).toBe(0);
  expect(read('out/a')).toBeBytes(text);
});

it.runIf(IS_LINUX)('a named pipe is read whole, whether its writer comes late or has gone', async () => {
  const { shell } = workspace({ a: text, b: EXAMPLE });
  const late = await shell('mkfifo fifo; (sleep 1; cat a > fifo) & huffd compress -c fifo');
  expect(late.stdout).toBeBytes(compressSync(text));
  expect((await shell('huffd compress -c <(cat b)')).stdout).toBeBytes(compressSync(EXAMPLE));
});

it('a failure ends the wait for a silent pipe', async () => {
  const child = spawn(process.execPath, [BIN, 'decompress', '-t']);
  onTestFinished(() => child.kill('SIGKILL'));
  child.stdin.on('error', () => {}).write(compressSync(text).fill(0, 1_500_000, 1_500_100));
  expect(await once(child, 'exit')).toEqual([1, null]);
});

it('input from a connection that breaks is a failure, not a shorter file', async () => {
  const { cwd, list } = workspace({});
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const input = connect(server.address().port, '127.0.0.1');
  const [[sender]] = await Promise.all([once(server, 'connection'), once(input, 'connect')]);
  const child = spawn(process.execPath, [BIN, 'compress', '-o', 'out'], { cwd, stdio: [input, 'ignore', 'ignore'] });
  onTestFinished(() => child.kill('SIGKILL'));
  input.destroy();
  await expect.poll(list).toHaveLength(1);
  sender.resetAndDestroy();
  expect([await once(child, 'exit'), list()]).toEqual([[1, null], []]);
});

it('a pipe loses nothing while the output waits for a slow reader', { tags: 'sweep' }, async () => {
  const bytes = noise(24 * MIB);
  const { stdout } = await workspace({ bytes }).shell('cat bytes | huffd compress | (sleep 1; huffd decompress)');
  expect(stdout).toBeBytes(bytes);
});

it.each([
  ['gzip < text; echo', /other bytes follow/],
  ['gzip < text | head -c -4', /stops before its end/],
  ['huffd compress -q < text; echo', /other bytes follow/],
])('like gzip, writes all that it decoded of (%s) before it fails', { tags: 'sweep' }, async (source, message) => {
  const text = longText(2_700_000);
  const { shell } = workspace({ text });
  for (const line of [`(${source}) | huffd decompress`, `(${source}) > packed; huffd decompress -c packed`]) {
    const { code, stdout, stderr } = await shell(line);
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stdout).toBeBytes(text);
  }
});
