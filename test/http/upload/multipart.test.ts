import { setImmediate } from 'node:timers/promises';
import contentDisposition from 'content-disposition';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compressSync } from '../../../src/index.js';
import { BOUNDARY, FORM_TYPE, formBody } from '../../support/forge.js';
import { cutInto, KIB, MIB, noise } from '../../support/inputs.js';
import { expectIdle, expectProblem, openSocket, requestHead, startService } from '../../support/service.js';

const small = noise(1000);
const large = noise(3 * MIB);
const file = (content, name = 'a.bin') => [`name="upload"; filename="${name}"`, content];
const field = (content, name = 'note') => [`name="${name}"`, content];
const edited = (parts, from, to) =>
  Buffer.from(
    formBody(...parts)
      .toString()
      .replaceAll(from, to),
  );
const withHeader = (line, content = 'DATA', parameters = '; filename="a"') => [
  `name="f"${parameters}\r\n${line}`,
  content,
];

describe('a form', () => {
  it.each([
    ['a file past the parser’s default limit of 1 MiB', [file(large)], large],
    ['an empty file', [file('')], ''],
    ['fields around the file', [field('x'), field('y'), file(small), field('z')], small],
    ['a field of broken JSON', [['name="j"\r\nContent-Type: application/json', '{'], file(small)], small],
    ['as many fields as are allowed', [field(noise(256 * KIB)), ...Array(62).fill(field('')), file(small)], small],
    ['an empty part in the file’s field', [field('', 'upload'), file(small), field('', 'upload')], small],
    ['a binary field', [file(small), withHeader('Content-Type: application/octet-stream', 'x', '')], small],
    ['an unused file input', [file('', ''), file(small)], small],
    ['bytes under an empty filename', [field('x'), file(small, '')], small],
    ['a coding that changes nothing', [withHeader('Content-Transfer-Encoding: Binary')], 'DATA'],
    [
      'a coded field beside the file',
      [withHeader('Content-Transfer-Encoding: base64', 'eA==', ''), file(small)],
      small,
    ],
    ['a file that is itself a MIME message', [withHeader('Content-Type: multipart/related')], 'DATA'],
    ['a true length, and a folded header', [withHeader('Content-Length: 4\r\nX-Note: a\r\n b')], 'DATA'],
    ['a lone small part with no filename', [field(small)], small],
    ['a lone large part with no filename', [field(large)], large],
  ])('is read with %s', async (_, parts, content) => {
    const response = await (await startService()).post('/compress', formBody(...parts), FORM_TYPE);
    expect(response.body).toBeBytes(compressSync(content));
  });

  it.each([
    ['an empty file before a field', [file(''), field('hello')], ''],
    ['a lone empty file', [file('')], ''],
    ['an empty field before the file', [field(''), file('DATA')], 'DATA'],
    ['an empty field behind the file', [file('DATA'), field('')], 'DATA'],
  ])('is read with %s that ends at its headers, as Werkzeug writes it', async (_, parts, content) => {
    const response = await (await startService()).post(
      '/compress',
      edited(parts, '\r\n\r\n\r\n', '\r\n\r\n'),
      FORM_TYPE,
    );
    expect(response.body).toBeBytes(compressSync(content));
  });

  it('keeps its file’s name in any script', async () => {
    const { headers } = await (await startService()).post('/compress', formBody(file('x', '../要求.txt')), FORM_TYPE);
    expect(headers['content-disposition']).toContain(`filename*=UTF-8''${encodeURIComponent('要求.txt.huff')}`);
  });

  it.each([
    ['filename="q%22x"', 'q"x'],
    ['filename="=?utf-8?B?dMO8LmJpbg==?="', 'tü.bin'],
    ['filename="=?UTF-8?b?dMM=?= =?utf-8?B?vC5iaW4=?="', 'tü.bin'],
    ['filename="a =?utf-8?B?dA==?="', 'a =?utf-8?B?dA==?='],
    ['filename="100%25 a%20b"', '100%25 a%20b'],
    [`filename*=UTF-8''%C3%A9%2522; filename="e"`, 'é%22'],
    [`filename="e"; filename*=UTF-8''%C3%A9`, 'é'],
    [`filename="a; filename*=UTF-8''b;"`, `a; filename*=UTF-8''b;`],
    ['filename="C:\\Users\\a.txt"', 'a.txt'],
  ])('reads %s as the name %s', async (parameters, name) => {
    const { headers } = await (await startService()).post(
      '/compress',
      formBody([`name="f"; ${parameters}`, 'x']),
      FORM_TYPE,
    );
    expect(contentDisposition.parse(headers['content-disposition']).parameters.filename).toBe(`${name}.huff`);
  });

  it('may have spaces after its boundaries, a preamble and an epilogue', async () => {
    const padded = edited([field('x'), file('DATA')], /(?<=boundary(--)?)\r/g, ' \t \r');
    const response = await (await startService()).post('/compress', `before\r\n${padded}after`, FORM_TYPE);
    expect(response.body).toBeBytes(compressSync('DATA'));
  });

  it.each([
    ['Content-Transfer-Encoding: base64', '; filename="a"', /"base64"/],
    ['Content-Transfer-Encoding: quoted-printable', '', /"quoted-printable"/],
    ['Content-Transfer-Encoding: binary\r\nContent-Transfer-Encoding: base64', '; filename="a"', /base64/],
    ['Content-Encoding: gzip', '; filename="a"', /"gzip"/],
  ])('is a 415 when its file has %j', async (line, parameters, detail) => {
    const response = await (await startService()).post(
      '/compress',
      formBody(withHeader(line, 'REFUQQ==', parameters)),
      FORM_TYPE,
    );
    expectProblem(response, 415, 'unsupported_encoding', detail);
  });

  it.each([
    [
      'a part that is not form-data',
      edited([field('hello'), file('DATA')], 'form-data; name="upload"', 'attachment'),
      /form-data/,
    ],
    [
      'a part with no headers',
      edited([field('hello'), file('DATA')], /Content-Disposition.*a\.bin"\r\n/g, ''),
      /form-data/,
    ],
    [
      'a part that the parser skips',
      formBody(field('hello'), [`name="f"; filename*=UTF-8''a%0Ab`, 'DATA']),
      /cannot be read/,
    ],
    ['a broken header line', formBody(withHeader('broken\r\nContent-Transfer-Encoding: base64')), /broken header/],
    ['two dispositions', formBody(withHeader('Content-Disposition: form-data; name="g"')), /more than one Content-D/],
    [
      'files in an envelope',
      formBody(withHeader('Content-Type: multipart/mixed; boundary=b', '--b--', '')),
      /more than one file/,
    ],
    ['a second file named as a folder', formBody(file('DATA'), file('more', '..')), /more than one file/],
    ['a second file with an empty name', formBody(file('DATA'), file('more', '')), /more than one file/],
    ['a piece of a file', formBody(withHeader('Content-Range: bytes 4-7/8')), /Content-Range/],
    ['a file shorter than it says', formBody(withHeader('Content-Length: 5')), /Content-Length says 5/],
    ['its boundary within the file', formBody(file(`a\r\n--${BOUNDARY}x`)), /other text/],
    ['its closing boundary within the file', formBody(file(`a\r\n--${BOUNDARY}--\r\nb`)), /after its closing/],
    ['a second form behind it', Buffer.concat([formBody(file('a')), formBody(file('b'))]), /after its closing/],
    ['a nameless part behind a file of its field', formBody(file(small), field('lost', 'upload')), /no filename/],
    ['a nameless part before a file of its field', formBody(field('lost', 'upload'), file(small)), /no filename/],
    ...['\ufeff', ' ', '\n', 'text\n'].map((start) => [
      `${JSON.stringify(start)} before its first boundary`,
      start + formBody(file('lost'), file('DATA')),
      /first boundary starts no line/,
    ]),
    ['no parts', formBody(), /no file/],
    ['no body', Buffer.alloc(0), /no file/],
    ['only fields', formBody(field('x'), field('y')), /no file/],
    ['two files', formBody(file(large), file(small)), /more than one file/],
    ['too many parts', formBody(...Array(64).fill(field('x')), file(small)), /more than 64 parts/],
    ['a large field before the file', formBody(field(large), file(small)), /text fields exceed 256 KiB/],
    ['a large field after the file', formBody(file(small), field(large)), /text fields exceed 256 KiB/],
    ['a large header', formBody([`name="f"; filename="a"\r\nX-Pad: ${'x'.repeat(17 * KIB)}`, small]), /exceed 16 KiB/],
    ['a bare line break in the name', formBody(file(small, 'a\nb')), /broken header/],
    ['a blank line in the name', formBody(file(small, 'a\r\n\r\nb')), /no closing quote/],
    ['a quote and a blank line in the name', formBody(file(small, 'a\\"\r\n\r\nb')), /no closing quote/],
    ['a long epilogue', Buffer.concat([formBody(file(small)), large]), /exceed 16 KiB/],
    ['no boundary in sight', large, /boundary matches/],
    ['no end to the file', formBody(file(large)).subarray(0, 2 * MIB), /unexpected end/i],
    ['no dashes on its last boundary', formBody(file(small)).subarray(0, -4), /unexpected end/i],
    ['no end to a field', formBody(file(small), field(small)).subarray(0, -99), /unexpected end/i],
  ])('is a 400 with %s', async (_, body, detail) => {
    const { post, service } = await startService();
    expectProblem(await post('/compress', body, FORM_TYPE), 400, 'invalid_request', detail);
    await expectIdle(service);
  });

  it('is a 400 when its type names no boundary', async () => {
    const response = await (await startService()).post('/compress', formBody(file(small)), 'multipart/form-data');
    expectProblem(response, 400, 'invalid_request', /Boundary not found/);
  });

  it('is a 400 wherever it is cut before its closing boundary', async () => {
    const { post } = await startService();
    const body = formBody(field('x'), file('content'));
    for (let size = 0; size < body.length - 2; size++) {
      expect((await post('/compress', body.subarray(0, size), FORM_TYPE)).status, `${size} bytes`).toBe(400);
    }
  });

  it('loses no byte to near-boundaries, however the packets fall', async () => {
    const client = await openSocket((await startService()).url);
    const piece = fc.constantFrom('\r', '\n', '\r\n', '-', '\r\n--', `\r\n--${BOUNDARY.slice(0, -1)}`, 'x');
    const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(fc.array(piece), sizes, async (pieces, chunkSizes) => {
        const body = formBody(field(''), file(pieces.join('')), field('x'));
        await client.send(requestHead('/compress', { 'Content-Type': FORM_TYPE, 'Transfer-Encoding': 'chunked' }));
        for (const chunk of cutInto(body, chunkSizes)) {
          await client.send(`${chunk.length.toString(16)}\r\n${chunk}\r\n`);
          if (chunk.length % 2) await setImmediate();
        }
        await client.send('0\r\n\r\n');
        expect((await client.receive()).body).toBeBytes(compressSync(pieces.join('')));
      }),
      { numRuns: 200 },
    );
  });
});
