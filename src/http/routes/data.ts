import multipart from '@fastify/multipart';
import type { FastifyInstance, onRequestHookHandler } from 'fastify';
import { requireToken } from '../auth.js';
import { requestIdOf } from '../request-id.js';
import type { Service } from '../service.js';
import { handleCodec } from './codec.js';
import { handleInspect } from './inspect.js';
import { addRoute } from './route.js';

const MEDIA_TYPE: RegExp = /^[\w.+-]+\/[\w.+-]+(;|$)|^multipart\/form-data\s*;/i;

const prepareRequest: onRequestHookHandler = (request, reply, done) => {
  // Fastify refuses a malformed Content-Type, but a raw body's type does not matter here.
  const { headers } = request.raw;
  if (!MEDIA_TYPE.test(headers['content-type'] ?? '')) headers['content-type'] = 'application/octet-stream';
  reply.header('X-Request-Id', requestIdOf(request)).header('X-Content-Type-Options', 'nosniff');
  done();
};

/** The routes that take a file. `app` must be a context of their own, because its parsers are replaced. */
export async function addDataRoutes(app: FastifyInstance, service: Service): Promise<void> {
  await service.checkSpoolFolder();
  app.addHook('onClose', () => service.pool.close());

  if (!app.hasRequestDecorator('isMultipart')) await app.register(multipart);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));

  const onRequest = [prepareRequest, ...requireToken(service.settings.token)];
  for (const direction of ['compress', 'decompress'] as const) {
    for (const url of [`/${direction}`, `/${direction}/*`]) {
      addRoute(app, {
        url,
        method: ['POST', 'PUT'],
        onRequest,
        handler: (request, reply) => handleCodec(service, direction, request, reply),
      });
    }
  }
  addRoute(app, {
    url: '/inspect',
    method: ['POST'],
    onRequest,
    handler: (request, reply) => handleInspect(service, request, reply),
  });
}
