// Holds deploy/kubernetes to the Kubernetes schemas that the package kubernetes-models ships. It needs no network.

import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { resolveSettings, SETTINGS } from '../../src/http/settings.js';
import { run, scratchFolder } from '../support/system.js';

const FOLDER = 'deploy/kubernetes';
const read = (name) => parse(readFileSync(join(FOLDER, name), 'utf8'));
const { resources } = read('kustomization.yaml');

/** The schemas check values and required fields. They allow unknown fields, which their types do not. */
async function faultsIn(manifest) {
  const { apiVersion, kind } = manifest;
  const path = `kubernetes-models/${apiVersion}/${kind}`;
  const cwd = scratchFolder();
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const source = `import type { I${kind} } from '${path}'; export const it: I${kind} = ${JSON.stringify(manifest, null, 1)};`;
  writeFileSync(join(cwd, 'manifest.ts'), source);
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'manifest.ts'];
  const { stdout } = await run(resolve('node_modules/.bin/tsc'), flags, { cwd });
  try {
    new (createRequire(import.meta.url)(path)[kind])(manifest).validate();
    return stdout.toString();
  } catch (error) {
    return stdout + error.message;
  }
}

it('the kustomization lists every manifest', () => {
  expect([...resources, 'kustomization.yaml'].sort()).toEqual(readdirSync(FOLDER).sort());
});

it.each(resources)('%s is valid', async (name) => {
  expect(await faultsIn(read(name))).toBe('');
});

it('a misspelt field and a wrong value would be found', async () => {
  const service = read('service.yaml');
  expect(await faultsIn({ ...service, spec: { selecter: {} } })).toMatch(/selecter/);
  expect(await faultsIn({ ...service, spec: { ports: [{ port: 80.5 }] } })).toMatch(/port must be integer/);
});

it('the Deployment sets only settings that exist, to values that huffd takes', () => {
  const [{ env, volumeMounts }] = read('deployment.yaml').spec.template.spec.containers;
  const nameOf = (variable) => Object.keys(SETTINGS).find((name) => SETTINGS[name].variable === variable);
  const own = env.filter(({ name }) => !name.startsWith('OTEL_'));
  expect(own.filter(({ name }) => !nameOf(name))).toEqual([]);
  const { tokenFile } = resolveSettings(Object.fromEntries(own.map(({ name, value }) => [nameOf(name), value])));
  // Kubernetes never updates a file that is mounted by subPath.
  expect(
    volumeMounts.filter(({ mountPath, subPath }) => tokenFile.startsWith(`${mountPath}/`) && !subPath),
  ).toHaveLength(1);
});
