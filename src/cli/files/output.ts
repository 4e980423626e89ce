// Writing to descriptors that are open already, so that every failure is heard.

import { fstatSync } from 'node:fs';
import { systemCode } from '../../codec/errors.js';
import type { Sink } from '../../engine/sink.js';
import { BLOCKING, IN_BACKGROUND, writeAll } from '../../library/files/descriptors.js';
import { ExitCode } from '../failures.js';

export const STDOUT: number = 1;
const STDERR: number = 2;

const DESCRIPTORS: Record<string, number> = { '-': STDOUT, '/dev/stdout': STDOUT, '/dev/stderr': STDERR };

/** The descriptor that a name stands for. To open such a name afresh would empty a file that the shell appends to. */
export function descriptorOf(path: string): number | undefined {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  if (number) return Number(number);
  return Object.hasOwn(DESCRIPTORS, path) ? DESCRIPTORS[path] : undefined;
}

/** Node's standard streams can wait for a pipe, but take a short write to a file for a whole one. */
function writerTo(fd: number): (bytes: Uint8Array) => Promise<void> {
  if (fstatSync(fd).isFile()) return (bytes) => writeAll(fd, bytes, BLOCKING);
  if (fd > STDERR) return (bytes) => writeAll(fd, bytes, IN_BACKGROUND);
  const stream = fd === STDOUT ? process.stdout : process.stderr;
  stream.removeAllListeners('error').on('error', () => {});
  return (bytes) =>
    new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve())));
}

export function sinkTo(fd: number): Sink {
  const write = writerTo(fd);
  return (bytes) =>
    write(bytes).catch((error) => {
      // A reader that has seen enough, as in `huffd decompress -c big.huff | head`, is not an error.
      if (systemCode(error) === 'EPIPE') process.exit(process.exitCode ?? ExitCode.Success);
      throw Object.assign(error, { path: fd === STDOUT ? 'stdout' : `/dev/fd/${fd}` });
    });
}

export async function print(text: string): Promise<void> {
  await sinkTo(STDOUT)(Buffer.from(text), true);
}
