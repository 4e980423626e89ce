// The encoder with a fault planted in it: the output must still be exact, and the fault must show.

import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import sharedKernel from '#embedded/shared-kernel';
import { createMemory, startKernel } from '../../src/codec/kernel.js';
import { decompressSync } from '../../src/index.js';
import { KIB, MIB, prose, series } from '../support/inputs.js';
import { compileKernel, encodeWith } from '../support/kernels.js';
import { kindsIn } from '../support/reference/decoder.js';
import { run, scratchFolder, startProcess } from '../support/system.js';
import { csvOf, rowsOf } from '../support/tables.js';

const KEPT = 'memory.copy(choice.payload, payload, size);';
/** One bit of each payload is flipped, unless it is LZ77's. */
const FAULT = `
  const middle = choice.payload + size / 2;
  if (kind !== BlockKind.Matched) store<u8>(middle, load<u8>(middle) ^ 16);`;

const plant = (name, text) => (name.endsWith('choose-kind.ts') ? text.replace(KEPT, KEPT + FAULT) : text);
const start = (binary) => startKernel(new WebAssembly.Module(binary), createMemory(1, true));

const table = Buffer.from(csvOf(rowsOf(2000)));
let faulty;
beforeAll(async () => {
  faulty = await compileKernel(['--noAssert', '--sharedMemory', '--maximumMemory', '4096'], plant);
});

it.each([
  ['columns', table, 'compact', 'matched'],
  ['columns', table, 'best', 'matched'],
  ['the BWT', prose(60 * KIB), 'best', 'matched'],
  ['records', series(60 * KIB, { isSmooth: true }), 'best', 'stored'],
])('a wrong block of %s gives way to a simpler kind (%#)', (_, bytes, level, kind) => {
  const kernel = start(faulty);
  const file = encodeWith(kernel, bytes, level);
  expect(decompressSync(file)).toBeBytes(bytes);
  expect([kindsIn(file), kernel.takeVerifyFailure(), kernel.takeVerifyFailure()]).toEqual([[kind], true, false]);
});

it('a wrong block traps in the debug build', { tags: 'sweep' }, async () => {
  const kernel = start(await compileKernel(['--sharedMemory', '--maximumMemory', '4096'], plant));
  expect(() => encodeWith(kernel, table, 'compact')).toThrow(/unreachable/);
});

describe('a build with the fault', () => {
  const large = Buffer.alloc(2 * MIB, csvOf(rowsOf(40_000)));

  function faultyCommand() {
    const folder = scratchFolder();
    cpSync('dist', join(folder, 'dist'), { recursive: true });
    for (const name of ['package.json', 'openapi.yaml']) cpSync(name, join(folder, name));
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
    for (const path of ['dist/cli/main.js', 'dist/embedded/shared-kernel.js'].map((name) => join(folder, name))) {
      writeFileSync(path, readFileSync(path, 'utf8').replace(sharedKernel, faulty.toString('hex')));
    }
    return join(folder, 'dist/cli/main.js');
  }

  it('says so on the command line', async () => {
    const args = [faultyCommand(), 'compress', '-q8'];
    const { code, stdout, stderr } = await run(process.execPath, args, { input: large });
    expect([code, stderr]).toEqual([0, expect.stringMatching(/failed its verification.*exact/)]);
    expect(decompressSync(stdout)).toBeBytes(large);
  });

  const post = (url) => fetch(`${url}/compress?level=compact`, { method: 'POST', body: large });

  it('counts it in the service, and logs it with the request', async () => {
    const { url, lines } = await startProcess({ NODE_OPTIONS: '' }, [process.execPath, faultyCommand(), 'serve']);
    const metrics = async () => (await fetch(`${url}/metrics`)).text();
    expect(await metrics()).toMatch(/^huffd_verify_failures_total 0$/m);
    const response = await post(url);
    expect(decompressSync(await response.arrayBuffer())).toBeBytes(large);
    await expect.poll(metrics).toMatch(/^huffd_verify_failures_total 2$/m);
    await expect
      .poll(() => lines.map((line) => JSON.parse(line)).find(({ verifyFailures }) => verifyFailures))
      .toMatchObject({ level: 40, verifyFailures: 2, reqId: response.headers.get('x-request-id') });
  });

  it('fails any other test', async () => {
    const { url } = await startProcess({}, [process.execPath, faultyCommand(), 'serve']);
    expect((await post(url)).status).toBe(500);
  });
});
