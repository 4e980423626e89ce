import { once } from 'node:events';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { HuffdClient } from '../../../src/client/index.js';
import { FORM_TYPE, formBody } from '../../support/forge.js';
import { longText, MIB, prose } from '../../support/inputs.js';
import { exchange, expectIdle, expectProblem, startService } from '../../support/service.js';
import { entriesOf } from '../../support/zip-readers.js';

const file = (name, content = name) => [`name="f"; filename="${name}"`, content];
const [small, large] = [prose(500), longText(3 * MIB)];

async function expectEntries(archive, expected) {
  const entries = await entriesOf(archive);
  expect(entries.map(({ name }) => name)).toEqual(Object.keys(expected));
  for (const { name, bytes } of entries) expect(bytes).toBeBytes(expected[name]);
}

describe('format=zip', () => {
  it.each(['', '&stream=true'])('makes an entry of every file of a form%s', async (query) => {
    const { url, service } = await startService();
    const form = formBody(
      file('a', small),
      ['name="note"', 'x'],
      file('img/é.svg', large),
      file('none', ''),
      file('', ''),
    );
    const { body, headers, trailers } = await exchange(`${url}/compress?format=zip${query}`, form, {
      'Content-Type': FORM_TYPE,
    });
    await expectEntries(body, { a: small, 'img/é.svg': large, none: '' });
    expect({ ...headers, ...trailers }).toMatchObject({
      'content-type': 'application/zip',
      'content-disposition': 'attachment; filename="archive.zip"',
      'x-compression-format': 'zip',
      'x-compression-level': 'balanced',
      'x-file-count': '3',
      'x-original-size': String(small.length + large.length),
      'x-compressed-size': String(body.length),
    });
    await expectIdle(service);
  });

  it('takes a raw body under its name, and a form’s field for the format', async () => {
    const { post } = await startService();
    const raw = await post('/compress/docs/a.txt?format=zip', small);
    await expectEntries(raw.body, { 'docs/a.txt': small });
    expect(raw.headers['content-disposition']).toBe('attachment; filename="a.txt.zip"');
    const form = await post(
      '/compress?filename=site.zip',
      formBody(['name="format"', 'zip'], file('a'), file('b')),
      FORM_TYPE,
    );
    await expectEntries(form.body, { a: 'a', b: 'b' });
    expect(form.headers['content-disposition']).toBe('attachment; filename="site.zip"');
  });

  it('stores a name without its leading ./, and with no line break', async () => {
    const form = formBody(file('./a/b', 'b'), file('c%0Ad%0D', 'c'));
    const { body } = await (await startService()).post('/compress?format=zip', form, FORM_TYPE);
    await expectEntries(body, { 'a/b': 'b', 'c%0Ad%0D': 'c' });
  });

  it('does not mark a small entry of a form of 5 GB as ZIP64', async () => {
    const { url } = await startService();
    const headers = { 'Content-Type': FORM_TYPE, 'Content-Length': 5e9 };
    const upload = request(`${url}/compress?format=zip&stream=true`, { method: 'POST', headers }).on('error', () => {});
    upload.write(formBody(file('a', large)));
    const [response] = await once(upload, 'response');
    const [start] = await once(
      response.on('error', () => {}),
      'data',
    );
    upload.destroy();
    expect([start.readUInt16LE(4), start.readUInt32LE(18)]).toEqual([20, 0]);
  });

  it('takes as many files as HUFFD_MAX_FILES, far past another form’s limits', async () => {
    const { post } = await startService({ maxFiles: 900 });
    const files = Array.from({ length: 901 }, (_, index) => file(`folder/${index}`));
    expect((await post('/compress?format=zip', formBody(...files.slice(1)), FORM_TYPE)).headers['x-file-count']).toBe(
      '900',
    );
    expectProblem(
      await post('/compress?format=zip', formBody(...files), FORM_TYPE),
      400,
      'invalid_request',
      /HUFFD_MAX_FILES/,
    );
  });

  it.each([
    ['a name that leaves its folder', formBody(file('a'), file('../b')), /"\.\.\/b"/],
    ['a backslash', formBody(file('a\\b')), /backslash/],
    ['one name twice', formBody(file('a', large), file('a')), /"a" comes twice/],
    ['a file that is also a folder', formBody(file('a/b'), file('a')), /"a" is both/],
    ['bytes with no name', formBody(file('a'), file('', 'lost')), /needs a name/],
    ['a nameless part in a file’s field', formBody(file('a'), ['name="f"', 'lost']), /no filename/],
    [
      'a nameless binary part',
      formBody(['name="g"\r\nContent-Type: application/octet-stream', 'lost'], file('a')),
      /no filename/,
    ],
    ['a name that is not UTF-8', Buffer.from(String(formBody(file('\xe9'))), 'latin1'), /not UTF-8/],
  ])('is a 400 with %s', async (_, form, detail) => {
    const { post, service } = await startService();
    expectProblem(await post('/compress?format=zip', form, FORM_TYPE), 400, 'invalid_request', detail);
    await expectIdle(service);
  });

  it('holds the total to HUFFD_MAX_SIZE', async () => {
    const { post } = await startService({ maxSize: 999 });
    expectProblem(
      await post('/compress?format=zip', formBody(file('a', small), file('b', small)), FORM_TYPE),
      413,
      'too_large',
    );
  });

  it('is named where it is needed, and is not read', async () => {
    const { post } = await startService();
    expectProblem(
      await post('/compress', formBody(file('a'), file('b')), FORM_TYPE),
      400,
      'invalid_request',
      /format=zip/,
    );
    expectProblem(await post('/compress?format=zip', small), 400, 'invalid_request', /filename=/);
    expectProblem(await post('/decompress?format=zip', small), 400, 'invalid_request', /unzip/);
    expectProblem(
      await post('/decompress', (await post('/compress/a?format=zip', small)).body),
      422,
      'unknown_format',
      /unzip/,
    );
  });
});

it.each([(bytes) => bytes, (bytes) => Readable.from([bytes])])(
  'client.zip keeps names and bytes exactly (%#)',
  async (toBody) => {
    const client = new HuffdClient((await startService()).url);
    const odd = `要/100%22 "it's" (a).txt`;
    const result = await client.zip([new File([small], 'a.txt'), { name: odd, body: toBody(large) }], {
      filename: 'both',
      level: 'fast',
    });
    await expectEntries(result.body, { 'a.txt': small, [odd]: large });
    expect(result).toMatchObject({
      format: 'zip',
      fileCount: 2,
      filename: 'both.zip',
      originalSize: small.length + large.length,
    });
  },
);
