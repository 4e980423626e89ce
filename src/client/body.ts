// Makes a body that `fetch` sends exactly. Left to itself, it turns whatever it does not know into a string.

import { HuffdClientError } from './errors.js';

/** A Node `Readable` is an `AsyncIterable`. A stream can be read only once, so it is never retried. */
export type Body =
  string | ArrayBufferLike | ArrayBufferView | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

export interface Payload {
  content: Uint8Array<ArrayBuffer> | Blob | ReadableStream<Uint8Array>;
  isStream: boolean;
  /** The bytes that it has held so far. */
  size: number;
  /** Why a stream broke off, which `fetch` would report as a fault of the network. */
  failure?: HuffdClientError;
  /** Stops reading a stream. */
  discard(): void;
}

/** Browsers can stream a request only over HTTP/2, if at all. A `Blob` is what they can page out to disk. */
const CAN_STREAM: boolean = globalThis.process?.versions?.node !== undefined;

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function unreadable(cause: unknown): HuffdClientError {
  const message = `The body cannot be read (${cause instanceof Error ? cause.message : String(cause)}).`;
  return new HuffdClientError('invalid_request', message, { cause });
}

/** A copy, because `fetch` mangles or refuses shared and resizable memory, and a producer may use its own again. */
function bytesOf(value: unknown): Uint8Array<ArrayBuffer> {
  if (typeof value === 'string') return new TextEncoder().encode(value);
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
  if (/^(Shared)?ArrayBuffer$/.test(tagOf(value))) return new Uint8Array(value as ArrayBuffer).slice();
  throw new TypeError(`${tagOf(value)} is none of a string, bytes, a Blob and a stream of bytes`);
}

/** A stream that has been read from would pass what is left of it for the whole. */
function iteratorOf(body: unknown): AsyncIterator<unknown> | undefined {
  if (tagOf(body) === 'ReadableStream') {
    const reader = (new Response(body as ReadableStream).body as ReadableStream).getReader();
    const cancel = async (): Promise<IteratorResult<unknown>> => ({ done: true, value: await reader.cancel() });
    return { next: () => reader.read() as Promise<IteratorResult<unknown>>, return: cancel };
  }
  const source = body as (AsyncIterable<unknown> & { readableDidRead?: boolean }) | undefined;
  if (source?.readableDidRead) throw new TypeError('the stream has been read from already');
  return source?.[Symbol.asyncIterator]?.();
}

/** An empty chunk would end a chunked upload, or stall it. */
async function nextBytes(iterator: AsyncIterator<unknown>): Promise<Uint8Array<ArrayBuffer> | undefined> {
  for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
    const bytes = bytesOf(next.value);
    if (bytes.length > 0) return bytes;
  }
  return undefined;
}

/** Reading starts at once, so that a source which cannot even be opened has someone to tell. */
function streamed(iterator: AsyncIterator<unknown>): Payload {
  const discard = (): void => void iterator.return?.().catch(() => {});
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const bytes = await nextBytes(iterator).catch((cause) => {
      payload.failure = unreadable(cause);
      throw payload.failure;
    });
    payload.size += bytes?.length ?? 0;
    if (bytes) controller.enqueue(bytes);
    else controller.close();
  };
  const payload: Payload = { content: new ReadableStream({ start: pull, pull }), isStream: true, size: 0, discard };
  return payload;
}

export function payloadOf(body: Body): Payload {
  try {
    const iterator = iteratorOf(body);
    if (iterator) return streamed(iterator);
    const content = /^(Blob|File)$/.test(tagOf(body)) ? (body as Blob) : bytesOf(body);
    return { content, isStream: false, size: 'size' in content ? content.size : content.length, discard: () => {} };
  } catch (cause) {
    throw unreadable(cause);
  }
}

/** The part of a request that carries the payload. */
export async function requestBody({ content, isStream }: Payload, signal: AbortSignal | undefined): Promise<object> {
  if (!isStream) return { body: content };
  // To be able to follow a redirect, Node's fetch would keep a copy of a whole stream in memory.
  if (CAN_STREAM) return { body: content, duplex: 'half', redirect: 'error', window: null };
  const abortable = (content as ReadableStream).pipeThrough(new TransformStream(), signal ? { signal } : {});
  return { body: await new Response(abortable).blob() };
}
