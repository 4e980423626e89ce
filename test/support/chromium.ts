import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

/** Keeps one Chromium for the file's tests. Returns a function that opens a page for one test. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    const executablePath =
      process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    const args = ['--disable-background-networking', '--disable-component-update', '--disable-quic', '--disable-sync'];
    browser = await chromium.launch({ executablePath, args });
  });
  afterAll(() => browser.close());

  return async (options) => {
    const page = await browser.newPage({ ignoreHTTPSErrors: true, ...options });
    onTestFinished(() => page.close());
    return page;
  };
}

/** Serves these files and an empty page on loopback, all with these headers. */
export async function serveFiles(files, headers) {
  const server = createServer(({ url }, response) => {
    const type = url === '/' ? 'text/html' : /\.m?js$/.test(url) ? 'text/javascript' : 'application/octet-stream';
    response.writeHead(200, { 'Content-Type': type, ...headers }).end(files[url] ?? '<!doctype html>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
