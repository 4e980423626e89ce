import type { Readable } from 'node:stream';
import { invalid, messageOf } from '../../codec/errors.js';
import type { Transfer } from '../transfer/transfer.js';

/** The next chunk comes when this settles, or at once if it returns nothing. */
export type Consume = (chunk: Buffer) => Promise<void> | undefined;

/**
 * Hands a stream's chunks to `consume`, one at a time. Unlike `pipeline`, it never destroys the
 * source: a request that has failed still needs its socket to hear why.
 */
export function pump(source: Readable, transfer: Transfer, consume: Consume): Promise<void> {
  return new Promise((resolve, reject) => {
    let consumed: Promise<unknown> = Promise.resolve();

    const fail = (error: unknown): void => {
      source.off('data', onData);
      reject(error);
    };
    const onData = (chunk: Uint8Array | string): void => {
      const consuming = consume(Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk));
      if (!consuming) return;
      source.pause();
      consumed = consuming.then(() => source.resume(), fail);
    };
    const onError = (error: unknown): void => fail(invalid(`The body ends too early (${messageOf(error)}).`));
    const onClose = (): unknown => source.readableEnded || onError(source.errored ?? 'it was closed');

    if (source.readableEnded) return resolve();
    if (source.destroyed) return void onClose();
    source.on('data', onData).on('error', onError).on('close', onClose);
    source.on('end', () => consumed.then(() => resolve()));
    source.resume();
    transfer.onEnd((reason) => source.readableEnded || fail(reason));
  });
}
