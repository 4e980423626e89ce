// What the encoder chooses for each megabyte of an input, from the kernel's trace.

import { slices } from '../src/codec/bytes/memory.js';
import { EFFORTS } from '../src/codec/formats/efforts.js';
import type { Level } from '../src/codec/formats/format.js';
import { BLOCK_KIND_NAMES, LATEST_VERSION, MAGIC, START, wholeBlocks } from '../src/codec/formats/huff/layout.js';
import { runHere } from '../src/codec/jobs.js';
import { ownKernel } from '../src/codec/kernel.js';
import { ColumnCoding, MAX_BLOCK_SIZE, Tokenizer, TraceEvent } from '../src/kernel/constants.js';

export interface Choices {
  size: number;
  compressedSize: number;
  /** Of the blocks that were written. There are several if those of `fast` were the smallest. */
  kinds: string[];
  tokenizer: string;
  /** Each column's coding, whether or not the columns were then written. */
  columns: string[];
  /** The payload's size for each kind that was coded. */
  offers: Record<string, number>;
}

function choicesFor(input: Uint8Array, level: Level): Choices {
  const task = { type: 'encodeHuff', effort: EFFORTS[level], position: 0, isLast: true } as const;
  const blocks = runHere({ task, input, estimatedMs: 0 });
  const file = Buffer.concat([MAGIC, Buffer.of(LATEST_VERSION), blocks]);
  const kinds = [...wholeBlocks(file, START)].map(({ header }) => BLOCK_KIND_NAMES[header.kind]);
  const choices: Choices = {
    size: input.length,
    compressedSize: blocks.length,
    kinds,
    tokenizer: 'None',
    columns: [],
    offers: {},
  };
  const events = ownKernel().trace();
  const codings: string[] = [];
  for (let at = 0; at < events.length; at += 2) {
    const [event, value = 0] = events.subarray(at);
    const [number, code] = [value >> 8, value & 0xff];
    const kind = String(BLOCK_KIND_NAMES[code]);
    if (event === TraceEvent.Tokenizer) choices.tokenizer = String(Tokenizer[value]);
    else if (event === TraceEvent.Column) codings[number - 1] = String(ColumnCoding[code]);
    // `best` offers columns twice, and the smaller counts.
    else if (number < (choices.offers[kind] ?? Number.POSITIVE_INFINITY)) {
      choices.offers[kind] = number;
      if (kind === 'columns') choices.columns = [...codings];
    }
  }
  return choices;
}

export function choicesOf(bytes: Uint8Array, level: Level = 'compact'): Choices[] {
  return [...slices(bytes, MAX_BLOCK_SIZE)].map((input) => choicesFor(input, level));
}
