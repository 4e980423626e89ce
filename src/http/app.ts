import type { Server as TlsServer } from 'node:tls';
import cors from '@fastify/cors';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { type DestinationStream, pino } from 'pino';
import { HuffdError } from '../codec/errors.js';
import { answerHalfClosedClients } from '../node/http.js';
import { LogOutput } from './operations/log-output.js';
import { Metrics } from './operations/metrics.js';
import { observe } from './operations/observe.js';
import type { Tracing } from './operations/spans.js';
import { refuseUnreadable, sendProblem } from './response/problems.js';
import { EXPOSED_HEADERS } from './response/result-headers.js';
import { addDataRoutes } from './routes/data.js';
import { addOperationsRoutes } from './routes/operations.js';
import { addPageRoutes } from './routes/pages.js';
import { Service } from './service.js';
import { resolveSettings, type SettingsInput } from './settings.js';
import { callersRequestId, newRequestId } from './transfer/request-id.js';
import { holdBackContinue } from './upload/expect.js';

export interface AppOptions extends SettingsInput {
  /** Where log lines go, instead of standard output. */
  logStream?: DestinationStream | undefined;
}

/** Longer than the minute for which load balancers commonly keep a connection. */
const KEEP_ALIVE_MS: number = 72_000;

/** Builds the app around a service that the caller keeps hold of. */
export function assembleApp(service: Service, logStream?: DestinationStream, tracing?: Tracing): FastifyInstance {
  const { logLevel, idleTimeout, corsOrigins, pathPrefix: prefix } = service.settings;
  const idleMs = Math.ceil(idleTimeout * 1000);
  const output = logStream ?? new LogOutput();
  const logger: FastifyBaseLogger = pino({ level: logLevel.toLowerCase() }, output);
  const metrics = new Metrics(service, () => (output instanceof LogOutput ? output.droppedLines : 0));
  const { credentials } = service;
  const http = { requestTimeout: 0, headersTimeout: idleMs, connectionsCheckingInterval: Math.ceil(idleMs / 4) };
  const https = credentials && { ...http, ...credentials.value, handshakeTimeout: idleMs, allowHalfOpen: true };

  const app = Fastify({
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: (request) => callersRequestId(request) ?? newRequestId(),
    // Only silence ends a request: there is no limit on how long one that keeps moving may take.
    requestTimeout: 0,
    connectionTimeout: 2 * idleMs,
    keepAliveTimeout: KEEP_ALIVE_MS,
    http,
    ...(https && ({ https } as object)),
    clientErrorHandler: refuseUnreadable,
    frameworkErrors: (error, request, reply) => {
      observe(reply, metrics, tracing);
      sendProblem(error, request, reply);
    },
  });
  answerHalfClosedClients(app.server);
  holdBackContinue(app.server);
  credentials?.watch(app, (value) => (app.server as unknown as TlsServer).setSecureContext(value));
  app.setErrorHandler(sendProblem);

  app.addHook('onRequest', (request, reply, done) => {
    observe(reply, metrics, tracing);
    reply.header('X-Request-Id', request.id);
    if (service.phase !== 'serving') reply.header('Connection', 'close');
    done(request.is404 ? new HuffdError('not_found', `There is no such route. ${prefix}/docs lists them.`) : undefined);
  });
  if (corsOrigins.length > 0) {
    app.register(cors, {
      origin: corsOrigins.includes('*') ? '*' : corsOrigins,
      methods: ['GET', 'POST', 'PUT'],
      exposedHeaders: [...EXPOSED_HEADERS],
      strictPreflight: false,
    });
  }

  app.register((scope) => addDataRoutes(scope, service), { prefix });
  app.register(
    async (scope) => {
      addOperationsRoutes(scope, service, metrics);
      addPageRoutes(scope);
    },
    { prefix },
  );
  return app;
}

/** The whole service as a Fastify app that is not yet listening. It does not read the environment. */
export function buildApp(options: AppOptions = {}): FastifyInstance {
  return assembleApp(new Service(resolveSettings(options)), options.logStream);
}
