// Says in words how a block of records was taken apart.

import { littleEndianAt } from '../codec/bytes/little-endian.js';
import { formatBytes } from '../codec/units.js';
import { LayoutField, MAX_STRIDES, STRIDE_SIZE } from '../kernel/constants.js';

const ORDERS: readonly string[] = ['first', 'second', 'third'];

function stridesIn(payload: Uint8Array): number[] {
  const count = Math.min(payload[LayoutField.StrideCount] ?? 0, MAX_STRIDES);
  const startOf = (index: number): number => LayoutField.Strides + index * STRIDE_SIZE;
  return Array.from({ length: count }, (_, index) => littleEndianAt(payload, startOf(index), STRIDE_SIZE));
}

/** Such as "records of 4 bytes, 16-bit words, second differences". The payload may be damaged. */
export function describeLayout(payload: Uint8Array): string {
  const recordSize = payload[LayoutField.RecordSize] ?? 0;
  const strides = stridesIn(payload).sort((a, b) => a - b);
  const order = strides.filter((stride) => stride === recordSize).length;
  const byteOrder = payload[LayoutField.IsBigEndian] ? ' big-endian' : '';
  const others = strides
    .filter((stride) => stride !== recordSize)
    .map((stride) =>
      stride < recordSize ? 'differences between words' : `differences between rows of ${formatBytes(stride)}`,
    );

  return [
    `records of ${formatBytes(recordSize)}`,
    ...(strides.length > 0 ? [`${8 * (payload[LayoutField.WordSize] ?? 0)}-bit${byteOrder} words`] : []),
    ...(order > 0 ? [`${ORDERS[order - 1]} differences`] : []),
    ...new Set(others),
  ].join(', ');
}
