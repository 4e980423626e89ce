// Calls to the service. They use XMLHttpRequest because `fetch` cannot report an upload's progress.

import { errorFromResponse, HuffdClientError } from '../client/errors.js';
import { byId } from './dom.js';

export interface Call {
  signal: AbortSignal;
  type?: string | undefined;
  /** `share` is absent while the service works. */
  onProgress?(stage: string, share?: number): void;
}

export interface ServiceResponse {
  body: Blob;
  header(name: string): string | null;
}

/** Kept in memory only, so it is gone with the tab. */
let token: string | undefined;
let tokenEntered: Promise<void> | undefined;

export function hasToken(): boolean {
  return token !== undefined;
}

function askForToken(): Promise<void> {
  tokenEntered ??= new Promise((resolve) => {
    const form = byId<HTMLFormElement>('token-form');
    const input = byId<HTMLInputElement>('token');
    if (token) byId('token-prompt').textContent = 'That token was not accepted. Try another.';
    form.hidden = false;
    input.focus();
    form.onsubmit = (event) => {
      event.preventDefault();
      token = input.value.trim();
      tokenEntered = undefined;
      form.reset();
      form.hidden = true;
      resolve();
    };
  });
  return tokenEntered;
}

function send(
  url: string,
  body: Blob,
  { signal, type = 'application/octet-stream', onProgress }: Call,
): Promise<XMLHttpRequest> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open('POST', url);
    request.responseType = 'blob';
    request.setRequestHeader('Content-Type', type);
    if (token) request.setRequestHeader('Authorization', `Bearer ${token}`);

    request.upload.onprogress = ({ loaded, total }) => onProgress?.('Uploading', loaded / (total || 1));
    request.upload.onload = () => onProgress?.('Working');
    request.onprogress = ({ loaded, total }) => onProgress?.('Downloading', loaded / (total || 1));
    request.onload = () => resolve(request);
    request.onabort = () => reject(signal.reason);
    request.onerror = () => {
      const message = 'The service could not be reached, or the file could not be read. Check both and try again.';
      reject(new HuffdClientError('connection_failed', message));
    };
    signal.addEventListener('abort', () => request.abort());
    request.send(body);
  });
}

/** Posts the body. If the service wants a token, it asks the reader for one and posts again. */
export async function post(url: string, body: Blob, call: Call): Promise<ServiceResponse> {
  for (;;) {
    const request = await send(url, body, call);
    if (request.status === 200) return { body: request.response, header: (name) => request.getResponseHeader(name) };
    const error = errorFromResponse(request.status, await request.response.text());
    if (error.code !== 'unauthorized') throw error;
    call.onProgress?.('Waiting for the token');
    await askForToken();
  }
}

/** The first bytes of a compressed file's content, and the size of all of it. The rest is never downloaded. */
export async function restoreStart(
  body: Blob,
  size: number,
  signal: AbortSignal,
): Promise<{ start: Blob; total: number }> {
  const headers: HeadersInit = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch('decompress', { method: 'POST', body: body.slice(), headers, signal });
  if (response.status === 401) return askForToken().then(() => restoreStart(body, size, signal));
  if (!response.ok || !response.body) throw errorFromResponse(response.status, await response.text());
  const [reader, chunks] = [response.body.getReader(), [] as BlobPart[]];
  for (let received = 0; received < size; ) {
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    received += value.length;
  }
  await reader.cancel();
  return { start: new Blob(chunks).slice(0, size), total: Number(response.headers.get('X-Original-Size')) };
}

/** The page uploads a larger file only when it is asked to. */
export const MAX_AUTOMATIC_SIZE: number = 64_000_000;

const HEADLINES: Partial<Record<HuffdClientError['code'], string>> = {
  unknown_format: 'This cannot be decompressed here.',
  corrupt_input: 'This file is damaged.',
  truncated_input: 'This file is incomplete.',
  too_large: 'This file is too large for the service.',
  busy: 'The service is busy.',
  no_space: 'The service has run out of room.',
};

export function inPlainWords(error: unknown): string {
  const headline = error instanceof HuffdClientError ? HEADLINES[error.code] : undefined;
  return [headline, (error as Error).message].filter(Boolean).join(' ');
}
