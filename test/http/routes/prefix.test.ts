import { expect, it } from 'vitest';
import { HuffdClient } from '../../../src/client/index.js';
import { resolveSettings } from '../../../src/http/settings.js';
import { compressSync } from '../../../src/index.js';
import { expectProblem, startService } from '../../support/service.js';

const pathPrefix = '/tools/huffd';

it('every route lives under the prefix, and none outside it', async () => {
  const { call, post, url } = await startService({ pathPrefix });
  for (const path of ['/', '/docs', '/openapi.yaml', '/assets/page.js', '/health', '/ready', '/metrics']) {
    expect((await call('get', pathPrefix + path)).status, path).toBe(200);
    expectProblem(await call('get', path), 404, 'not_found', /\/tools\/huffd\/docs lists/);
  }
  expectProblem(await post('/compress', 'x'), 404, 'not_found');
  expectProblem(await post(`${pathPrefix}/`, 'x'), 405, 'method_not_allowed');
  expect(await call('get', pathPrefix)).toMatchObject({ status: 308, headers: { location: `${pathPrefix}/` } });

  expect((await new HuffdClient(url + pathPrefix).compress('x')).body).toBeBytes(compressSync('x'));
  expect((await call('get', `${pathPrefix}/metrics`)).body.toString()).toContain(
    '{route="/compress",method="POST",status="200"} 1',
  );
});

it.each([
  ['huffd/', '/huffd'],
  ['/a/b.c', '/a/b.c'],
  ['/', ''],
])('the prefix %j means %j', (given, meant) => {
  expect(resolveSettings({ pathPrefix: given }).pathPrefix).toBe(meant);
});

it.each(['//a', '/a b', '/a/../b', '/:name', '/*', '/a?b', 'http://a/b'])(
  'the prefix %j is refused by name',
  (given) => {
    expect(() => resolveSettings({ pathPrefix: given })).toThrow('HUFFD_PATH_PREFIX');
  },
);
