// What the encoder chooses for each megabyte of an input, from the kernel's trace.

import { reportingJob } from '../src/analysis/columns.js';
import type { ColumnReport } from '../src/analysis/report.js';
import { slices } from '../src/codec/bytes/memory.js';
import { EFFORTS } from '../src/codec/formats/efforts.js';
import type { Level } from '../src/codec/formats/format.js';
import { BLOCK_KIND_NAMES, LATEST_VERSION, MAGIC, START, wholeBlocks } from '../src/codec/formats/huff/layout.js';
import { runHere } from '../src/codec/jobs.js';
import { ownKernel } from '../src/codec/kernel.js';
import { BlockKind, MAX_BLOCK_SIZE, Tokenizer, TraceEvent } from '../src/kernel/constants.js';

export interface Choices {
  size: number;
  compressedSize: number;
  /** Of the blocks that were written. There are several if those of `fast` were the smallest. */
  kinds: string[];
  tokenizer: string;
  /** Those of the blocks of columns among them. */
  columns: ColumnReport[];
  /** The payload's size for each kind that was coded. */
  offers: Record<string, number>;
}

function choicesFor(input: Uint8Array, level: Level): Choices {
  const task = { type: 'encodeHuff', effort: EFFORTS[level], position: 0, isLast: true } as const;
  const output = runHere({ task, input, estimatedMs: 0 });
  const [file, compressedSize] = [Buffer.concat([MAGIC, Buffer.of(LATEST_VERSION), output]), output.length];
  const choices: Choices = {
    size: input.length,
    compressedSize,
    kinds: [],
    tokenizer: 'None',
    columns: [],
    offers: {},
  };
  const events = ownKernel().trace();
  for (let at = 0; at < events.length; at += 2) {
    const [event, value = 0] = events.subarray(at);
    const kind = String(BLOCK_KIND_NAMES[value & 0xff]);
    if (event === TraceEvent.Tokenizer) choices.tokenizer = String(Tokenizer[value]);
    // `best` offers columns twice, and the smaller counts.
    else choices.offers[kind] = Math.min(value >> 8, choices.offers[kind] ?? Number.POSITIVE_INFINITY);
  }
  for (const { cursor, header } of wholeBlocks(file, START)) {
    choices.kinds.push(BLOCK_KIND_NAMES[header.kind]);
    if (header.kind !== BlockKind.Linked) continue;
    const payload = file.subarray(cursor.offset + header.length - header.payloadSize, cursor.offset + header.length);
    runHere(reportingJob(header, payload, (columns) => choices.columns.push(...columns)));
  }
  return choices;
}

export function choicesOf(bytes: Uint8Array, level: Level = 'compact'): Choices[] {
  return [...slices(bytes, MAX_BLOCK_SIZE)].map((input) => choicesFor(input, level));
}
