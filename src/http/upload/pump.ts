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
    const onData = (chunk: Buffer): void => {
      const consuming = consume(chunk);
      if (!consuming) return;
      source.pause();
      consumed = consuming.then(() => source.resume(), fail);
    };
    const onError = (error: unknown): void => fail(invalid(`The body ends too early (${messageOf(error)}).`));

    if (source.errored) return onError(source.errored);
    if (source.readableEnded) return resolve();
    source.on('data', onData).on('error', onError);
    source.on('end', () => consumed.then(() => resolve()));
    source.resume();
    transfer.onEnd(fail);
  });
}
