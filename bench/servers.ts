import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';

export const HUFFD: string[] = ['dist/cli/main.js', 'serve'];
export const OWN_SERVICE: string[] = ['bench/peers/own-server.mjs'];
export const CLUSTER: string[] = ['bench/peers/cluster-server.mjs'];

export interface Server {
  url: string;
  /** The most memory that it has held at once, in MiB. Linux only. */
  peakMemory(): number;
}

/** Says so if this Node's zlib has no zstd, which the peer for HTTP needs. */
export function hasZstd(): boolean {
  if (!('zstd' in process.versions)) console.log('Skipping what needs the zstd of Node 22 or later.');
  return 'zstd' in process.versions;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function waitUntilUp(url: string): Promise<void> {
  for (let attempt = 0; attempt < 200; attempt++) {
    if (await fetch(`${url}/health`).catch(() => undefined)) return;
    await sleep(50);
  }
  throw new Error(`Nothing answers at ${url}.`);
}

/** Runs a server in a process of its own, on loopback, for as long as `use` takes. */
export async function withServer<Result>(
  args: string[],
  use: (server: Server) => Promise<Result>,
  settings: Record<string, string> = {},
): Promise<Result> {
  const port = await freePort();
  const env = { ...process.env, LOG_LEVEL: 'warn', HOST: '127.0.0.1', PORT: String(port), ...settings };
  const child = spawn(process.execPath, args, { env, stdio: 'inherit' });
  const exited = once(child, 'exit');
  const url = `http://127.0.0.1:${port}`;
  const peakMemory = (): number =>
    Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
  try {
    await waitUntilUp(url);
    return await use({ url, peakMemory });
  } finally {
    child.kill();
    await exited;
  }
}

export function canReadMemory(): boolean {
  if (process.platform !== 'linux') console.log('Skipping: peak memory is read from /proc.');
  return process.platform === 'linux';
}

/** The milliseconds that each of many calls to /health took while the load ran. */
export async function probeHealth(url: string, load: () => Promise<unknown>): Promise<number[]> {
  const probe = new Worker('./bench/peers/health-probe.mjs', { workerData: `${url}/health`, execArgv: [] });
  try {
    await once(probe, 'message');
    await load();
    probe.postMessage('stop');
    return (await once(probe, 'message'))[0];
  } finally {
    await probe.terminate();
  }
}
