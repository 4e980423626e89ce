// The yardsticks for the service: a route that collects the body and returns it, and one that pipes it back.
// It is plain JavaScript so that it runs with no loader, as huffd does.

import { setFlagsFromString } from 'node:v8';
import Fastify from 'fastify';

// As `huffd serve` does.
setFlagsFromString('--heap-growing-percent=400');

const app = Fastify({ logger: { level: 'warn' }, bodyLimit: 2 ** 30 });
app.removeAllContentTypeParsers();
app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
app.get('/health', () => 'ok');
app.post('/echo', (request, reply) => reply.send(request.body));
app.register(async (scope) => {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _body, done) => done(null));
  scope.post('/pipe', (request, reply) => reply.send(request.raw));
});
await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
