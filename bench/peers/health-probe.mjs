// Times /health until it is told to stop. It has a thread of its own, so that the busy clients in
// the benchmark's main thread do not add to its figures.

import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData as url } from 'node:worker_threads';

let isDone = false;
parentPort.once('message', () => {
  isDone = true;
});

const probe = async () => (await fetch(url)).arrayBuffer();
await probe();
parentPort.postMessage('ready');

const times = [];
while (!isDone) {
  const started = performance.now();
  await probe();
  times.push(performance.now() - started);
  await sleep(5);
}
parentPort.postMessage(times);
