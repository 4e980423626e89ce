import { createReadStream, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, vi } from 'vitest';
import { descriptor, directoryHeader, ending, localHeader } from '../../src/codec/formats/zip/layout.js';
import { compressSync, createZipStream, decompressSync } from '../../src/index.js';
import { cutInto, longText, MIB, noise, prose } from '../support/inputs.js';
import { failureOf } from '../support/outcomes.js';
import { mustRun } from '../support/system.js';
import { entriesOf, saved, UNPACKERS, unpackedBy } from '../support/zip-readers.js';

const modified = new Date('2020-02-03T04:05:07Z');
const FILES = {
  'a.txt': prose(900),
  'img/要求 é.bin': noise(70_000),
  empty: Buffer.alloc(0),
  'big/text': longText(2 * MIB + 1),
};
const listed = (toBody = (bytes) => bytes) =>
  Object.entries(FILES).map(([name, bytes]) => ({ name, body: toBody(bytes), modified }));
const zip = (entries, options) => buffer(createZipStream(entries, options));

describe('createZipStream', () => {
  it.each(['fast', 'balanced', 'compact', 'best'])('keeps every file and its order at %s', async (level) => {
    const entries = await entriesOf(await zip(listed(), { level }));
    expect(entries.map(({ name }) => name)).toEqual(Object.keys(FILES));
    for (const { name, bytes } of entries) expect(bytes).toBeBytes(FILES[name]);
  });

  it.each(UNPACKERS)('makes what %s unpacks, with times and folders', async (_, line) => {
    const folder = await unpackedBy(line, await zip([...listed(), { name: 'none/', body: '' }]));
    for (const [name, bytes] of Object.entries(FILES)) expect(readFileSync(join(folder, name))).toBeBytes(bytes);
    expect(statSync(join(folder, 'a.txt')).mtime).toEqual(modified);
    expect(statSync(join(folder, 'none')).isDirectory()).toBe(true);
  });

  it('makes the same of streams, however they are cut', async () => {
    const streams = listed((bytes) => Readable.from(cutInto(bytes, [1, 70_001])));
    expect(await zip(Readable.from(streams))).toBeBytes(await zip(listed()));
  });

  it('stores nothing with a descriptor, which Java refuses, and marks names as UTF-8', async () => {
    const entries = await entriesOf(await zip(listed()));
    expect(entries.map(({ method, flags }) => [method, flags])).toEqual([
      [8, 0x800],
      [8, 0x800],
      [0, 0x800],
      [8, 0x808],
    ]);
  });

  it.each([
    ...['../a', 'a/../../b', 'a/..', '/etc/a', 'C:a', 'a\\b', '', 'a//b', 'a/./b', './', 'a\0b', '\ud800'].map(
      (name) => [[name]],
    ),
    [['a', 'b', 'a']],
    [['a/', 'a']],
    [['a/b/c', 'a-b', 'a/b']],
    [['a', 'a.txt', 'a/b']],
  ])('refuses the names %j, and gives the one at fault', async (names) => {
    const failure = await zip(names.map((name) => ({ name, body: '' }))).catch((error) => error);
    expect(failure.code).toBe('invalid_request');
    expect(names.some((name) => failure.message.includes(JSON.stringify(name)))).toBe(true);
  });

  it('fails with a body that fails, a folder that has bytes, and a total past maxSize', async () => {
    const broken = new Readable({ read: () => broken.destroy(new Error('gone')) });
    await expect(zip([{ name: 'a', body: broken }])).rejects.toThrow('gone');
    await expect(zip([{ name: 'a/', body: 'lost' }])).rejects.toThrow(/has bytes/);
    await expect(zip(listed(), { maxSize: 2 * MIB + 999 })).rejects.toMatchObject({ code: 'too_large' });
  });

  it('lets go of its source when it is destroyed', async () => {
    const source = new Readable({ read: () => source.push(noise(MIB)) });
    for await (const _ of createZipStream([{ name: 'endless', body: source }])) break;
    await expect.poll(() => source.destroyed).toBe(true);
  });

  it('fails, and closes the other bodies, when one fails before its turn', async () => {
    const bodies = [new Readable({ read() {} }), createReadStream('missing'), createReadStream('README.md')];
    await expect(zip(bodies.map((body, index) => ({ name: `${index}`, body })))).rejects.toThrow('ENOENT');
    await expect.poll(() => bodies.map(({ closed }) => closed)).toEqual([true, true, true]);
  });

  it('closes the bodies that it has not read when it is destroyed, or refuses a name', async () => {
    const [stalled, waiting, refused] = [0, 1, 2].map(() => new Readable({ read() {} }));
    const cancel = vi.fn();
    const bodies = [stalled, waiting, new ReadableStream({ cancel })];
    createZipStream(bodies.map((body, index) => ({ name: `${index}`, body }))).destroy();
    await expect(zip([{ name: '..', body: refused }].values())).rejects.toThrow('leaves its folder');
    await expect
      .poll(() => [stalled.closed, waiting.closed, refused.closed, cancel.mock.calls.length])
      .toEqual([true, true, true, 1]);
  });

  it('is the way to a ZIP, which no other call writes or reads', async () => {
    expect(failureOf(() => compressSync('a', { format: 'zip' })).message).toMatch(/createZipStream/);
    const archive = await zip(listed());
    expect(failureOf(() => decompressSync(archive)).message).toMatch(/does not read.*unzip/);
  });
});

describe('ZIP64', () => {
  const COUNT = 'import sys, zipfile; print(len(zipfile.ZipFile(sys.argv[1]).infolist()))';

  it('holds more than 65,535 entries', { tags: 'sweep' }, async () => {
    const archive = await zip(Array.from({ length: 65_600 }, (_, index) => ({ name: `${index}`, body: '' })));
    expect(archive.includes('PK\x06\x06')).toBe(true);
    expect(String(await mustRun('python3', ['-c', COUNT, saved(archive)]))).toBe('65600\n');
  });

  // A sparse file stands in for the data, so only the records around it are tested.
  it.each([false, true])('states sizes and offsets past 4 GiB, announced or not: %s', async (isWide) => {
    const common = { modified, mode: 0o100644, isDeflated: true, hasDescriptor: true, crc: 7 };
    const large = { ...common, name: Buffer.from('large'), offset: 0, isWide, size: 6e9, compressedSize: 5e9 };
    const later = {
      ...common,
      name: Buffer.from('later'),
      offset: 5e9 + 99,
      isWide: false,
      size: 9,
      compressedSize: 5,
    };
    expect([descriptor(large).length, descriptor(later).length]).toEqual([24, 16]);
    expect(localHeader(large).length - localHeader(later).length).toBe(isWide ? 20 : 0);

    const [start, directory] = [6e9, Buffer.concat([large, later].map(directoryHeader))];
    const script = `
import sys, zipfile
with open(sys.argv[1], 'r+b') as file:
    tail = file.read(); file.truncate(0); file.seek(${start}); file.write(tail)
print([(i.file_size, i.compress_size, i.header_offset) for i in zipfile.ZipFile(sys.argv[1]).infolist()])`;
    const path = saved(Buffer.concat([directory, ending(2, start, start + directory.length)]));
    expect(String(await mustRun('python3', ['-c', script, path]))).toBe(
      '[(6000000000, 5000000000, 0), (9, 5, 5000000099)]\n',
    );
  });
});
