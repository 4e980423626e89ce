import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { all, EXACT, REFUSED } from '../client/bodies.mjs';
import { tlsSettings } from '../support/certificates.js';
import { serveFiles, useChromium } from '../support/chromium.js';
import { startService } from '../support/service.js';

const newPage = useChromium();

/** Only an isolated page has `SharedArrayBuffer`. */
const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

it.each([
  ['plainly', () => ({})],
  ['under a prefix and over TLS', () => ({ pathPrefix: '/a/b', ...tlsSettings() })],
])(
  'the client sends every documented body exactly from a page, and rejects anything else, %s',
  async (_, settingsOf) => {
    const { url, service } = await startService({ corsOrigins: '*', ...settingsOf() });
    const contents = `
    import { HuffdClient } from 'huffd/client';
    import { EXACT, outcomes, REFUSED } from './test/client/bodies.mjs';
    const client = new HuffdClient('${url}${service.settings.pathPrefix}');
    export default [await outcomes(client, EXACT), await outcomes(client, REFUSED)];`;
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: '.' },
      bundle: true,
      format: 'esm',
      write: false,
    });

    const page = await newPage();
    await page.goto(await serveFiles({ '/try.js': outputFiles[0].text }, ISOLATED));
    const results = await page.evaluate("import('/try.js').then((module) => module.default)");
    expect(results).toEqual([all(EXACT, 'DATA'), all(REFUSED, 'invalid_request')]);
  },
);
