import type { FastifyInstance } from 'fastify';
import { HuffdError } from '../../codec/errors.js';
import type { Metrics } from '../operations/metrics.js';
import { requireToken } from '../security/auth.js';
import type { Service } from '../service.js';
import { addRoute } from './route.js';

export function addOperationsRoutes(app: FastifyInstance, service: Service, { registry }: Metrics): void {
  addRoute(app, { url: '/health', method: ['GET'], handler: () => ({ status: 'ok' }) });

  addRoute(app, {
    url: '/ready',
    method: ['GET'],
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
