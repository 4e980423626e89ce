import { describe, expect, it } from 'vitest';
import { compressSync } from '../../../src/index.js';
import { FORM_TYPE, formBody } from '../../support/forge.js';
import { prose } from '../../support/inputs.js';
import { expectProblem, startService } from '../../support/service.js';

const text = prose(9000);
const file = ['name="file"; filename="a"', text];
const field = (name, value) => [`name="${name}"`, value];
const postForm = async (query, parts, settings) =>
  (await startService(settings)).post(`/compress${query}`, formBody(...parts), FORM_TYPE);

describe('a lone field named file', () => {
  const paths = ['notes.txt', '@notes.txt', 'my notes (2).tar.gz', '要求.7z', '/tmp/phpA1b2', '@Makefile', '.env'];
  it.each([...paths, './a', '../a/b', '~/a', 'C:\\Users\\a', 'docs/README', 'app.log.1'])(
    'is refused as the forgotten @ of %s',
    async (path) => {
      expectProblem(await postForm('', [field('file', path)]), 400, 'invalid_request', /put @ before the name/);
    },
  );

  it.each([
    ...['hello', 'hello world.', '3.14', '2026/12/21', 'a.txt\n', '{"a":"b.txt"}', 'a@example.com', ''].map((value) =>
      field('file', value),
    ),
    field('data', 'notes.txt'),
    ['name="file"\r\nContent-Type: text/plain', 'notes.txt'],
    ['name="file"; filename="a"', 'notes.txt'],
    field('level', 'best'),
  ])('is otherwise the file: %j with %j', async (headers, value) => {
    expect((await postForm('', [[headers, value]])).body).toBeBytes(compressSync(value));
  });
});

describe('the level and format of a request', () => {
  it.each([
    ['', [field('level', 'fast'), field('format', 'gzip'), file], {}, 'gzip', 'fast'],
    ['', [field('level', 'best'), file, field('format', 'huff')], {}, 'huff', 'best'],
    ['', [file, field('level', 'best')], {}, 'huff', 'fast'],
    ['', [field('level', '3'), field('format', 'pdf'), file, field('format', 'A4')], {}, 'huff', 'fast'],
    ['?level=balanced', [field('level', 'best'), file], {}, 'huff', 'balanced'],
    ['?format=huff', [field('format', 'gzip'), file, field('format', 'gzip')], {}, 'huff', 'fast'],
    ['?format=classic', [field('level', 'best'), file], {}, 'classic', 'fast'],
    ['?format=gzip', [file], {}, 'gzip', 'balanced'],
    ['', [file], { level: 'best' }, 'huff', 'best'],
    ['?level=fast', [file], { level: 'best' }, 'huff', 'fast'],
    ['?format=gzip', [file], { level: 'fast' }, 'gzip', 'fast'],
    ['?format=classic', [file], { level: 'best' }, 'classic', 'fast'],
  ])(
    'come from the query, a field before the file, or the settings: case %#',
    async (query, parts, settings, format, level) => {
      const { body, headers } = await postForm(query, parts, settings);
      expect(body).toBeBytes(compressSync(text, { format, level }));
      expect(headers).toMatchObject({ 'x-compression-format': format, 'x-compression-level': level });
    },
  );

  it('refuse another format behind the file, and show the query', async () => {
    expectProblem(await postForm('', [file, field('format', 'gzip')]), 400, 'invalid_request', /\?format=gzip/);
  });
});
