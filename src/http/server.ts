import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import type { FastifyInstance } from 'fastify';
import { invalid, messageOf } from '../codec/errors.js';
import { assembleApp } from './app.js';
import { Service } from './service.js';
import { SETTINGS, type Settings } from './settings.js';

const POLL_MS: number = 25;

/** It listens to the end, so that probes get a 503 and late requests a `busy` that they can retry. */
async function shutDown(app: FastifyInstance, service: Service): Promise<void> {
  const { shutdownDelay, shutdownGrace } = service.settings;
  service.phase = 'draining';
  await sleep(shutdownDelay * 1000);

  service.phase = 'stopping';
  const deadline = performance.now() + shutdownGrace * 1000;
  while (service.transfers > 0 && performance.now() < deadline) await sleep(POLL_MS);
  if (service.transfers > 0)
    app.log.warn({ transfers: service.transfers }, 'cutting transfers at the end of the grace time');

  const closing = app.close();
  const cutter = setInterval(() => app.server.closeAllConnections(), POLL_MS);
  await closing;
  clearInterval(cutter);
}

/** Serves until SIGTERM or SIGINT, and settles after an orderly shutdown. A second SIGINT ends it at once. */
export async function serve(settings: Settings): Promise<void> {
  // V8 counts the buffers of an upload against the limit that it derives from our small heap, and
  // would spend a third of a large transfer on full collections that find nothing.
  setFlagsFromString('--heap-growing-percent=400');
  const service = new Service(settings);
  const app = assembleApp(service);
  const signalled = new Promise<string>((resolve) => process.on('SIGTERM', resolve).once('SIGINT', resolve));

  await app.ready();
  const { host, port } = settings;
  await app.listen({ host, port }).catch((error) => {
    const way = `Change ${SETTINGS.host.variable} or ${SETTINGS.port.variable}.`;
    throw invalid(`Cannot listen on ${host}:${port} (${messageOf(error)}). ${way}`);
  });

  app.log.info({ signal: await signalled, transfers: service.transfers }, 'shutting down');
  await shutDown(app, service);
}
