// Every setting in one table. The command line makes its flags and variables from it.

import { tmpdir } from 'node:os';
import { invalid } from '../codec/errors.js';
import { LEVELS, type Level } from '../codec/formats/format.js';
import { availableCores } from '../engine/workers/cores.js';

export interface Settings {
  host: string;
  port: number;
  logLevel: string;
  /** For a request that names none, in every format that has it. */
  level: Level | undefined;
  /** Uncompressed bytes in one request, on every route. */
  maxSize: number;
  /** In one request for a ZIP. */
  maxFiles: number;
  /** Transfers in flight. */
  maxRequests: number;
  spoolDir: string;
  /** Bytes in all spooled results together. */
  spoolMaxSize: number;
  /** Bytes in the windows of all zstd and Brotli decoders together. */
  windowMemory: number;
  /** Seconds. */
  idleTimeout: number;
  workers: number;
  token: string | undefined;
  /** A file with one valid token a line. */
  tokenFile: string | undefined;
  /** PEM files. With both, it speaks HTTPS. */
  tlsCert: string | undefined;
  tlsKey: string | undefined;
  /** Empty, or a path that starts with a slash and does not end with one. */
  pathPrefix: string;
  /** Whether `stream=true` is safe through the proxy in front. */
  proxyStreams: boolean;
  corsOrigins: string[];
  /** Seconds. */
  shutdownDelay: number;
  /** Seconds. */
  shutdownGrace: number;
}

/** Any setting may also be given as the text of its variable, such as `64MiB`. */
export type SettingsInput = { [Name in keyof Settings]?: Settings[Name] | string | undefined };

interface Kind<Value> {
  placeholder: string;
  /** Completes "must be ...". */
  expected: string;
  parse(text: string): Value | undefined;
}

interface Definition<Value> {
  variable: string;
  kind: Kind<Value>;
  fallback: string | undefined;
  description: string;
}

const UNIT_PREFIXES: string = 'kmgt';
const LOG_LEVELS: readonly string[] = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];
const SECONDS_IN_A_DAY: number = 86_400;

const SIZE: Kind<number> = {
  placeholder: 'size',
  expected: 'a size such as 1048576, 64MiB or 2GB',
  parse(text) {
    const [, amount, prefix, binary] = /^(\d+(?:\.\d+)?) ?(?:b?|([kmgt])(i?)b)$/.exec(text.toLowerCase()) ?? [];
    const unit = prefix ? (binary ? 1024 : 1000) ** (UNIT_PREFIXES.indexOf(prefix) + 1) : 1;
    const bytes = Math.round(Number(amount) * unit);
    return Number.isSafeInteger(bytes) && bytes > 0 ? bytes : undefined;
  },
};

function wholeNumber(least: number, most: number): Kind<number> {
  return {
    placeholder: 'number',
    expected: `a whole number from ${least} to ${most}`,
    parse: (text) => (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined),
  };
}

function seconds(least: number): Kind<number> {
  return {
    placeholder: 'seconds',
    expected: `a number of seconds from ${least} to ${SECONDS_IN_A_DAY}`,
    parse: (text) =>
      text !== '' && Number(text) >= least && Number(text) <= SECONDS_IN_A_DAY ? Number(text) : undefined,
  };
}

function matching(placeholder: string, expected: string, pattern: RegExp): Kind<string> {
  return { placeholder, expected, parse: (text) => (pattern.test(text) ? text : undefined) };
}

const LEVEL: Kind<Level> = {
  placeholder: 'level',
  expected: `one of ${LEVELS.join(', ')}`,
  parse: (text) => LEVELS.find((level) => level === text),
};

const BOOLEAN: Kind<boolean> = {
  placeholder: 'boolean',
  expected: 'true or false',
  parse: (text) => [true, false].find((value) => String(value) === text.toLowerCase()),
};

const ORIGINS: Kind<string[]> = {
  placeholder: 'origins',
  expected: '* or a list of origins such as https://a.example,https://b.example',
  parse(text) {
    const origins = text.split(/[\s,]+/).filter(Boolean);
    const isValid = origins.every((origin) => /^(\*|[a-z][\w+.-]*:\/\/[^/?#*]+\/?)$/i.test(origin));
    return isValid ? origins.map((origin) => origin.toLowerCase().replace(/\/$/, '')) : undefined;
  },
};

const PREFIX: Kind<string> = {
  placeholder: 'path',
  expected: 'a path such as /tools/huffd, of letters, digits and - . _ ~',
  parse(text) {
    const path = text.replace(/^\/?/, '/').replace(/\/$/, '');
    return /^(\/(?!\.\.?(\/|$))[\w.~-]+)*$/.test(path) ? path : undefined;
  },
};

const FILE: Kind<string> = matching('file', 'the path of a file', /^.+$/);

function define<Value>(
  variable: string,
  kind: Kind<Value>,
  fallback: string | undefined,
  description: string,
): Definition<Value> {
  return { variable, kind, fallback, description };
}

export const SETTINGS: { [Name in keyof Settings]: Definition<NonNullable<Settings[Name]>> } = {
  host: define('HOST', matching('address', 'an address or a host name', /^\S+$/), '127.0.0.1', 'address to listen on'),
  port: define('PORT', wholeNumber(0, 65_535), '3000', 'port to listen on; 0 picks a free one'),
  logLevel: define(
    'LOG_LEVEL',
    matching('level', `one of ${LOG_LEVELS.join(', ')}`, new RegExp(`^(${LOG_LEVELS.join('|')})$`, 'i')),
    'info',
    'least important messages to log',
  ),
  level: define('HUFFD_LEVEL', LEVEL, undefined, 'level of a request that names none'),
  maxSize: define('HUFFD_MAX_SIZE', SIZE, '8GiB', 'limit on the uncompressed size of a request'),
  maxFiles: define('HUFFD_MAX_FILES', wholeNumber(1, 10_000_000), '10000', 'files in one request for a ZIP'),
  maxRequests: define('HUFFD_MAX_REQUESTS', wholeNumber(1, 1_000_000), '128', 'transfers in flight; more get "busy"'),
  spoolDir: define('HUFFD_SPOOL_DIR', matching('folder', 'a folder', /./), tmpdir(), 'where large results wait'),
  spoolMaxSize: define('HUFFD_SPOOL_MAX_SIZE', SIZE, '16GiB', 'limit on all waiting results together'),
  windowMemory: define('HUFFD_WINDOW_MEMORY', SIZE, '160MiB', 'limit on all zstd and Brotli windows together'),
  idleTimeout: define('HUFFD_IDLE_TIMEOUT', seconds(0.1), '60', 'cut a transfer that stalls for this long'),
  workers: define('HUFFD_WORKERS', wholeNumber(0, 1024), String(availableCores()), 'codec threads; 0 runs inline'),
  token: define(
    'HUFFD_TOKEN',
    matching('token', 'printable ASCII with no spaces, and not empty', /^[!-~]+$/),
    undefined,
    'bearer token that the data routes and /metrics require',
  ),
  tokenFile: define('HUFFD_TOKEN_FILE', FILE, undefined, 'instead, a file with one valid token a line'),
  tlsCert: define('HUFFD_TLS_CERT', FILE, undefined, 'PEM certificate chain, to speak HTTPS'),
  tlsKey: define('HUFFD_TLS_KEY', FILE, undefined, 'PEM private key for it'),
  pathPrefix: define('HUFFD_PATH_PREFIX', PREFIX, '', 'path under which every route lives'),
  proxyStreams: define('HUFFD_PROXY_STREAMS', BOOLEAN, 'false', 'trust the proxy in front with stream=true'),
  corsOrigins: define('HUFFD_CORS_ORIGINS', ORIGINS, '', 'origins that browsers may call from'),
  shutdownDelay: define('HUFFD_SHUTDOWN_DELAY', seconds(0), '0', 'after SIGTERM, take new transfers for this long'),
  shutdownGrace: define('HUFFD_SHUTDOWN_GRACE', seconds(0), '25', 'after that, wait this long for transfers to end'),
};

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function describeSetting(name: keyof Settings): string {
  return `${SETTINGS[name].variable} (${flagOf(name)})`;
}

function checkTogether({ token, tokenFile, tlsCert, tlsKey }: Settings): void {
  if (token !== undefined && tokenFile !== undefined) {
    throw invalid(`Set ${describeSetting('token')} or ${describeSetting('tokenFile')}, not both.`);
  }
  if ((tlsCert === undefined) !== (tlsKey === undefined)) {
    throw invalid(`Set both ${describeSetting('tlsCert')} and ${describeSetting('tlsKey')}, or neither.`);
  }
}

function resolve(name: keyof Settings, given: unknown): unknown {
  const { kind, fallback } = SETTINGS[name];
  const text = given === undefined ? fallback : String(given).trim();
  if (text === undefined) return undefined;
  const value = kind.parse(text);
  if (value !== undefined) return value;
  const shown = name === 'token' || kind === FILE ? '' : `, not ${JSON.stringify(text)}`;
  throw invalid(`${describeSetting(name)} must be ${kind.expected}${shown}.`);
}

/** Checks what is given and fills in the rest. It does not read the environment. */
export function resolveSettings(input: SettingsInput): Settings {
  const names = Object.keys(SETTINGS) as (keyof Settings)[];
  const settings = Object.fromEntries(names.map((name) => [name, resolve(name, input[name])])) as unknown as Settings;
  checkTogether(settings);
  return settings;
}
