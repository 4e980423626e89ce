// Runs whose input is all at hand.

import { Collector } from './bytes/collector.js';
import { tagOf } from './bytes/input.js';
import { invalid } from './errors.js';
import { bytesOf, type OutputItem } from './formats/coder.js';
import { identify } from './formats/detect.js';
import type { InputFormat } from './formats/format.js';
import type { Options, Plan } from './options.js';
import { Meter } from './sizes.js';

export interface BufferOptions extends Options {
  /** Memory to write to. The result is a view of it. */
  into?: Uint8Array | undefined;
}

/** Takes output that is valid only during the call. */
export type Emit = (bytes: Uint8Array) => void;

export interface WholeRun {
  format: InputFormat;
  sizes: Meter;
}

function overlap(a: Uint8Array, b: Uint8Array): boolean {
  return a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.length && b.byteOffset < a.byteOffset + a.length;
}

/** Where the result goes. Given `into`, the plan comes back with a limit that refuses a larger original early. */
export function collectorFor(bytes: Uint8Array, plan: Plan, into: Uint8Array | undefined): [Collector, Plan] {
  if (into === undefined) {
    if (plan.direction === 'compress') return [new Collector(plan.format.bound(bytes.length)), plan];
    return [new Collector(plan.candidates.find((format) => format.recognises(bytes))?.likelySize(bytes) ?? 0), plan];
  }
  if (tagOf(into) !== 'Uint8Array') throw invalid('into must be a Uint8Array or a Buffer.');
  if (overlap(bytes, into)) throw invalid('into overlaps the input. Give the result memory of its own.');
  const isTighter = plan.direction === 'decompress' && into.length < plan.limit.bytes;
  const limit = isTighter ? { bytes: into.length, setting: 'the size of into' } : plan.limit;
  return [new Collector(into), { ...plan, limit }];
}

/** Checks the input, and frames it without doing any job yet. */
export function startWhole(bytes: Uint8Array, plan: Plan): WholeRun & { items: Iterable<OutputItem> } {
  const sizes = new Meter(plan.direction, plan.limit);
  sizes.countInput(bytes.length);
  if (plan.direction === 'compress') {
    return { format: plan.format, sizes, items: plan.format.encodeWhole(bytes, plan.level) };
  }
  const format = identify(bytes, plan);
  return { format, sizes, items: format.decodeWhole(bytes, plan.limit) };
}

/** Runs a plan on this thread, without keeping its output. */
export function runWhole(bytes: Uint8Array, plan: Plan, emit: Emit): WholeRun {
  const run = startWhole(bytes, plan);
  for (const item of run.items) {
    const output = bytesOf(item);
    run.sizes.countOutput(output.length);
    emit(output);
  }
  return run;
}

export function codeWhole(bytes: Uint8Array, given: Plan, into?: Uint8Array): WholeRun & { output: Uint8Array } {
  const [collector, plan] = collectorFor(bytes, given, into);
  try {
    const { format, sizes } = runWhole(bytes, plan, (output) => collector.add(output));
    return { format, sizes, output: collector.finish() };
  } catch (error) {
    collector.wipe();
    throw error;
  }
}
