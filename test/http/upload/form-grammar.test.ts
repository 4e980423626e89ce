// Forms built from the grammar of RFC 2046, in chunks of any size.

import { Readable } from 'node:stream';
import fc from 'fast-check';
import Fastify from 'fastify';
import { expect, it, onTestFinished } from 'vitest';
import { huffdRoutes } from '../../../src/http/index.js';
import { compressSync } from '../../../src/index.js';
import { FORM_TYPE, formBody } from '../../support/forge.js';
import { cutInto } from '../../support/inputs.js';
import { startService } from '../../support/service.js';

const joinedFrom = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((list) => list.join(''));
const padding = fc.constantFrom('', '', ' ', '\t ');
const chunkSizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });

/** Text that comes as near to the framing as the RFC allows: no line of it starts with the boundary. */
function textFor(boundary) {
  const near = ['\r\n--', `--${boundary.slice(0, -1)}`, `x--${boundary}`, 'Content-Disposition: form-data; name="x"'];
  return joinedFrom('\r', '\n', '\r\n', '-', 'text', '\xff', ...near).filter(
    (text) => !`\r\n${text}`.includes(`\r\n--${boundary}`),
  );
}

/** With no `content`, a part ends at its headers. */
function partFor(boundary, parameters) {
  return fc.record({
    padding,
    headers: fc
      .shuffledSubarray(['Content-Type: text/plain', 'X-Note: a\r\n\tb', 'Content-Transfer-Encoding: binary'])
      .chain((others) => {
        const all = [`Content-Disposition: form-data; ${parameters}`, ...others];
        return fc.shuffledSubarray(all, { minLength: all.length });
      }),
    content: fc.option(textFor(boundary), { nil: undefined, freq: 3 }),
  });
}

const forms = fc.constantFrom('B', '--b', "a'()+_,-./:=? z", 'long'.repeat(70)).chain((boundary) => {
  const fields = fc.array(partFor(boundary, 'name="note"'), { maxLength: 3 });
  return fc.record({
    boundary: fc.constant(boundary),
    preamble: fc.option(
      textFor(boundary).filter((text) => !text.includes(`--${boundary}`)),
      { nil: undefined },
    ),
    before: fields,
    file: partFor(boundary, 'name="f"; filename="a"'),
    after: fields,
    padding,
    epilogue: fc.option(joinedFrom('\r\n', 'text', '- '), { nil: undefined }),
  });
});

function bodyOf({ boundary, preamble, before, file, after, padding, epilogue }) {
  const parts = [...before, file, ...after].map(({ padding, headers, content }) => {
    const lines = headers.map((header) => `${header}\r\n`).join('');
    return `--${boundary}${padding}\r\n${lines}${content === undefined ? '' : `\r\n${content}`}\r\n`;
  });
  const [start, end] = [
    preamble === undefined ? '' : `${preamble}\r\n`,
    epilogue === undefined ? '' : `\r\n${epilogue}`,
  ];
  return Buffer.from(`${start}${parts.join('')}--${boundary}--${padding}${end}`, 'latin1');
}

async function sender() {
  const { app } = await startService();
  return (form, body, sizes) =>
    app.inject({
      method: 'POST',
      url: '/compress',
      headers: { 'content-type': `multipart/form-data; boundary="${form.boundary}"` },
      payload: Readable.from(cutInto(body, sizes)),
    });
}

const resultFor = ({ file }) => compressSync(Buffer.from(file.content ?? '', 'latin1'));

it('gives the exact file of every valid form', async () => {
  const send = await sender();
  await fc.assert(
    fc.asyncProperty(forms, chunkSizes, async (form, sizes) => {
      expect((await send(form, bodyOf(form), sizes)).rawPayload).toBeBytes(resultFor(form));
    }),
    { numRuns: 500 },
  );
});

it('gives the exact file or a refusal when a form is cut short, or a header line is broken', async () => {
  const send = await sender();
  const broken = fc.constantFrom('', 'no colon', '\nX: y', 'Content-Disposition: form-data; name="a');
  await fc.assert(
    fc.asyncProperty(forms, chunkSizes, fc.option(broken), fc.nat(), async (form, sizes, line, number) => {
      const field = [...form.before, ...form.after][0];
      if (line !== null && field) field.headers = [line, ...field.headers];
      const body = bodyOf(form);
      const response = await send(form, line === null ? body.subarray(0, number % body.length) : body, sizes);
      if (response.statusCode === 200) expect(response.rawPayload).toBeBytes(resultFor(form));
      else expect(response.json().code).toBe('invalid_request');
    }),
    { numRuns: 300 },
  );
});

/** An app in which `meddle` stands between @fastify/multipart and the routes. */
async function sendThrough(meddle, parts) {
  const app = Fastify().register(huffdRoutes);
  onTestFinished(() => app.close());
  app.addHook('onRequest', async (request) => {
    const { files } = request;
    request.files = function (options) {
      return meddle(files.call(this, options));
    };
  });
  return app.inject({
    method: 'POST',
    url: '/compress',
    headers: { 'content-type': FORM_TYPE },
    payload: formBody(...parts),
  });
}

const PARTS = [
  ['name="note"', 'text'],
  ['name="f"; filename="a"', 'DATA'],
];

it('takes a file’s name and bytes from the parser', async () => {
  const response = await sendThrough(async function* (parts) {
    for await (const part of parts) {
      yield {
        ...part,
        filename: part.filename && 'other',
        file: part.file.map((bytes) => Buffer.from(bytes).reverse()),
      };
    }
  }, PARTS);
  expect(response.headers['content-disposition']).toContain('other.huff');
  expect(response.rawPayload).toBeBytes(compressSync('ATAD'));
});

it.each([
  ['passes over a part', (part) => (part.filename ? [part] : void part.file.resume())],
  ['makes one up', (part) => [part, { ...part, file: Readable.from([]) }]],
  ['loses a byte', (part) => [{ ...part, file: part.file.map((bytes) => bytes.subarray(1)) }]],
  [
    'moves a byte to another part',
    (part) => [{ ...part, file: part.file.map(() => Buffer.alloc(part.filename ? 5 : 3)) }],
  ],
])('refuses the form if the parser %s', async (_, change) => {
  const response = await sendThrough(async function* (parts) {
    for await (const part of parts) yield* change(part) ?? [];
  }, PARTS);
  expect(response.json()).toMatchObject({ status: 400, detail: expect.stringMatching(/cannot be read/) });
});
