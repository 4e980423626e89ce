// Reading gzip is left to `node:zlib`. This gives its failures our error codes, and closes one gap:
// it stops silently at a zero byte after a member, whatever comes next.

import { constants } from 'node:buffer';
import { createGunzip, type Gunzip, gunzipSync } from 'node:zlib';
import { corrupt, messageOf, type SizeLimit, systemCode, tooLarge, truncated } from '../../../codec/errors.js';
import type { Coder } from '../../../codec/formats/coder.js';
import { KIB } from '../../../codec/units.js';

const OUTPUT_CHUNK_SIZE: number = 128 * KIB;

function translate(error: unknown): unknown {
  const code = systemCode(error);
  if (code === 'Z_BUF_ERROR') return truncated('The gzip data stops before its end.');
  return code === 'Z_DATA_ERROR' ? corrupt(`The gzip data is damaged (${messageOf(error)}).`) : error;
}

/** Zeros may follow the last member, as `gzip` allows for tapes. Anything else would be lost. */
function checkPadding(bytes: Uint8Array): void {
  if (bytes.some((byte) => byte !== 0)) throw corrupt('The gzip data ends, but other bytes follow it.');
}

export function gunzipWhole(bytes: Uint8Array, limit: SizeLimit): Uint8Array {
  const maxOutputLength = Math.min(limit.bytes + 1, constants.MAX_LENGTH);
  try {
    const result = gunzipSync(bytes, { info: true, maxOutputLength }) as unknown as { buffer: Buffer; engine: Gunzip };
    checkPadding(bytes.subarray(result.engine.bytesWritten));
    return result.buffer;
  } catch (error) {
    throw systemCode(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(limit) : translate(error);
  }
}

export class GzipDecoder implements Coder {
  readonly #gunzip: Gunzip = createGunzip({ chunkSize: OUTPUT_CHUNK_SIZE });
  #bytesFed: number = 0;
  #wake: () => void = () => {};

  constructor() {
    for (const event of ['readable', 'error', 'close']) this.#gunzip.on(event, () => this.#wake());
  }

  async *feed(chunk: Uint8Array, isLast: boolean): AsyncGenerator<Uint8Array> {
    const gunzip = this.#gunzip;
    const start = this.#bytesFed;
    this.#bytesFed += chunk.length;

    if (chunk.length > 0 && gunzip.bytesWritten === start) {
      let isTaken = false;
      gunzip.write(chunk, () => {
        isTaken = true;
        this.#wake();
      });
      yield* this.#readUntil(() => isTaken);
    }
    checkPadding(chunk.subarray(Math.max(0, gunzip.bytesWritten - start)));

    if (isLast && gunzip.bytesWritten === this.#bytesFed) {
      gunzip.end();
      yield* this.#readUntil(() => gunzip.closed);
    }
  }

  close(): void {
    this.#gunzip.destroy();
  }

  async *#readUntil(isDone: () => boolean): AsyncGenerator<Uint8Array> {
    for (;;) {
      if (this.#gunzip.errored) throw translate(this.#gunzip.errored);
      const bytes: Buffer | null = this.#gunzip.read();
      if (bytes) yield bytes;
      else if (isDone() || this.#gunzip.closed) return;
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }
}
