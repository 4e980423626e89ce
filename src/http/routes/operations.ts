import type { FastifyInstance, HTTPMethods } from 'fastify';
import { HuffdError } from '../../codec/errors.js';
import type { Metrics } from '../operations/metrics.js';
import { requireToken } from '../security/auth.js';
import type { Service } from '../service.js';
import { addRoute } from './route.js';

/** HAProxy's default check is `OPTIONS`, so a CORS preflight must go on to the handler too. */
const PROBE: { method: HTTPMethods[]; config: object } = {
  method: ['GET', 'OPTIONS'],
  config: { cors: { preflightContinue: true } },
};

export function addOperationsRoutes(app: FastifyInstance, service: Service, { registry }: Metrics): void {
  addRoute(app, { ...PROBE, url: '/health', handler: () => ({ status: 'ok' }) });

  addRoute(app, {
    ...PROBE,
    url: '/ready',
    handler: () => {
      if (service.phase !== 'serving') throw new HuffdError('busy', 'This instance is shutting down. Use another.');
      return { status: 'ready' };
    },
  });

  addRoute(app, {
    url: '/metrics',
    method: ['GET'],
    onRequest: requireToken(service.tokens),
    handler: (_request, reply) => {
      reply.type(registry.contentType);
      return registry.metrics();
    },
  });
}
