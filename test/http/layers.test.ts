import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

/** A part of `src/http/` may import only from those before it. */
const LAYERS = [
  'settings',
  'security',
  'transfer',
  'upload',
  'response',
  'operations',
  'service',
  'routes',
  'app',
  'plugin',
  'server',
  'index',
];

const layerOf = (path) => LAYERS.indexOf(path.split(/[/.]/)[0]);

it('no part of the HTTP code imports from one that imports it', () => {
  const files = readdirSync('src/http', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const upwards = files.flatMap((file) =>
    [...readFileSync(join('src/http', file), 'utf8').matchAll(/(?:from |import\()'(\..*?)'/g)]
      .map(([, specifier]) => join(dirname(file), specifier))
      .filter((target) => layerOf(target) > layerOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect([files.filter((file) => layerOf(file) < 0), upwards]).toEqual([[], []]);
});
