import type { Report } from '../analysis/report.js';
import type { FormatName, Level } from '../codec/formats/format.js';
import { errorFromResponse, HuffdClientError } from './errors.js';
import { type ResultInfo, readResultInfo } from './result.js';

/** A Node `Readable` is an `AsyncIterable`. A stream can be sent only once, so it is never retried. */
export type Body =
  string | ArrayBuffer | ArrayBufferView | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

export interface ClientOptions {
  token?: string | undefined;
  /** How many more times to try after `busy`. The default is 3. */
  retries?: number | undefined;
}

export interface CallOptions {
  signal?: AbortSignal | undefined;
}

export interface DecompressOptions extends CallOptions {
  format?: FormatName | undefined;
  /** The input's name. A `File` brings its own. */
  filename?: string | undefined;
}

export interface CompressOptions extends DecompressOptions {
  level?: Level | undefined;
}

export interface Result<Content = Uint8Array> extends ResultInfo {
  body: Content;
}

const DEFAULT_RETRIES: number = 3;
const MAX_WAIT_SECONDS: number = 60;

function isStream(body: Body): boolean {
  return typeof body === 'object' && (Symbol.asyncIterator in body || 'getReader' in body);
}

function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const onAbort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', onAbort);
      resolve();
    }, milliseconds);
    signal?.addEventListener('abort', onAbort, { once: true });
  });
}

/** At least `Retry-After`, and up to a quarter more, so that refused clients do not return together. */
function retryDelay({ headers }: Response): number {
  const seconds = Number.parseFloat(headers.get('Retry-After') ?? '');
  return 1000 * Math.min(seconds >= 0 ? seconds : 1, MAX_WAIT_SECONDS) * (1 + Math.random() / 4);
}

/** Calls a huffd service. It needs nothing but `fetch`, so it runs in browsers too. */
export class HuffdClient {
  readonly #base: URL;
  readonly #headers: Record<string, string> = { 'Content-Type': 'application/octet-stream' };
  readonly #retries: number;

  /** `url` may end in a prefix, as in `https://example.com/tools/huffd`. */
  constructor(url: string | URL, { token, retries = DEFAULT_RETRIES }: ClientOptions = {}) {
    this.#base = new URL(url);
    this.#base.pathname = this.#base.pathname.replace(/\/?$/, '/');
    this.#retries = retries;
    if (token) this.#headers.Authorization = `Bearer ${token}`;
  }

  async compress(body: Body, options: CompressOptions = {}): Promise<Result> {
    return this.#collect(await this.compressToStream(body, options), options);
  }

  async decompress(body: Body, options: DecompressOptions = {}): Promise<Result> {
    return this.#collect(await this.decompressToStream(body, options), options);
  }

  /** For a result that should not be held in memory. The sizes are known before its first byte. */
  compressToStream(body: Body, options: CompressOptions = {}): Promise<Result<ReadableStream<Uint8Array>>> {
    return this.#code('compress', body, options, options.level);
  }

  decompressToStream(body: Body, options: DecompressOptions = {}): Promise<Result<ReadableStream<Uint8Array>>> {
    return this.#code('decompress', body, options, undefined);
  }

  async inspect(body: Body, { signal }: CallOptions = {}): Promise<Report> {
    const response = await this.#post(new URL('inspect', this.#base), body, signal);
    return this.#overNetwork(response.json(), signal);
  }

  async #code(
    route: string,
    body: Body,
    { format, filename = (body as File).name, signal }: DecompressOptions,
    level: Level | undefined,
  ): Promise<Result<ReadableStream<Uint8Array>>> {
    const url = new URL(route, this.#base);
    for (const [name, value] of Object.entries({ format, level, filename })) {
      if (value !== undefined) url.searchParams.set(name, value);
    }
    const response = await this.#post(url, body, signal);
    return { ...readResultInfo((name) => response.headers.get(name)), body: response.body ?? new Blob().stream() };
  }

  async #collect(result: Result<ReadableStream<Uint8Array>>, { signal }: CallOptions): Promise<Result> {
    return {
      ...result,
      body: new Uint8Array(await this.#overNetwork(new Response(result.body).arrayBuffer(), signal)),
    };
  }

  async #post(url: URL, body: Body, signal: AbortSignal | undefined): Promise<Response> {
    // To be able to follow a redirect, Node's fetch would keep a copy of a whole stream in memory.
    const streaming = isStream(body) ? { duplex: 'half', redirect: 'error', window: null } : undefined;
    const request = { method: 'POST', headers: this.#headers, body, signal, ...streaming } as RequestInit;

    for (let attempt = 0; ; attempt++) {
      const response = await this.#overNetwork(fetch(url, request), signal);
      if (response.ok) return response;
      const text = await this.#overNetwork(response.text(), signal);
      const error = errorFromResponse(response.status, text, response.headers.get('X-Request-Id'));
      if (error.code !== 'busy' || streaming || attempt >= this.#retries) throw error;
      await sleep(retryDelay(response), signal);
    }
  }

  /** An abort keeps its own reason, as with `fetch`. Any other failure gets a code. */
  async #overNetwork<T>(step: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    try {
      return await step;
    } catch (cause) {
      signal?.throwIfAborted();
      const { message } = ((cause as Error).cause ?? cause) as Error;
      throw new HuffdClientError('connection_failed', `The call to ${this.#base.origin} failed (${message}).`, {
        cause,
      });
    }
  }
}
