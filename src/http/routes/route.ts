import type { FastifyInstance, HTTPMethods, RouteOptions } from 'fastify';
import { HuffdError } from '../../codec/errors.js';

/** Adds a route, and answers the other methods on its path with a 405. */
export function addRoute(app: FastifyInstance, route: RouteOptions & { method: HTTPMethods[] }): void {
  const allowed: string[] = route.method.includes('GET') ? [...route.method, 'HEAD'] : route.method;
  const allow = allowed.join(', ');
  app.route(route);
  app.route({
    ...route,
    method: app.supportedMethods.filter((method) => !allowed.includes(method)),
    // As a hook, the refusal comes before any look at the body.
    onRequest: (request, reply, done) => {
      reply.header('Allow', allow);
      done(new HuffdError('method_not_allowed', `This route does not take ${request.method}. Use: ${allow}.`));
    },
    handler: () => {},
  });
}
