// Refuses a decompression bomb quickly. Two megabytes of `.huff` can state gigabytes, which take minutes to decode, and
// an upload that waited for its decoder would show only then that it passes the limit. So one with a high ratio is read
// on, and waits in the spool.

import { systemCode, tooLarge } from '../../codec/errors.js';
import { StatedSize } from '../../codec/formats/huff/stated-size.js';
import { MIB } from '../../codec/units.js';
import { after } from '../../engine/sink.js';
import type { Spool } from '../../engine/spool.js';
import type { Stage } from '../transfer/transfer.js';

const BOMB_RATIO: number = 16;
/** This much is decoded within a fraction of a second, whatever it is. */
const ALLOWANCE: number = 8 * MIB;

export const readAhead: Stage = (next, transfer) => {
  const stated = new StatedSize();
  /** Takes chunks until the decoder gets to it. */
  let backlog: Spool | undefined;
  let appending: Promise<unknown> | undefined;
  /** Resolves when the decoder has had every backlog. */
  let catchingUp: Promise<void> | undefined;

  function startBacklog(): Spool {
    const spool = transfer.createSpool();
    catchingUp = Promise.resolve(catchingUp).then(async () => {
      backlog = undefined;
      await appending;
      for await (const page of spool.read()) await next(page, false);
    });
    catchingUp.catch(transfer.end);
    return spool;
  }

  /** What the spool has no room for waits for the decoder. */
  async function putAside(chunk: Uint8Array): Promise<void> {
    backlog ??= startBacklog();
    const [spool, start] = [backlog, backlog.size];
    appending = spool.append(chunk)?.catch((error) => systemCode(error) === 'no_space' || Promise.reject(error));
    await appending;
    const rest = chunk.subarray(spool.size - start);
    if (rest.length > 0) await after(catchingUp, () => next(rest, false));
  }

  return (chunk, isLast) => {
    stated.add(chunk);
    if (stated.total > transfer.service.limit.bytes) throw tooLarge(transfer.service.limit);
    const mayBeBomb = stated.total > BOMB_RATIO * stated.seen + ALLOWANCE;
    return mayBeBomb && !isLast ? putAside(chunk) : after(catchingUp, () => next(chunk, isLast));
  };
};
