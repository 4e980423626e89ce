import type { Report } from '../analysis/report.js';
import type { FormatName, From, Level } from '../codec/formats/format.js';
import { type Body, type Payload, payloadOf, requestBody } from './body.js';
import { errorFromResponse, HuffdClientError } from './errors.js';
import { formOf, type NamedBody } from './form.js';
import { type ResultInfo, readResultInfo } from './result.js';

export interface ClientOptions {
  token?: string | undefined;
  /** How many more times to try after `busy`. The default is 3. */
  retries?: number | undefined;
  /** Takes the place of the global `fetch`, to trust another authority or to wait longer for a response. */
  fetch?: typeof fetch | undefined;
}

export interface CallOptions {
  signal?: AbortSignal | undefined;
}

export interface DecompressOptions extends CallOptions {
  format?: FormatName | undefined;
  /** The input's name. A `File` brings its own. */
  filename?: string | undefined;
}

export interface InspectOptions extends CallOptions {
  /** The input is in this format, and is decompressed first. `auto` goes by the magic of huff, gzip and zstd. */
  from?: From | undefined;
}

export interface CompressOptions extends DecompressOptions, InspectOptions {
  level?: Level | undefined;
}

export interface Result<Content = Uint8Array<ArrayBuffer>> extends ResultInfo {
  body: Content;
}

export interface ZipOptions extends InspectOptions {
  level?: Level | undefined;
  /** The archive's name. */
  filename?: string | undefined;
}

export interface ZipResult extends Omit<Result, 'format'> {
  format: 'zip';
  fileCount: number;
}

const DEFAULT_RETRIES: number = 3;
const MAX_WAIT_SECONDS: number = 60;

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

/** Success means that every byte arrived, so both ends must have counted the same. */
function checkCount(what: string, counted: number, stated: number): void {
  if (counted === stated) return;
  const message = `The ${what} had ${counted} bytes here and ${stated} at the service. Check any proxy between them.`;
  throw new HuffdClientError('unexpected_response', message);
}

function streamedResult({ headers, body }: Response): Result<ReadableStream<Uint8Array>> {
  return { ...readResultInfo((name) => headers.get(name)), body: body ?? new Blob().stream() };
}

/** Calls a huffd service. It needs nothing but `fetch`, so it runs in browsers too. */
export class HuffdClient {
  readonly #base: URL;
  readonly #headers: Record<string, string> = {};
  readonly #retries: number;
  readonly #fetch: typeof fetch | undefined;

  /** `url` may end in a prefix, as in `https://example.com/tools/huffd`. */
  constructor(url: string | URL, { token, retries = DEFAULT_RETRIES, fetch }: ClientOptions = {}) {
    this.#base = new URL(url);
    this.#base.pathname = this.#base.pathname.replace(/\/?$/, '/');
    this.#retries = retries;
    this.#fetch = fetch;
    if (token) this.#headers.Authorization = `Bearer ${token}`;
  }

  async compress(body: Body, options: CompressOptions = {}): Promise<Result> {
    return this.#collect(await this.compressToStream(body, options), 'compressedSize', options);
  }

  async decompress(body: Body, options: DecompressOptions = {}): Promise<Result> {
    return this.#collect(await this.decompressToStream(body, options), 'originalSize', options);
  }

  /** For a result that should not be held in memory. The sizes are known before its first byte. */
  compressToStream(body: Body, options: CompressOptions = {}): Promise<Result<ReadableStream<Uint8Array>>> {
    return this.#code('compress', body, options);
  }

  decompressToStream(body: Body, options: DecompressOptions = {}): Promise<Result<ReadableStream<Uint8Array>>> {
    return this.#code('decompress', body, { ...options, level: undefined, from: undefined });
  }

  /** One ZIP archive of the files. */
  async zip(files: readonly NamedBody[], options: ZipOptions = {}): Promise<ZipResult> {
    const { level, from, filename, signal } = options;
    const { payload, type, parts } = formOf(files);
    const url = this.#urlOf('compress', { format: 'zip', level, from, filename });
    const response = await this.#post(url, payload, signal, type).catch((error) => {
      for (const part of parts) part.discard();
      throw error;
    });
    const result = streamedResult(response);
    checkCount(
      'files',
      parts.reduce((sum, { size }) => sum + size, 0),
      result.inputSize ?? result.originalSize,
    );
    const fileCount = Number(response.headers.get('X-File-Count'));
    return { ...(await this.#collect(result, 'compressedSize', options)), format: 'zip', fileCount };
  }

  async inspect(body: Body, { from, signal }: InspectOptions = {}): Promise<Report> {
    const payload = payloadOf(body);
    const response = await this.#post(this.#urlOf('inspect', { from }), payload, signal);
    const report: Report = await this.#overNetwork(response.json(), signal);
    checkCount('body', payload.size, Number(response.headers.get('X-Input-Size') ?? report.size));
    return report;
  }

  async #code(
    route: 'compress' | 'decompress',
    body: Body,
    { format, level, from, filename = (body as File | undefined)?.name, signal }: CompressOptions,
  ): Promise<Result<ReadableStream<Uint8Array>>> {
    const payload = payloadOf(body);
    const url = this.#urlOf(route, { format, level, from, filename });
    const result = streamedResult(await this.#post(url, payload, signal));
    checkCount(
      'body',
      payload.size,
      route === 'compress' ? (result.inputSize ?? result.originalSize) : result.compressedSize,
    );
    return result;
  }

  #urlOf(route: string, parameters: Record<string, string | undefined>): URL {
    const url = new URL(route, this.#base);
    for (const [name, value] of Object.entries(parameters)) if (value !== undefined) url.searchParams.set(name, value);
    return url;
  }

  async #collect(
    result: Result<ReadableStream<Uint8Array>>,
    size: 'originalSize' | 'compressedSize',
    { signal }: CallOptions,
  ): Promise<Result> {
    const body = new Uint8Array(await this.#overNetwork(new Response(result.body).arrayBuffer(), signal));
    checkCount('result', body.length, result[size]);
    return { ...result, body };
  }

  async #post(
    url: URL,
    payload: Payload,
    signal: AbortSignal | undefined,
    type: string = 'application/octet-stream',
  ): Promise<Response> {
    const headers = { ...this.#headers, 'Content-Type': type };
    const send = async (): Promise<Response> => {
      const request = { method: 'POST', headers, signal, ...(await requestBody(payload, signal)) };
      return (this.#fetch ?? fetch)(url, request as RequestInit);
    };
    try {
      for (let attempt = 0; ; attempt++) {
        const response = await this.#overNetwork(send(), signal);
        if (response.ok) return response;
        const text = await this.#overNetwork(response.text(), signal);
        const error = errorFromResponse(response.status, text, response.headers.get('X-Request-Id'));
        if (error.code !== 'busy' || payload.isStream || attempt >= this.#retries) throw error;
        await sleep(retryDelay(response), signal);
      }
    } catch (error) {
      payload.discard();
      throw signal?.aborted ? error : (payload.failure ?? error);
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
