import multipart from '@fastify/multipart';
import type { FastifyInstance, onRequestHookHandler } from 'fastify';
import { requestIdOf } from '../operations/request-id.js';
import { requireToken } from '../security/auth.js';
import { Secret } from '../security/secret.js';
import type { Service } from '../service.js';
import { handleCodec } from './codec.js';
import { handleInspect } from './inspect.js';
import { addRoute } from './route.js';

const CONTENT_TYPE: unique symbol = Symbol('huffd.contentType');

const addCommonHeaders: onRequestHookHandler = (request, reply, done) => {
  reply.header('X-Request-Id', requestIdOf(request)).header('X-Content-Type-Options', 'nosniff');
  done();
};

/**
 * Fastify refuses a Content-Type that is not well formed, but a raw body's type does not matter. So
 * the header is hidden while Fastify picks a parser, and that parser only puts it back.
 */
function leaveBodiesUnparsed(app: FastifyInstance): void {
  app.decorateRequest(CONTENT_TYPE, undefined);
  app.addHook('preParsing', (request, _reply, body, done) => {
    request.setDecorator(CONTENT_TYPE, request.raw.headers['content-type']);
    request.raw.headers['content-type'] = 'application/octet-stream';
    done(null, body);
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/octet-stream', (request, _body, done) => {
    request.raw.headers['content-type'] = request.getDecorator(CONTENT_TYPE);
    done(null);
  });
}

/** The routes that take a file. `app` must be a context of their own, because its parsers are replaced. */
export async function addDataRoutes(app: FastifyInstance, service: Service): Promise<void> {
  await service.checkSpoolFolder();
  app.addHook('onClose', () => service.pool.close());
  if (service.tokens instanceof Secret) service.tokens.watch(app);

  if (!app.hasRequestDecorator('isMultipart')) await app.register(multipart);
  leaveBodiesUnparsed(app);

  const onRequest = [addCommonHeaders, ...requireToken(service.tokens)];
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
