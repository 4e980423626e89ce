// The code table at the start of a `classic` file: a count, then a byte and its code for each symbol.

import { LEAF_FLAG, NO_BRANCH } from '../../../kernel/constants.js';
import { corrupt } from '../../errors.js';

const BYTE_VALUES: number = 256;
/** A code is sent in 128 bits: zeros, a single one, then the code. */
const CODE_FIELD_SIZE: number = 16;
const ENTRY_SIZE: number = 1 + CODE_FIELD_SIZE;
export const MAX_TABLE_SIZE: number = 1 + BYTE_VALUES * ENTRY_SIZE;

/** Every Huffman code over bytes has a code this short, and chance bytes almost never do. */
const TELLTALE_CODE_LENGTH: number = 64;

interface Entry {
  byte: number;
  /** A string of 0 and 1. */
  code: string;
}

/** A count of zero stands for 256 symbols, except in this file. */
export function isEmptyFile(bytes: Uint8Array): boolean {
  return bytes.length === 2 && bytes[0] === 0 && bytes[1] === 0;
}

export function tableSize(head: Uint8Array): number {
  return 1 + (head[0] || BYTE_VALUES) * ENTRY_SIZE;
}

/** Takes the kernel's form of the codes: each above a byte that holds its length. */
export function writeTable(codes: BigUint64Array): Uint8Array {
  const table = new Uint8Array(MAX_TABLE_SIZE);
  const view = new DataView(table.buffer);
  let end = 1;
  codes.forEach((entry, byte) => {
    if (entry === 0n) return;
    table[end] = byte;
    end += ENTRY_SIZE;
    view.setBigUint64(end - 8, (1n << (entry & 0xffn)) | (entry >> 8n));
  });
  table[0] = ((end - 1) / ENTRY_SIZE) % BYTE_VALUES;
  return table.subarray(0, end);
}

/** The entries that lie whole within `head`. */
function readEntries(head: Uint8Array): Entry[] {
  const table = new DataView(head.buffer, head.byteOffset, Math.min(head.length, tableSize(head)));
  const entries: Entry[] = [];
  for (let at = 1; at + ENTRY_SIZE <= table.byteLength; at += ENTRY_SIZE) {
    const field = (table.getBigUint64(at + 1) << 64n) | table.getBigUint64(at + 9);
    entries.push({ byte: table.getUint8(at), code: field.toString(2).slice(1) });
  }
  return entries;
}

/** Why these entries are no prefix code, if they are not. */
function findFault(entries: Entry[]): string | undefined {
  const blank = entries.find(({ code }) => code === '');
  if (blank) return `gives byte ${blank.byte} no code`;
  if (new Set(entries.map(({ byte }) => byte)).size < entries.length) return 'lists a byte twice';

  // In dictionary order, a code that begins any other begins the next one.
  const sorted = entries.toSorted((a, b) => (a.code < b.code ? -1 : 1));
  const clash = sorted.find(({ code }, index) => sorted[index + 1]?.code.startsWith(code));
  return clash && `is not a prefix code: the code of byte ${clash.byte} begins another`;
}

/** The format has no magic, so it is known by a table that is valid as far as `head` goes. */
export function looksClassic(head: Uint8Array): boolean {
  if (isEmptyFile(head)) return true;
  const entries = readEntries(head);
  return entries.some(({ code }) => code.length <= TELLTALE_CODE_LENGTH) && findFault(entries) === undefined;
}

/** The kernel's tree, two children a node, from a whole table. */
export function readTree(head: Uint8Array): Uint16Array {
  const entries = readEntries(head);
  const fault = findFault(entries);
  if (fault) throw corrupt(`The code table ${fault}.`);

  const children: number[] = [NO_BRANCH, NO_BRANCH];
  for (const { byte, code } of entries) {
    let node = 0;
    for (const bit of code.slice(0, -1)) {
      const slot = 2 * node + Number(bit);
      node = children[slot] || children.push(NO_BRANCH, NO_BRANCH) / 2 - 1;
      children[slot] = node;
    }
    children[2 * node + Number(code.at(-1))] = LEAF_FLAG | byte;
  }
  return Uint16Array.from(children);
}
