// The web page, the API description and its viewer: a fixed list of files, so no path comes from a request.

import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { addRoute } from './route.js';

/** The same path from `src/http/routes` and from `dist/http/routes`. */
const PACKAGE_ROOT: URL = new URL('../../../', import.meta.url);

const ASSETS: readonly string[] = [
  'page.js',
  'page.css',
  'icon.svg',
  'docs.js',
  'swagger-ui-bundle.js',
  'swagger-ui.css',
];

const FILES: Record<string, string> = {
  '/': 'dist/web/index.html',
  '/docs': 'dist/web/docs.html',
  '/openapi.yaml': 'openapi.yaml',
  ...Object.fromEntries(ASSETS.map((name) => [`/assets/${name}`, `dist/web/${name}`])),
};

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.yaml': 'application/yaml; charset=utf-8',
};

const HEADERS: Record<string, string> = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-cache',
};

export function addPageRoutes(app: FastifyInstance): void {
  // The page's links are relative, so they need the slash after a prefix.
  if (app.prefix) {
    addRoute(app, { url: '', method: ['GET'], handler: (_request, reply) => reply.redirect(`${app.prefix}/`, 308) });
  }
  for (const [url, file] of Object.entries(FILES)) {
    let content: Buffer | undefined;
    addRoute(app, {
      url,
      prefixTrailingSlash: 'slash',
      method: ['GET'],
      handler: async (_request, reply) => {
        content ??= await readFile(new URL(file, PACKAGE_ROOT));
        return reply.headers({ ...HEADERS, 'Content-Type': MEDIA_TYPES[extname(file)] }).send(content);
      },
    });
  }
}
