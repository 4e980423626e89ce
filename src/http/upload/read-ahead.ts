// Refuses a decompression bomb quickly. Two megabytes of `.huff` can state gigabytes, which take minutes to decode, and
// an upload that waited for its decoder would show only then that it passes the limit. So one with a high ratio is read
// on, and waits in the spool.
//
// Since it counts the blocks, it also hands the decoder only so many at a time.

import { tooLarge } from '../../codec/errors.js';
import { StatedSize } from '../../codec/formats/huff/stated-size.js';
import { MIB } from '../../codec/units.js';
import { paceHeaders } from '../../engine/scheduling.js';
import { after, type Sink } from '../../engine/sink.js';
import type { Stage } from '../transfer/transfer.js';
import { Backlog } from './backlog.js';

const BOMB_RATIO: number = 16;
/** This much is decoded within a fraction of a second, whatever it is. */
const ALLOWANCE: number = 8 * MIB;

export const readAhead: Stage = (next, transfer) => {
  const stated = new StatedSize();
  const backlog = new Backlog(next, transfer);
  const passOn: Sink = (chunk, isLast) => {
    if (stated.total > transfer.service.limit.bytes) throw tooLarge(transfer.service.limit);
    const mayBeBomb = stated.total > BOMB_RATIO * stated.seen + ALLOWANCE;
    return mayBeBomb && !isLast ? backlog.putAside(chunk) : backlog.pass(chunk, isLast);
  };
  const write: Sink = (chunk, isLast) => {
    const start = stated.seen;
    const reading = paceHeaders((most) => stated.add(chunk, most));
    return after(reading, () => {
      const taken = stated.seen - start;
      if (taken === chunk.length) return passOn(chunk, isLast);
      return after(passOn(chunk.subarray(0, taken), false), () => write(chunk.subarray(taken), isLast));
    });
  };
  return write;
};
