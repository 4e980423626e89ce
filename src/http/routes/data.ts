import multipart from '@fastify/multipart';
import type { FastifyInstance, onRequestHookHandler } from 'fastify';
import { requireToken } from '../security/auth.js';
import { Secret } from '../security/secret.js';
import type { Service } from '../service.js';
import { requestIdOf } from '../transfer/request-id.js';
import { leaveBodiesUnparsed } from '../upload/body.js';
import { SentBody } from '../upload/sent-body.js';
import { handleCodec } from './codec.js';
import { handleInspect } from './inspect.js';
import { addRoute } from './route.js';

const addCommonHeaders: onRequestHookHandler = (request, reply, done) => {
  reply.header('X-Request-Id', requestIdOf(request)).header('X-Content-Type-Options', 'nosniff');
  done();
};

/** The routes that take a file. `app` must be a context of their own, because its parsers are replaced. */
export async function addDataRoutes(app: FastifyInstance, service: Service): Promise<void> {
  service.loadKernel();
  await service.checkSpoolFolder();
  app.addHook('onClose', () => service.pool.close());
  if (service.tokens instanceof Secret) service.tokens.watch(app);

  if (!app.hasRequestDecorator('isMultipart')) await app.register(multipart);
  leaveBodiesUnparsed(app);

  const onRequest = [
    addCommonHeaders,
    ...requireToken(service.tokens),
    ...(service.host.ownsChunks ? [] : [SentBody.tap]),
  ];
  for (const direction of ['compress', 'decompress'] as const) {
    for (const url of [`/${direction}`, `/${direction}/*`]) {
      addRoute(app, {
        url,
        method: ['POST', 'PUT'],
        onRequest,
        handler: (_request, reply) => handleCodec(service, direction, reply),
      });
    }
  }
  addRoute(app, {
    url: '/inspect',
    method: ['POST'],
    onRequest,
    handler: (_request, reply) => handleInspect(service, reply),
  });
}
