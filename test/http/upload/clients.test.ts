import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { compressSync } from '../../../src/index.js';
import { flipped, longText, MIB } from '../../support/inputs.js';
import { expectIdle, expectProblem, openSocket, startService, startUpload } from '../../support/service.js';
import { mustRun, scratchFolder } from '../../support/system.js';

const text = longText(3 * MIB);
const packed = compressSync(text);

describe('curl', () => {
  async function curl(args, path) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'notes.txt'), text);
    const { url } = await startService();
    return {
      cwd,
      output: await mustRun('curl', ['-sSf', '--noproxy', '*', ...args, url + path], { cwd, input: text }),
    };
  }

  it('saves the result of -F under its name', async () => {
    const { cwd } = await curl(['-F', 'file=@notes.txt', '-OJ'], '/compress');
    expect(readFileSync(join(cwd, 'notes.txt.huff'))).toBeBytes(packed);
  });

  it.each([
    [['-F', 'note=hello', '-F', 'file=@notes.txt;headers="Content-Disposition: attachment; filename=a"'], 400],
    [['-F', 'file=@notes.txt,notes.txt'], 400],
    [['-F', 'file=@notes.txt;encoder=base64'], 415],
  ])('is refused with %j', async (args, status) => {
    await expect(curl(args, '/compress')).rejects.toThrow(`error: ${status}`);
  });

  it.each([
    [['--data-binary', '@notes.txt'], '/compress'],
    [['--data-binary', '@-'], '/compress'],
    [['-F', 'file=<notes.txt'], '/compress'],
    [['-T', 'notes.txt'], '/compress/'],
    [['-T', '-'], '/compress'],
    [['-T', '-'], '/compress?stream=true'],
  ])('works with %j on %s', async (args, path) => {
    expect((await curl(args, path)).output).toBeBytes(packed);
  });
});

it('fetch works with bytes, a form and a stream', async () => {
  const { url } = await startService();
  const form = new FormData();
  form.set('file', new Blob([text]), 'notes.txt');
  for (const body of [text, form, new Blob([text]).stream()]) {
    const response = await fetch(`${url}/compress`, { method: 'POST', body, duplex: 'half' });
    expect(await response.arrayBuffer()).toBeBytes(packed);
  }
});

it('a client may read nothing until it has sent 64 MiB', { tags: 'sweep' }, async () => {
  const { url, service } = await startService();
  const large = longText(64 * MIB + 1);
  const compressed = await (await startUpload(url, '/compress', large, large.length)).receive();
  expect(compressed.body).toBeBytes(compressSync(large));
  // Twice that is more than the spool keeps in memory.
  const twice = Buffer.concat([compressed.body, compressed.body]);
  expect((await (await startUpload(url, '/decompress', twice, twice.length)).receive()).body).toBeBytes(
    Buffer.concat([large, large]),
  );
  await expectIdle(service);
});

describe('stream=true', () => {
  async function startStreaming(url, firstBytes) {
    const upload = request(url, { method: 'POST' }).on('error', () => {});
    upload.write(firstBytes);
    const [response] = await once(upload, 'response');
    return { upload, response };
  }

  it.each([
    ['compress', text, packed],
    ['decompress', packed, text],
  ])('lets /%s answer while the upload runs, with the sizes as trailers', async (route, input, output) => {
    const { url, service } = await startService({ spoolMaxSize: 1 });
    const { upload, response } = await startStreaming(`${url}/${route}?stream=true`, input.subarray(0, 300_000));
    upload.end(input.subarray(300_000));
    expect(await buffer(response)).toBeBytes(output);
    expect(response.headers).toMatchObject({ 'x-compression-format': 'huff', 'x-request-id': expect.any(String) });
    expect(response.trailers).toMatchObject({
      'x-original-size': `${text.length}`,
      'x-compressed-size': `${packed.length}`,
    });
    await expectIdle(service);
  });

  it.each([
    ['damage', flipped(packed, 8 * packed.length - 99)],
    ['a cut', packed.subarray(0, -1)],
  ])('breaks the connection at late %s, and logs why', async (_, input) => {
    const { url, service, logs } = await startService();
    const { upload, response } = await startStreaming(`${url}/decompress?stream=true`, input.subarray(0, MIB));
    upload.end(input.subarray(MIB));
    await expect(buffer(response)).rejects.toMatchObject({ code: 'ECONNRESET' });
    await expectIdle(service);
    expect(logs.at(-1)).toMatchObject({ status: 422 });
  });

  it('answers an early error, and an empty result, as usual', async () => {
    const { post } = await startService();
    expectProblem(await post('/decompress?stream=true', text), 422, 'unknown_format');
    expect(await post('/decompress?stream=true', compressSync(''))).toMatchObject({
      status: 200,
      body: Buffer.alloc(0),
    });
  });

  it('is refused over HTTP/1.0, where a break could not be told from the end', async () => {
    const client = await openSocket((await startService()).url);
    await client.send('POST /compress?stream=true HTTP/1.0\r\n\r\n');
    expectProblem(await client.receive(), 400, 'invalid_request', /HTTP\/1\.1/);
  });
});
