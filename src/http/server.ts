import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { invalid, messageOf } from '../codec/errors.js';
import { collectLessOften, stopYoungGenerationGrowing } from '../node/memory.js';
import { assembleApp } from './app.js';
import { logStart } from './operations/start-log.js';
import { tracingFromEnvironment } from './operations/tracing.js';
import { Service } from './service.js';
import { SETTINGS, type Settings } from './settings.js';
import { SERVE } from './transfer/hosts.js';

const POLL_MS: number = 25;
/** How long the last spans and log lines may hold up the exit. */
const FLUSH_MS: number = 1500;

/**
 * For `localhost`, Fastify would start a second server on its other address, with none of our handlers
 * and outside our shutdown. So the other address only accepts connections, and hands them to the one server.
 */
async function listen(app: FastifyInstance, { host, port }: Settings): Promise<void> {
  const addresses = host === 'localhost' ? (await lookup(host, { all: true })).map(({ address }) => address) : [host];
  const [first = host, ...others] = new Set(addresses);
  await app.listen({ host: first, port });
  for (const address of others) {
    const door = createServer({ allowHalfOpen: true, noDelay: true }, (socket) =>
      app.server.emit('connection', socket),
    );
    app.server.on('close', () => door.close());
    // A machine may name an address of a family that it has turned off.
    await once(door.listen((app.server.address() as AddressInfo).port, address), 'listening').catch(() => {});
  }
}

/** Node's own list leaves out those that are still shaking hands. */
function trackConnections({ server }: FastifyInstance): Set<Socket> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  return sockets;
}

/** It listens to the end, so that probes get a 503 and late requests a `busy` that they can retry. */
async function shutDown(app: FastifyInstance, service: Service, connections: Set<Socket>): Promise<void> {
  const { shutdownDelay, shutdownGrace } = service.settings;
  service.phase = 'draining';
  await sleep(shutdownDelay * 1000);

  service.phase = 'stopping';
  const deadline = performance.now() + shutdownGrace * 1000;
  while (service.transfers > 0 && performance.now() < deadline) await sleep(POLL_MS);
  if (service.transfers > 0) {
    app.log.warn({ transfers: service.transfers }, 'cutting transfers at the end of the grace time');
  }

  const closing = app.close();
  do {
    await sleep(POLL_MS);
    for (const socket of connections) socket.destroy();
  } while (connections.size > 0);
  await closing;
}

async function logIsWritten(): Promise<void> {
  while (process.stdout.writableLength > 0) await sleep(POLL_MS);
}

/** Serves until SIGTERM or SIGINT, and settles after an orderly shutdown. A second SIGINT ends it at once. */
export async function serve(settings: Settings): Promise<void> {
  collectLessOften();
  stopYoungGenerationGrowing();
  // It may wait for a secret from a pipe, and a signal must then still end the process.
  const service = new Service(settings, SERVE);
  const signalled = new Promise<string>((resolve) => process.on('SIGTERM', resolve).once('SIGINT', resolve));
  const tracing = await tracingFromEnvironment();
  const app = assembleApp(service, undefined, tracing);
  logStart(app.log, settings, process.env);
  tracing?.reportTo(app.log);
  const connections = trackConnections(app);

  await app.ready();
  await listen(app, settings).catch((error) => {
    const way = `Change ${SETTINGS.host.variable} or ${SETTINGS.port.variable}.`;
    throw invalid(`Cannot listen on ${settings.host}:${settings.port} (${messageOf(error)}). ${way}`);
  });

  app.log.info({ signal: await signalled, transfers: service.transfers }, 'shutting down');
  await shutDown(app, service, connections);
  await Promise.race([Promise.allSettled([tracing?.shutDown(), logIsWritten()]), sleep(FLUSH_MS)]);
}
