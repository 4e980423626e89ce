import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { version } from '../../../package.json';
import { FORMAT_NAMES, FROM_NAMES, LEVELS, OUTPUT_NAMES } from '../../../src/codec/formats/format.js';
import { buildApp } from '../../../src/http/index.js';
import { PARAMETERS } from '../../../src/http/routes/query.js';
import { SETTINGS } from '../../../src/http/settings.js';
import { STATUSES } from '../../../src/http/transfer/outcome.js';
import { compressSync } from '../../../src/index.js';
import { startService } from '../../support/service.js';
import { LINKED_SAMPLES } from '../../support/tables.js';

const source = readFileSync('openapi.yaml', 'utf8');
const spec = parse(source);
const resolve = (node) =>
  node.$ref
    ?.split('/')
    .slice(1)
    .reduce((parent, key) => parent[key], spec) ?? node;
const operations = Object.entries(spec.paths).flatMap(([path, { parameters = [], ...methods }]) =>
  Object.entries(methods).map(([method, operation]) => ({
    path,
    method,
    parameters: parameters.map(resolve),
    ...operation,
  })),
);

const TRANSPORT_HEADERS = [
  'connection',
  'content-length',
  'content-type',
  'date',
  'keep-alive',
  'x-content-type-options',
];
const ownHeaders = (names) =>
  names
    .map((name) => name.toLowerCase())
    .filter((name) => !TRANSPORT_HEADERS.includes(name))
    .sort();

function expectDescribed(response, description, absent = []) {
  expect(description, `status ${response.status}`).toBeDefined();
  expect(Object.keys(resolve(description).content)).toContain(response.headers['content-type'].split(';')[0]);
  const { headers } = resolve(description);
  if (headers)
    expect(ownHeaders([...Object.keys(response.headers), ...absent])).toEqual(ownHeaders(Object.keys(headers)));
}

function expectFields(value, schema) {
  if (Array.isArray(value)) return expectFields(Object.assign({}, ...value), schema.items);
  if (!schema.properties) return;
  expect(Object.keys(value).sort()).toEqual(Object.keys(schema.properties).sort());
  for (const [name, field] of Object.entries(value)) expectFields(field, schema.properties[name]);
}

describe('openapi.yaml', () => {
  it('is served as it is, for this version', async () => {
    expect((await (await startService()).call('get', '/openapi.yaml')).body.toString()).toBe(source);
    expect([spec.openapi, spec.info.version]).toEqual(['3.1.0', version]);
  });

  it('lists exactly the routes that the app answers', async () => {
    const app = buildApp({ logLevel: 'silent' });
    onTestFinished(() => app.close());
    const registered = [];
    app.addHook('onRoute', ({ method, url }) => registered.push(...[method].flat().map((one) => [one, url])));
    await app.ready();

    const answered = [];
    for (const [method, url] of registered.filter(
      ([method, url]) => method !== 'HEAD' && !url.startsWith('/assets/'),
    )) {
      const { statusCode } = await app.inject({ method, url });
      if (statusCode !== 405) answered.push(`${method.toLowerCase()} ${url.replace('*', '{name}')}`);
    }
    expect(answered.sort()).toEqual(operations.map(({ method, path }) => `${method} ${path}`).sort());
  });

  it('lists exactly the parameters and values that they take', () => {
    for (const { path, parameters } of operations) {
      const names = parameters.filter((parameter) => parameter.in === 'query').map(({ name }) => name);
      expect(names, path).toEqual(PARAMETERS[path.split('/')[1]] ?? []);
    }
    const { format, inputFormat, from, level } = spec.components.parameters;
    expect([format.schema.enum, level.schema.enum]).toEqual([OUTPUT_NAMES, LEVELS]);
    expect([inputFormat.schema.enum, from.schema.enum]).toEqual([FORMAT_NAMES, FROM_NAMES]);
  });

  it('lists every error code, under its status', () => {
    expect(spec.components.schemas.Problem.properties.code.enum).toEqual(Object.keys(STATUSES));
    const { NotFound, MethodNotAllowed } = spec.components.responses;
    const responses = { ...spec.paths['/decompress'].post.responses, 404: NotFound, 405: MethodNotAllowed };
    for (const [code, status] of Object.entries(STATUSES))
      expect(resolve(responses[status]).description).toContain(`\`${code}\``);
  });

  it('describes the real answers of every operation, header by header', async () => {
    const { call, service } = await startService({ token: 't', maxSize: 100 });
    for (const { method, path, responses, requestBody } of operations) {
      const send = (query, body) => {
        const request = call(method, path.replace('{name}', 'a') + query).set({
          Authorization: 'Bearer t',
          'Want-Content-Digest': 'sha-256=1',
        });
        return requestBody ? request.attach('file', body, 'a') : request;
      };
      const file = compressSync('x');
      const answers = [
        await send('', file),
        await send('?wrong=1', file),
        await send('', Buffer.from('text')),
        await send('', Buffer.alloc(99_999)),
        await send('', file).set('Authorization', ''),
        await send('', file).set('Content-Encoding', 'br'),
        await send('', file).set('Content-Encoding', 'compress'),
      ];
      service.phase = 'stopping';
      answers.push(await send('', file));
      service.phase = 'serving';
      const absent = ({ ok }) =>
        ok
          ? [
              'X-File-Count',
              'X-Input-Format',
              'X-Input-Size',
              ...(path.startsWith('/decompress') ? ['X-Compression-Level'] : []),
            ]
          : [];
      for (const answer of answers) expectDescribed(answer, responses[answer.status], absent(answer));
    }
    expectDescribed(await call('get', '/nothing'), spec.components.responses.NotFound);
    expectDescribed(await call('get', '/compress'), spec.components.responses.MethodNotAllowed);
  });

  it('describes every field of a report and of a problem', async () => {
    const { post } = await startService();
    const { Report, Problem } = spec.components.schemas;
    expectFields(
      JSON.parse(
        (
          await post(
            '/inspect',
            Buffer.concat([compressSync(LINKED_SAMPLES.orders, { level: 'compact' }), Buffer.of(0)]),
          )
        ).body,
      ),
      Report,
    );
    expectFields(JSON.parse((await post('/decompress', 'abc')).body), Problem);
  });
});

it('the docs name every setting and every error code', () => {
  for (const { variable } of Object.values(SETTINGS))
    expect(readFileSync('docs/operations.md', 'utf8')).toContain(`\`${variable}\``);
  for (const code of Object.keys(STATUSES)) expect(readFileSync('docs/api.md', 'utf8')).toContain(`\`${code}\``);
});
