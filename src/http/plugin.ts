import type { FastifyInstance } from 'fastify';
import { sendProblem } from './response/problems.js';
import { addDataRoutes } from './routes/data.js';
import { Service } from './service.js';
import { resolveSettings, type SettingsInput } from './settings.js';
import { PLUGIN } from './transfer/hosts.js';
import { isClientFault, outcomeOf } from './transfer/outcome.js';

export type PluginOptions = Pick<
  SettingsInput,
  | 'level'
  | 'proxyStreams'
  | 'maxSize'
  | 'maxFiles'
  | 'maxRequests'
  | 'spoolDir'
  | 'spoolMaxSize'
  | 'windowMemory'
  | 'idleTimeout'
  | 'workers'
  | 'token'
  | 'tokenFile'
>;

/**
 * `/compress`, `/decompress` and `/inspect` for another Fastify app. It is encapsulated, so it takes
 * a `prefix` and changes none of that app's parsers or error handlers.
 */
export async function huffdRoutes(app: FastifyInstance, options: PluginOptions): Promise<void> {
  app.setErrorHandler((error, request, reply) => {
    // A refusal by one of the host's own hooks is the host's to answer.
    if (isClientFault(error)) throw error;
    sendProblem(error, request, reply);
    if (outcomeOf(request).error) request.log.error({ err: error }, 'huffd failed');
  });
  await addDataRoutes(app, new Service(resolveSettings(options), PLUGIN));
}
