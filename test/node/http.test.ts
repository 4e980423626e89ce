import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { answerHalfClosedClients, hasResponseStarted, http, noticeReset, socketAssigned } from '../../src/node/http.js';
import { openSocket, requestHead } from '../support/service.js';

const REQUEST = requestHead('/', { 'Content-Length': 0 });

/** A server that answers nothing by itself, and a client of it. */
async function connect() {
  const responses = [];
  const server = http.createServer((_, response) => responses.push(response)).listen(0, '127.0.0.1');
  answerHalfClosedClients(server);
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const client = await openSocket(`http://127.0.0.1:${server.address().port}`);
  const responseTo = (index) =>
    expect
      .poll(() => responses[index])
      .toBeDefined()
      .then(() => responses[index]);
  return { ...client, responseTo };
}

it('a client that has closed its sending side is still answered', async () => {
  const { socket, receive, responseTo } = await connect();
  socket.end(REQUEST);
  const response = await responseTo(0);
  await expect.poll(() => response.socket.readableEnded).toBe(true);
  response.end('late');
  expect((await receive()).body).toBeBytes('late');
});

it('a socket tells whether its response has started', async () => {
  const { send, responseTo } = await connect();
  await send(REQUEST);
  const response = await responseTo(0);
  expect(hasResponseStarted(response.socket)).toBe(false);
  response.write('a');
  expect(hasResponseStarted(response.socket)).toBe(true);
});

it('a pipelined response is told of its turn', async () => {
  const { send, responseTo } = await connect();
  await send(REQUEST + REQUEST);
  const [first, second] = [await responseTo(0), await responseTo(1)];
  const turn = socketAssigned(second).then(() => first.writableEnded);
  await sleep(50);
  first.end();
  expect(await Promise.race([turn, sleep(10_000)])).toBe(true);
});

it('an empty write finds a reset that a paused socket has missed', async () => {
  const client = await connect();
  client.socket.write(requestHead('/', { 'Content-Length': 2 ** 30 }) + 'a'.repeat(2 ** 20));
  const { socket } = await client.responseTo(0);
  await sleep(200);
  client.socket.resetAndDestroy();
  await sleep(200);
  expect(socket.destroyed).toBe(false);
  noticeReset(socket);
  await expect.poll(() => socket.destroyed).toBe(true);
});
