// The decoder for each kind of `.huff` block.

import { decodeMatched } from '../blocks/matched';
import { decodePlanes } from '../blocks/planes';
import { decodeRecords } from '../blocks/records';
import { decodeSimple } from '../blocks/simple';
import { decodeSorted } from '../blocks/sorted';
import { decodeColumns, decodeLinked } from '../columns/decode';
import { BlockKind } from '../constants';
import { SHORTEST } from '../deflate/symbols';

/** Returns whether the payload is well formed, and makes exactly `size` bytes. */
export function decodePayload(kind: BlockKind, start: usize, end: usize, out: usize, size: u32): bool {
  if (kind === BlockKind.Planes) return decodePlanes(start, end, out, size);
  if (kind === BlockKind.Sorted) return decodeSorted(start, end, out, size);
  if (kind === BlockKind.Matched) return decodeMatched(start, end, out, size);
  if (kind === BlockKind.Parsed) return decodeMatched(start, end, out, size, SHORTEST);
  if (kind === BlockKind.Records) return decodeRecords(start, end, out, size);
  if (kind === BlockKind.Columns) return decodeColumns(start, end, out, size, false);
  if (kind === BlockKind.Linked) return decodeLinked(start, end, out, size);
  return decodeSimple(kind, start, end, out, size);
}
