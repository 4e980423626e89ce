// Many requests with one body, sent by wrk.

import { writeFileSync } from 'node:fs';
import { expectSame } from './measure.js';
import { run } from './programs.js';
import { sampleOf } from './samples.js';

export interface Call {
  url: string;
  body: Buffer;
  type?: string;
  expected: Buffer;
}

/** Checks the response once, and returns the requests that were answered in a second. */
export async function rateOf(
  { url, body, type = 'application/octet-stream', expected }: Call,
  connections: number,
): Promise<number> {
  const response = await fetch(url, { method: 'POST', body: Uint8Array.from(body), headers: { 'Content-Type': type } });
  expectSame(new Uint8Array(await response.arrayBuffer()), expected, url);

  const { path } = sampleOf(`body-${new URL(url).port}`, body);
  writeFileSync(
    `${path}.lua`,
    `wrk.method = "POST"
     wrk.headers["Content-Type"] = "${type}"
     wrk.body = io.open(${JSON.stringify(path)}, "rb"):read("*a")`,
  );
  const output = await run('wrk', '-t1', `-c${connections}`, '-d1s', '-s', `${path}.lua`, url);
  if (/Non-2xx|Socket errors/.test(output)) throw new Error(`Requests to ${url} failed:\n${output}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]);
}
