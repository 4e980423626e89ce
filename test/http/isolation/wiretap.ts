// A connection that records every byte that it receives, and that reads only when it is told to.

import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { connect as connectSecurely } from 'node:tls';
import { onTestFinished } from 'vitest';
import { requestHead } from '../../support/service.js';

const WINDOW = 2 ** 30;

/** `send` starts a chunked request, and returns the function that ends it. */
function http1Sender(socket) {
  return (path, headers, body) => {
    socket.write(`${requestHead(path, { 'Transfer-Encoding': 'chunked', ...headers })}${body.length.toString(16)}\r\n`);
    socket.write(body);
    return () => socket.write('\r\n0\r\n\r\n');
  };
}

/** Flow control is opened wide, so that a stall is the socket's and leaves a write under way. */
function http2Sender(socket, url) {
  const relay = new Duplex({ read() {}, write: (bytes, _, done) => socket.write(bytes, () => done()) });
  socket.on('data', (bytes) => relay.destroyed || relay.push(bytes));
  const session = connectHttp2(url, { createConnection: () => relay, settings: { initialWindowSize: WINDOW } });
  session.on('error', () => {}).on('connect', () => session.setLocalWindowSize(WINDOW));
  socket.on('close', () => session.destroy());
  return (path, headers, body) => {
    if (session.closed || session.destroyed) return () => {};
    const stream = session.request({ ':method': 'POST', ':path': path, ...headers }).on('error', () => {});
    stream.resume().write(body);
    return () => stream.end();
  };
}

export async function wiretap({ url, http2 }) {
  const { protocol, hostname, port } = new URL(url);
  const tcp = connect(Number(port), hostname).on('error', () => {});
  const options = { socket: tcp, rejectUnauthorized: false, ALPNProtocols: [http2 ? 'h2' : 'http/1.1'] };
  const socket = protocol === 'https:' ? connectSecurely(options).on('error', () => {}) : tcp;
  onTestFinished(() => socket.destroy());
  await once(socket, socket.encrypted ? 'secureConnect' : 'connect');

  const chunks = [];
  let receivedAt = 0;
  socket.pause().on('data', (bytes) => {
    chunks.push(bytes);
    receivedAt = performance.now();
  });
  return {
    send: http2 ? http2Sender(socket, url) : http1Sender(socket),
    isClosed: () => socket.destroyed,
    reset: () => tcp.resetAndDestroy(),
    /** Reads until the connection has closed, or has been silent for so long. */
    async read(silenceMs) {
      socket.resume();
      receivedAt = performance.now();
      while (!socket.destroyed && performance.now() - receivedAt < silenceMs) {
        await new Promise((done) => setTimeout(done, 10));
      }
      socket.pause();
    },
    received: () => Buffer.concat(chunks),
  };
}
