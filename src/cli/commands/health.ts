// `huffd health`: what a container's health check runs.

import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { isAbsolute } from 'node:path';
import { messageOf } from '../../codec/errors.js';
import type { Settings } from '../../http/settings.js';
import { http } from '../../node/http.js';

const TIMEOUT_MS: number = 4000;
const LOOPBACKS: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** A process's flags, if it runs `serve` from this installation, by whatever path. */
function serveFlagsOf(pid: string): string[] | undefined {
  try {
    const args = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0').slice(0, -1);
    const [script, , ...flags] = args.slice(Math.max(0, args.indexOf('serve') - 1));
    if (!script || !args.includes('serve')) return undefined;
    const path = realpathSync.native(isAbsolute(script) ? script : `/proc/${pid}/cwd/${script}`);
    return path === realpathSync.native(process.argv[1] as string) ? flags : undefined;
  } catch {
    return undefined;
  }
}

/** The flags of the server that runs from this installation. A health check inherits its variables, but not those. */
export function flagsOfRunningServer(): string[] {
  if (process.platform !== 'linux') return [];
  const found = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map(serveFlagsOf)
    .filter((flags) => flags !== undefined);
  // An init process names the same command again. Servers that differ leave it to the variables.
  return new Set(found.map(String)).size === 1 ? (found[0] as string[]) : [];
}

export async function checkHealth({ host, port, pathPrefix, tlsCert }: Settings): Promise<void> {
  const { get } = tlsCert ? await import('node:https') : http;
  // The certificate names the service as others call it, and nothing secret is sent.
  const target = { host: LOOPBACKS[host] ?? host, port, path: `${pathPrefix}/health`, rejectUnauthorized: false };
  const { statusCode } = await new Promise<IncomingMessage>((resolve, reject) => {
    get({ ...target, agent: false, signal: AbortSignal.timeout(TIMEOUT_MS) }, (response) =>
      resolve(response.resume()),
    ).on('error', (error) => reject(new Error(`No service answers on ${target.host}:${port} (${messageOf(error)}).`)));
  });
  if (statusCode !== 200) throw new Error(`${target.path} on ${target.host}:${port} answers with ${statusCode}.`);
}
