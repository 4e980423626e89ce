import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { compressSync } from '../../src/index.js';
import { tlsSettings } from '../support/certificates.js';
import { useChromium } from '../support/chromium.js';
import { EXAMPLE, flipped, KIND_SAMPLES, longText, MIB, noise, prose } from '../support/inputs.js';
import { expectIdle, startService } from '../support/service.js';
import { scratchFolder } from '../support/system.js';

const newPage = useChromium();

/** The test also fails on a script error, a dialog, a breach of the policy, or a request to elsewhere. */
async function open({ path = '/', settings, ...pageOptions } = {}) {
  const { url, service } = await startService(settings);
  const page = await newPage(pageOptions);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
  page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  page.on(
    'request',
    (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(url) || faults.push(request.url()),
  );
  onTestFinished(() => expect(faults).toEqual([]));
  const response = await page.goto(url + path);

  const expectText = (selector, pattern) => expect.poll(() => page.locator(selector).innerText()).toMatch(pattern);
  async function choose(name, bytes) {
    const file = join(scratchFolder(), name);
    writeFileSync(file, bytes);
    await page.setInputFiles('#file', file);
    await expect.poll(() => page.textContent('#file-name')).toBe(name);
  }
  async function download(trigger = () => page.click('#download')) {
    const [saved] = await Promise.all([page.waitForEvent('download'), trigger()]);
    return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
  }
  return { page, service, response, expectText, choose, download };
}

describe('files', () => {
  it('48 MB of text goes up, comes down compressed, goes up again and comes back identical', async () => {
    const { page, choose, download, expectText } = await open();
    const text = longText(48_000_000);
    await choose('要求.txt', text);
    await page.click('text=Compress file');
    await expectText('#result', /% smaller.*ms.*Before\s+48\.0 MB\s+After\s+2\d\.\d MB/s);
    const packed = await download();
    expect(packed.name).toBe('要求.txt.huff');

    await choose(packed.name, packed.bytes);
    await page.click('text=Decompress file');
    const restored = await download();
    expect(restored.name).toBe('要求.txt');
    expect(restored.bytes).toBeBytes(text);
    await expectText('#analysis-status', /intact \.huff file: 48\.0 MB/);
  });

  it.each([
    ['#level', 'balanced', 'text.txt.huff', { level: 'balanced' }],
    ['#level', 'best', 'text.txt.huff', { level: 'best' }],
    ['#format', 'gzip', 'text.txt.gz', { format: 'gzip' }],
    ['#format', 'classic', 'text.txt.huf', { format: 'classic' }],
  ])('follow %s = %s, and the result is recognised', async (control, value, name, options) => {
    const { page, choose, download } = await open();
    await page.fill('#text', prose(5000).toString());
    await page.selectOption(control, value);
    await page.click('#start');
    const result = await download();
    expect(result).toEqual({ name, bytes: compressSync(prose(5000), options) });
    await choose(name, result.bytes);
    expect(await page.isChecked('#decompress')).toBe(true);
  });

  it('gzip takes balanced in the place of best, and a file of records is described', async () => {
    const { page, choose, download, expectText } = await open();
    await page.fill('#text', prose(5000).toString());
    await page.selectOption('#level', 'best');
    await page.selectOption('#format', 'gzip');
    await page.click('#start');
    expect((await download()).bytes).toBeBytes(compressSync(prose(5000), { format: 'gzip', level: 'balanced' }));
    await choose('a.huff', compressSync(...KIND_SAMPLES.records));
    await expectText('#analysis-status', /1 block \(1 records\)\. It holds records of 2 bytes, 16-bit words/);
  });

  it('a damaged one shows its error', async () => {
    const { page, choose, expectText } = await open();
    await choose('a.huff', flipped(compressSync(EXAMPLE), 60));
    await page.click('#start');
    await expectText('#job-error', /^This file is damaged\. Block 1, at byte 4, fails its checksum/);
    expect(await page.isVisible('#download')).toBe(false);
  });

  it('a name that looks like markup stays text', async () => {
    const { page, choose, expectText, response } = await open();
    const name = '<img src=x onerror=alert(1)>.txt';
    await choose(name, '<script>alert(2)</script>');
    await page.click('#start');
    await expectText('#download', `Download ${name}.huff`);
    await expectText('#subject', name);
    expect(await page.locator('main img, main script').count()).toBe(0);
    expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
  });

  it.each([
    [Buffer.from('hi'), /too small to shrink/],
    [noise(50_000), /already compressed/],
  ])('one that does not shrink is told why (%#)', async (bytes, reason) => {
    const { page, choose, expectText } = await open();
    await choose('a.bin', bytes);
    await page.click('#start');
    await expectText('#result-note', reason);
  });

  it('can be dropped anywhere on the page', async () => {
    const { page, expectText } = await open();
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['dropped'], 'dropped.txt'));
      return transfer;
    });
    await page.dispatchEvent('h1', 'drop', { dataTransfer });
    await expectText('#analysis-status', '7 bytes, 5 different values.');
  });

  it('show progress, and can be cancelled', async () => {
    const { page, choose, service } = await open({ settings: { workers: 1 } });
    await choose('big.txt', longText(80 * MIB));
    await page.selectOption('#level', 'best');
    await page.click('#start');
    await expect.poll(() => page.$eval('#progress', ({ value }) => value)).toBeGreaterThan(0);
    await page.click('#cancel');
    await expectIdle(service);
    expect([await page.isVisible('#running'), await page.isVisible('#result'), await page.isEnabled('#start')]).toEqual(
      [false, false, true],
    );
  });
});

describe('the analysis', () => {
  it('follows the text as it is typed, and steps through the merges', async () => {
    const { page, expectText } = await open();
    await page.fill('#text', EXAMPLE.toString());
    await expectText('#bits-note', /^140 bits instead of 760/);
    expect(await page.locator('#bits .chip').nth(50).textContent()).toBe('b00');
    await expectText('#bit-bars', /Entropy\s+1\.47\s+Huffman code\s+1\.47/);

    await page.click('#step-back');
    await expectText('#step-note', 'Merge 1 of 2: “b” (20) and “c” (25) make a node of 45.');
    await page.fill('#text', 'z');
    await expectText('#step-note', /nothing to merge/);
    await page.fill('#text', '');
    await expectText('#analysis-status', /empty/);
  });

  it('brings any of 256 symbols into view, at phone width, without widening the page', async () => {
    const { page, choose, expectText } = await open({ viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    await choose(`${'long-name-'.repeat(9)}.bin`, noise(50_000));
    await page.click('#start');
    await expectText('#analysis-status', /256 different/);
    await page.locator('#codes button').last().click();

    const [leaf, frame] = [
      await page.locator('.leaf.is-marked').boundingBox(),
      await page.locator('#tree').boundingBox(),
    ];
    expect(leaf.width).toBeGreaterThan(18);
    expect(leaf.x).toBeGreaterThan(frame.x);
    expect(leaf.x + leaf.width).toBeLessThan(frame.x + frame.width);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});

it('asks for the token, and works by keyboard alone', async () => {
  const { page, expectText, download } = await open({ settings: { token: 'sesame' } });
  for (const [token, prompt] of [
    ['wrong', /needs an access token/],
    ['sesame', /not accepted/],
  ]) {
    await page.waitForSelector('#token:focus');
    await expectText('#token-prompt', prompt);
    await page.keyboard.type(`${token}\n`);
  }
  await expectText('#bits-note', /bits instead of/);

  for (let presses = 0; presses < 10 && !(await page.$('#start:focus')); presses++) await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.waitForSelector('#download:focus');
  expect((await download(() => page.keyboard.press('Enter'))).name).toBe('text.txt.huff');
});

const behindIngress = () => ({ pathPrefix: '/tools/huffd', ...tlsSettings() });

it('works under a prefix and over TLS, also when the prefix is typed with no slash', async () => {
  const { page, download, expectText } = await open({ path: '/tools/huffd', settings: behindIngress() });
  await page.fill('#text', EXAMPLE.toString());
  await expectText('#bits-note', /^140 bits/);
  expect(await page.$eval('.masthead img', ({ naturalWidth }) => naturalWidth)).toBeGreaterThan(0);
  await page.click('#start');
  expect((await download()).bytes).toBeBytes(compressSync(EXAMPLE));
  await page.click('text=API docs');
  await page.waitForSelector('#operations-Data-compress');
});

it.each([
  ['/docs', () => ({})],
  ['/tools/huffd/docs', behindIngress],
])('%s uploads a file from its "try it"', async (path, settingsOf) => {
  const { page, download } = await open({ path, settings: settingsOf() });
  await page.click('#operations-Data-compress');
  await page.click('text=Try it out');
  await page.setInputFiles('input[type=file]', { name: 'a.txt', mimeType: 'text/plain', buffer: EXAMPLE });
  await page.click('text=Execute');
  expect(await download(() => page.click('text=Download file'))).toEqual({
    name: 'a.txt.huff',
    bytes: compressSync(EXAMPLE),
  });
});
