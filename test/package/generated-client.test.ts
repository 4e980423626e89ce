// Generates a client from openapi.yaml with Hey API, compiles a call of each route, and runs them.

import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { startService } from '../support/service.js';
import { mustRun, OUTSIDE_NPM, scratchFolder } from '../support/system.js';

const PROGRAM = `
import * as api from './api';
import { client } from './api/client.gen';

client.setConfig({ baseUrl: BASE_URL, throwOnError: true });
const file = new File(['hello'], 'a.txt');
const packed = { file: (await api.compress({ body: { file } })).data as Blob };
const path = { name: 'a' };
const calls = {
  compress: api.compress({ body: { files: [file, new File(['bye'], 'b.txt')] }, query: { format: 'zip' } }),
  putCompress: api.putCompress({ body: { file }, query: { level: 'compact' } }),
  compressNamed: api.compressNamed({ body: { file }, path }),
  putCompressNamed: api.putCompressNamed({ body: { file }, path }),
  decompress: api.decompress({ body: packed }),
  putDecompress: api.putDecompress({ body: packed }),
  decompressNamed: api.decompressNamed({ body: packed, path }),
  putDecompressNamed: api.putDecompressNamed({ body: packed, path }),
  inspect: api.inspect({ body: { file } }),
  health: api.health(),
  healthOptions: api.healthOptions(),
  ready: api.ready(),
  readyOptions: api.readyOptions(),
  metrics: api.metrics(),
  page: api.page(),
  docs: api.docs(),
  openapi: api.openapi(),
};
await Promise.all(Object.values(calls));
const restored = await (await calls.decompress).data?.text();
console.log(JSON.stringify([Object.keys(calls), restored, (await calls.compress).response.headers.get('X-File-Count')]));
`;

it('a generated client compiles, and calls every route', async () => {
  const [cwd, { url }] = [scratchFolder(), await startService()];
  const run = (command, ...args) => mustRun(command, args, { cwd, env: OUTSIDE_NPM });
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(cwd, 'use.ts'), PROGRAM.replace('BASE_URL', JSON.stringify(url)));
  // The last version for Node 20.
  await run('npm', 'install', '--prefer-offline', '@hey-api/openapi-ts@0.92.2', 'typescript@5');
  await run('npx', 'openapi-ts', '-i', resolve('openapi.yaml'), '-o', 'api');
  const settings = '--strict --noEmit --skipLibCheck --target es2022 --module preserve --moduleResolution bundler';
  await run('npx', 'tsc', ...settings.split(' '), 'use.ts');

  await build({ entryPoints: [join(cwd, 'use.ts')], outfile: join(cwd, 'use.js'), bundle: true, format: 'esm' });
  const operations = [...readFileSync('openapi.yaml', 'utf8').matchAll(/operationId: (\w+)/g)].map(([, name]) => name);
  expect(JSON.parse(await run(process.execPath, 'use.js'))).toEqual([operations, 'hello', '2']);
});
