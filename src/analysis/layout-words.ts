// Says in words how a block of records was taken apart.

import { littleEndianAt } from '../codec/bytes/little-endian.js';
import { formatBytes } from '../codec/units.js';
import { DISTANCE_SIZE, LayoutField, MAX_DISTANCES } from '../kernel/constants.js';

const ORDERS: readonly string[] = ['first', 'second', 'third'];

function distancesIn(payload: Uint8Array): number[] {
  const count = Math.min(payload[LayoutField.DistanceCount] ?? 0, MAX_DISTANCES);
  const startOf = (index: number): number => LayoutField.Distances + index * DISTANCE_SIZE;
  return Array.from({ length: count }, (_, index) => littleEndianAt(payload, startOf(index), DISTANCE_SIZE));
}

/** Such as "records of 4 bytes, 16-bit words, second differences". The payload may be damaged. */
export function describeLayout(payload: Uint8Array): string {
  const recordSize = payload[LayoutField.RecordSize] ?? 0;
  const distances = distancesIn(payload).sort((a, b) => a - b);
  const order = distances.filter((distance) => distance === recordSize).length;
  const byteOrder = payload[LayoutField.IsBigEndian] ? ' big-endian' : '';
  const others = distances
    .filter((distance) => distance !== recordSize)
    .map((distance) =>
      distance < recordSize ? 'differences between words' : `differences between rows of ${formatBytes(distance)}`,
    );

  return [
    `records of ${formatBytes(recordSize)}`,
    ...(distances.length > 0 ? [`${8 * (payload[LayoutField.WordSize] ?? 0)}-bit${byteOrder} words`] : []),
    ...(order > 0 ? [`${ORDERS[order - 1]} differences`] : []),
    ...new Set(others),
  ].join(', ');
}
