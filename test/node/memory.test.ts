import { expect, it } from 'vitest';
import { MIB } from '../support/inputs.js';
import { HAS_ZSTD, zerosInZstd } from '../support/packers.js';
import { mustRun } from '../support/system.js';

/** What the script prints, in a process of its own. */
async function outputOf(script, flags = [], input = undefined) {
  const module = JSON.stringify(new URL('../../dist/node/memory.js', import.meta.url));
  const code = `import * as memory from ${module}; ${script}`;
  return String(await mustRun(process.execPath, [...flags, '--input-type=module', '-e', code], { input }));
}

it('a buffer is freed at once, even where a test environment hides the global MessageChannel', async () => {
  const script = `
    delete globalThis.MessageChannel;
    const bytes = Buffer.alloc(${100 * MIB}, 1);
    const before = process.memoryUsage.rss();
    memory.freeNow(bytes);
    console.log(before - process.memoryUsage.rss());`;
  expect(Number(await outputOf(script))).toBeGreaterThan(90 * MIB);
});

it('a buffer that shares its memory is not freed', async () => {
  const script = `const bytes = Buffer.alloc(${MIB}); memory.freeNow(bytes.subarray(1)); console.log(bytes.length);`;
  expect(Number(await outputOf(script))).toBe(MIB);
});

it('a decoder of node:zlib is done with a buffer that it has put out whole', async () => {
  const script = `
    const zlib = process.getBuiltinModule('node:zlib');
    const original = process.getBuiltinModule('node:crypto').randomBytes(${MIB});
    const stream = zlib.createInflate({ chunkSize: 2 ** 16 }).end(zlib.deflateSync(original));
    const [copies, sizes] = [[], []];
    for await (const output of stream) {
      copies.push(Buffer.from(output));
      memory.freeNow(output);
      sizes.push(output.length);
    }
    console.log(Buffer.concat(copies).equals(original), sizes.includes(0));`;
  expect((await outputOf(script)).trim()).toBe('true true');
});

it('V8 lets its heap grow further when it is told to after its start', async () => {
  const fullCollections = async (first) => {
    const script = `${first}; const kept = []; for (let at = 0; at < 3e6; at++) kept[at % 3e5] = [at, {}, 'a' + at];`;
    return (await outputOf(script, ['--trace-gc', '--max-semi-space-size=1', '--max-old-space-size=512'])).match(
      /Mark-/g,
    ).length;
  };
  expect(await fullCollections('memory.collectLessOften()')).toBeLessThan(await fullCollections(''));
});

it('V8 stops its young generation growing when it is told to after its start', async () => {
  const youngSize = async (first) => {
    const script = `${first}; const kept = []; for (let at = 0; at < 1e6; at++) kept[at % 3e5] = [at, {}, 'a' + at];
      const spaces = process.getBuiltinModule('node:v8').getHeapSpaceStatistics();
      console.log(spaces.find(({ space_name }) => space_name === 'new_space').space_size);`;
    return Number(await outputOf(script, ['--max-semi-space-size=16']));
  };
  expect(await youngSize('memory.stopYoungGenerationGrowing()')).toBeLessThan((await youngSize('')) / 2);
});

it.runIf(HAS_ZSTD)('a destroyed zstd stream frees its window while it is still referred to', async () => {
  const script = `
    const stream = process.getBuiltinModule('node:zlib').createZstdDecompress({ chunkSize: 2 ** 18 });
    stream.on('data', () => {});
    const input = process.getBuiltinModule('node:fs').readFileSync(0);
    const write = new Promise((resolve) => stream.write(input.subarray(0, -4), resolve));
    memory.freeWindowWhenDestroyed(stream, () => write);
    await write;
    const before = process.memoryUsage.rss();
    await new Promise((resolve) => stream.destroy().on('close', resolve));
    console.log(before - process.memoryUsage.rss(), stream.closed);`;
  expect(Number.parseInt(await outputOf(script, [], zerosInZstd(27, 128 * MIB)), 10)).toBeGreaterThan(100 * MIB);
});
