// The service that a user would write instead of running huffd: Fastify and node:zlib, synchronous for small bodies
// and piped for large ones. `/pipe` only sends the body back, and is the floor.
// It is plain JavaScript so that it runs with no loader, as huffd does.

import { setFlagsFromString } from 'node:v8';
import zlib from 'node:zlib';
import multipart from '@fastify/multipart';
import Fastify from 'fastify';

// As `huffd serve` does.
setFlagsFromString('--heap-growing-percent=400');

/** A large chunk spares trips to the thread pool. For a small body, it would only be memory to clear. */
const PIPED = { chunkSize: 256 * 1024 };
const CODECS = {
  'zstd/compress': [zlib.zstdCompressSync, zlib.createZstdCompress],
  'zstd/decompress': [zlib.zstdDecompressSync, zlib.createZstdDecompress],
  'gzip/compress': [zlib.gzipSync, zlib.createGzip],
  'gzip/decompress': [zlib.gunzipSync, zlib.createGunzip],
};

const app = Fastify({ logger: { level: 'warn' }, bodyLimit: 2 ** 30 });
app.removeAllContentTypeParsers();
app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
app.get('/health', () => 'ok');
for (const [name, [code]] of Object.entries(CODECS)) {
  app.post(`/${name}`, (request, reply) => reply.send(code(request.body)));
}

app.register(async (scope) => {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _body, done) => done(null));
  await scope.register(multipart, { limits: { fileSize: 2 ** 40 } });
  scope.post('/pipe', (request, reply) => reply.send(request.raw));
  for (const [name, [, createStream]] of Object.entries(CODECS)) {
    scope.post(`/pipe/${name}`, async (request) => {
      const source = request.isMultipart() ? (await request.file()).file : request.raw;
      return source.pipe(createStream(PIPED));
    });
  }
});
await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
