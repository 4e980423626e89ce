// Every way to run the routes, over every protocol that it speaks.

import { readFileSync } from 'node:fs';
import Fastify from 'fastify';
import { onTestFinished } from 'vitest';
import { buildApp, huffdRoutes } from '../../../src/http/index.js';
import { tlsSettings } from '../../support/certificates.js';
import { startProcess } from '../../support/system.js';

async function listening(app) {
  const sockets = new Set();
  app.server.on('connection', (socket) => sockets.add(socket));
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  let closed;
  const shutDown = () => {
    closed ??= app.close();
    setTimeout(() => [...sockets].map((socket) => socket.destroy()), 200);
    return closed;
  };
  onTestFinished(shutDown);
  return { url, shutDown };
}

async function serve(idleTimeout, tls) {
  const { url, child, exited } = await startProcess({
    HUFFD_IDLE_TIMEOUT: String(idleTimeout),
    HUFFD_SHUTDOWN_GRACE: '0.2',
    ...(tls && { HUFFD_TLS_CERT: tls.tlsCert, HUFFD_TLS_KEY: tls.tlsKey }),
  });
  return { url, shutDown: () => child.kill('SIGTERM') && exited };
}

async function plugin(idleTimeout, tls, http2 = false) {
  const https = tls && { cert: readFileSync(tls.tlsCert), key: readFileSync(tls.tlsKey) };
  return { ...(await listening(Fastify({ https, http2 }).register(huffdRoutes, { idleTimeout }))), http2 };
}

const app = (idleTimeout, tls) => listening(buildApp({ idleTimeout, logLevel: 'silent', ...tls }));

/** Each takes an idle timeout in seconds. */
export const HOSTS = {
  'huffd serve': (seconds) => serve(seconds),
  'huffd serve over TLS': (seconds) => serve(seconds, tlsSettings()),
  buildApp: (seconds) => app(seconds),
  'buildApp over TLS': (seconds) => app(seconds, tlsSettings()),
  'the plugin': (seconds) => plugin(seconds),
  'the plugin over TLS': (seconds) => plugin(seconds, tlsSettings()),
  'the plugin over HTTP/2': (seconds) => plugin(seconds, undefined, true),
  'the plugin over HTTP/2 and TLS': (seconds) => plugin(seconds, tlsSettings(), true),
};
