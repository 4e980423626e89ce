// The yardstick for the service: a route that only collects the body and returns it, and the same
// with zlib's Huffman-only gzip. It is plain JavaScript so that it runs with no loader, as huffd does.

import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import Fastify from 'fastify';

const app = Fastify({ logger: { level: 'warn' }, bodyLimit: 2 ** 30 });
app.removeAllContentTypeParsers();
app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
app.get('/health', () => 'ok');
app.post('/echo', (request, reply) => reply.send(request.body));
app.post('/zlib', (request) => promisify(gzip)(request.body, { strategy: constants.Z_HUFFMAN_ONLY }));
await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
