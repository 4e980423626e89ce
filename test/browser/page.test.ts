import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { compressSync } from '../../src/index.js';
import { tlsSettings } from '../support/certificates.js';
import { useChromium } from '../support/chromium.js';
import { EXAMPLE, flipped, KIND_SAMPLES, longText, MIB, noise, prose } from '../support/inputs.js';
import { HAS_ZSTD, PACKERS } from '../support/packers.js';
import { expectIdle, startService } from '../support/service.js';
import { mustRun, scratchFolder } from '../support/system.js';
import { csvOf, rowsOf, SYNTAXES } from '../support/tables.js';
import { entriesOf } from '../support/zip-readers.js';

const newPage = useChromium();

/** The test also fails on a script error, a dialog, a breach of the policy, or a request to elsewhere. */
async function open({ path = '/', settings, ...pageOptions } = {}) {
  const { url, service, logs } = await startService(settings);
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
  return { page, service, logs, response, expectText, choose, download };
}

describe('files', () => {
  it('48 MB of text goes up, comes down compressed, goes up again and comes back identical', async () => {
    const { page, choose, download, expectText } = await open();
    const text = longText(48_000_000);
    await choose('要求.txt', text);
    await page.click('text=Compress file');
    await expectText('#result', /% smaller.*s of it coding.*Before\s+48\.0 MB\s+After\s+\d+\.\d MB/s);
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
    ['#format', 'gzip', 'text.txt.gz', { format: 'gzip', level: 'compact' }],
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

  it('a JPEG is told that it will hardly shrink, and is not uploaded', async () => {
    const { choose, expectText, logs } = await open();
    await expectText('#bits-note', /bits instead of/);
    await choose('a.jpg', Buffer.concat([Buffer.from('ffd8ff', 'hex'), noise(9000)]));
    await expectText('#warning', /a JPEG image.*hardly shrink/);
    await expectText('#analysis-status', /means uploading it/);
    expect(logs.filter(({ originalSize }) => originalSize > 9000)).toEqual([]);
  });

  it('one that grows in recompressing is told so', async () => {
    const { page, choose, expectText } = await open();
    await choose('a.gz', PACKERS.gzip(longText(99_999)));
    await page.check('#compress', { force: true });
    await page.selectOption('#level', 'fast');
    await page.click('#start');
    await expectText('#result.is-no-gain', /\d% larger.*smaller as it came/s);
  });

  it('the first click shows a gain', async () => {
    const { page, expectText } = await open();
    await page.click('#start');
    await expectText('#saving', /^[2-9]\d\.\d% smaller/);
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

describe('the comparison', () => {
  const table = Buffer.from(csvOf(rowsOf(3000)));
  const OPTIONS = [
    ...['fast', 'balanced', 'compact', 'best'].map((level) => ({ level })),
    { format: 'gzip', level: 'compact' },
  ];

  it('has a download for every level and gzip, and a curl line that gives the same', async () => {
    const { page, choose, download } = await open();
    const [name, cwd] = [`-it's [a] $(table).csv`, scratchFolder()];
    writeFileSync(join(cwd, name), table);
    await choose(name, table);
    for (const [index, options] of OPTIONS.entries()) {
      const row = page.locator('#choices li').nth(index);
      const { bytes } = await download(() => row.locator('a').click());
      expect(bytes).toBeBytes(compressSync(table, options));
      await mustRun('sh', ['-c', await row.locator('code').textContent()], { cwd });
      expect(readFileSync(join(cwd, name + (options.format ? '.gz' : '.huff')))).toBeBytes(bytes);
    }
  });

  it('takes only a first part of a large file, says so, and still downloads the whole', async () => {
    const { page, choose, download, expectText, logs } = await open();
    const text = longText(9 * MIB);
    await choose('large.txt', text);
    await expectText('#comparison-note', /^Only the first 4\.2 MB of 9\.4 MB/);
    const { bytes } = await download(() => page.getByLabel('Download with gzip').click());
    expect(bytes).toBeBytes(compressSync(text, OPTIONS[4]));
    const uploads = () => logs.filter(({ path }) => path === '/compress').map(({ originalSize }) => originalSize / MIB);
    await expect.poll(uploads).toEqual([4, 4, 4, 4, 4, 9]);
  });

  it('shows a table’s columns as text, and the records of numbers', async () => {
    const { page, choose, expectText } = await open();
    await choose('a.json', SYNTAXES.json(rowsOf(999).map((row) => row.with(6, '<img src=x>'))));
    await expectText('#found-note', /^7 columns: \d of digits/);
    await expectText('#columns', /level\s+\S+\s+digits\s+\d+\.\d%.*state\s+"<img src=x>"\s+dictionary/s);
    expect(await page.locator('main img').count()).toBe(0);
    await choose('a.huff', compressSync(...KIND_SAMPLES.records));
    await expectText('#found-note', /^Records of 2 bytes, 16-bit words/);
    expect([await page.isVisible('#columns-frame'), await page.isVisible('#comparison')]).toEqual([false, true]);
  });

  it('names a table’s columns by its header, and says which predicts which', async () => {
    const { page, expectText } = await open();
    await page.click('text=Try a made-up table');
    await expectText('#columns', /country\s+\S+\s+dictionary\s+looked up by (town|customer)/);
  });

  it.each(Object.entries({ gz: PACKERS.gzip, huff: PACKERS.huff, ...(HAS_ZSTD && { zst: PACKERS.zstd }) }))(
    'is on the content of a .%s file, which can be restored or recompressed',
    async (extension, pack) => {
      const { page, choose, download, expectText } = await open();
      const [name, cwd, compact] = [`t.csv.${extension}`, scratchFolder(), compressSync(table, { level: 'compact' })];
      await choose(name, pack(table));
      await expectText('#choices .present', new RegExp(`now.*${(pack(table).length / 1000).toFixed(1)} kB`, 's'));
      await expectText('#analysis-status', `${table.length.toLocaleString('en')} bytes`);
      expect(await download(() => page.getByLabel('Download with compact').click())).toEqual({
        name: 't.csv.huff',
        bytes: compact,
      });

      writeFileSync(join(cwd, name), pack(table));
      await mustRun('sh', ['-c', await page.locator('#choices code').nth(2).textContent()], { cwd });
      expect(readFileSync(join(cwd, extension === 'huff' ? 'new-t.csv.huff' : 't.csv.huff'))).toBeBytes(compact);

      await page.click('text=Decompress file');
      expect((await download()).bytes).toBeBytes(table);
      await page.check('#compress', { force: true });
      await page.click('text=Recompress file');
      expect((await download()).bytes).toBeBytes(compact);
    },
  );
});

describe('one ZIP', () => {
  function site(size) {
    const folder = join(scratchFolder(), 'site');
    mkdirSync(join(folder, 'img/none'), { recursive: true });
    writeFileSync(join(folder, 'a.txt'), longText(size));
    writeFileSync(join(folder, 'img/要.bin'), noise(99));
    return folder;
  }

  async function drop(page, path) {
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 99, y: 150, data });
  }

  it.each([
    [
      'several files',
      (page, at) => page.setInputFiles('#file', [`${at}/a.txt`, `${at}/img/要.bin`]),
      'archive',
      ['a.txt', '要.bin'],
    ],
    ['a chosen folder', (page, at) => page.setInputFiles('#folder', at), 'site', ['site/a.txt', 'site/img/要.bin']],
    ['a dropped folder', drop, 'site', ['site/a.txt', 'site/img/none/', 'site/img/要.bin']],
  ])('comes of %s', async (_, give, stem, names) => {
    const { page, download } = await open();
    await give(page, site(5000));
    await page.click('text=Make one ZIP');
    const { name, bytes } = await download();
    const entries = (await entriesOf(bytes)).sort((a, b) => (a.name < b.name ? -1 : 1));
    expect([name, entries.map((entry) => entry.name)]).toEqual([`${stem}.zip`, names]);
    expect(entries[0].bytes).toBeBytes(longText(5000));
  });

  it('shows progress, and can be cancelled', async () => {
    const { page, service } = await open({ settings: { workers: 1 } });
    await page.setInputFiles('#folder', site(60 * MIB));
    await page.selectOption('#level', 'best');
    await page.click('text=Make one ZIP');
    await expect.poll(() => page.$eval('#progress', ({ value }) => value)).toBeGreaterThan(0);
    await page.click('#cancel');
    await expectIdle(service);
    expect(await page.isVisible('#result')).toBe(false);
  });
});

describe('the analysis', () => {
  it('opens a tree of 256 leaves on the commonest, and unfolds it by keyboard or all at once', async () => {
    const { page, choose, expectText } = await open();
    await choose('a.bin', Buffer.concat([noise(50_000), Buffer.alloc(9000, 'e')]));
    await expectText('#analysis-status', /256 different/);
    const ends = () => page.locator('#tree .leaf, #tree [aria-expanded="false"]').count();
    const atFirst = await ends();
    expect(atFirst).toBeLessThanOrEqual(14);
    expect(await page.locator('#tree .leaf .label').allTextContents()).toContain('e');

    await page.locator('#tree [aria-expanded="false"]').first().focus();
    await page.keyboard.press('Enter');
    expect([await ends(), await page.locator('#tree :focus').getAttribute('aria-expanded')]).toEqual([
      atFirst + 1,
      'true',
    ]);
    await page.click('text=Unfold all');
    expect(await page.locator('#tree .leaf').count()).toBe(256);
  });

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
  expect((await download()).bytes).toBeBytes(compressSync(EXAMPLE, { level: 'compact' }));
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

describe('what the page says', () => {
  it('of a JPEG stays true once it has been compressed', async () => {
    const { page, choose, expectText } = await open();
    await choose('a.jpg', Buffer.concat([Buffer.of(0xff, 0xd8, 0xff, 0xe0), noise(9000)]));
    await page.click('#start');
    await expectText('#saving', /larger|No smaller/);
    expect(await page.innerText('main')).not.toMatch(/not been uploaded/);
  });

  it('of a damaged file has no rows of levels', async () => {
    const { page, choose, expectText } = await open();
    await choose('a.huff', flipped(compressSync(prose(9000)), 9000));
    await expectText('#comparison-note', /damaged/);
    expect(await page.locator('#choices li').count()).toBe(0);
  });

  it('of a column has its whole name at phone width', async () => {
    const { page, choose, expectText } = await open({ viewport: { width: 360, height: 700 } });
    await choose('a.csv', csvOf(rowsOf(3000)).replace('id', 'the_identifier_of_the_order'));
    await expectText('#columns', /the_identifier/);
    const isCut = (cells) => cells.some((cell) => cell.scrollWidth > cell.clientWidth);
    expect(await page.locator('#columns th').evaluateAll(isCut)).toBe(false);
  });
});
