// The one module that calls WebAssembly and knows its addresses. Everything else sees `Uint8Array`s.

import binary from '#embedded/kernel';
import {
  type BlockKind,
  type BlockStatus,
  CHUNK_SIZE,
  type Effort,
  INPUT_SIZE,
  OUTPUT_SIZE,
  SCRATCH_SIZE,
} from '../kernel/constants.js';
import { copyBytes, fromHex, slices } from './bytes/memory.js';

type Address = number;

interface KernelExports {
  encodeHuff(start: Address, size: number, out: Address, position: number, isLast: boolean, effort: Effort): number;
  takeVerifyFailure(): number;
  decodeBlock(
    payload: Address,
    payloadSize: number,
    out: Address,
    kind: BlockKind,
    size: number,
    position: number,
    isLast: boolean,
    checksum: number,
  ): BlockStatus;
  checksumAt(start: Address, size: number, position: number, isLast: boolean): number;
  reportColumns(columns: number, out: Address): void;
  encodeDeflate(start: Address, size: number, out: Address, isLast: boolean, effort: Effort): number;
  gunzip(start: Address, size: number, out: Address, windowSize: number, room: number): number;
  crc32(crc: number, start: Address, size: number): number;
  addToHistogram(totals: Address, start: Address, size: number): void;
  buildClassicCodes(histogram: Address, out: Address): void;
  encodeClassic(codes: Address, start: Address, size: number, out: Address, carry: number, carryBits: number): number;
  decodeClassic(tree: Address, start: Address, bitCount: number, out: Address, node: number): number;
  classicNode(): number;
  copyTrace(out: Address): number;
}

/** What the kernel must be told about a block to decode and check its payload. */
export interface BlockClaims {
  kind: BlockKind;
  size: number;
  position: number;
  isLast: boolean;
  checksum: number;
}

/** The top `bits` bits of `byte`: what is left over when codes do not end on a byte. */
export interface PartialByte {
  byte: number;
  bits: number;
}

/** Room for one job in a kernel's memory. */
export interface Slot {
  input: Uint8Array;
  output: Uint8Array;
}

const PAGE_SIZE: number = 65_536;
const SLOT_SIZE: number = INPUT_SIZE + OUTPUT_SIZE;

/** Only the pages that are touched take up room. */
export function createMemory(slots: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil((SCRATCH_SIZE + slots * SLOT_SIZE) / PAGE_SIZE);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}

export function slotIn({ buffer }: WebAssembly.Memory, index: number): Slot {
  const start = SCRATCH_SIZE + index * SLOT_SIZE;
  return {
    input: new Uint8Array(buffer, start, INPUT_SIZE),
    output: new Uint8Array(buffer, start + INPUT_SIZE, OUTPUT_SIZE),
  };
}

export class Kernel {
  readonly #call: KernelExports;
  readonly slot: Slot;

  constructor(instance: WebAssembly.Instance, memory: WebAssembly.Memory) {
    this.#call = instance.exports as unknown as KernelExports;
    this.slot = slotIn(memory, 0);
  }

  /** Copies bytes into the first slot. They and its output are valid until the next call. */
  load(bytes: Uint8Array, offset: number = 0): Slot {
    const { input, output } = this.slot;
    copyBytes(bytes, input, offset);
    return { input: input.subarray(offset, offset + bytes.length), output };
  }

  // These work in place, on parts of a slot. All but `decodeBlock` return the size of their output.

  encodeHuff(input: Uint8Array, output: Uint8Array, position: number, isLast: boolean, effort: Effort): number {
    return this.#call.encodeHuff(input.byteOffset, input.length, output.byteOffset, position, isLast, effort);
  }

  encodeDeflate(input: Uint8Array, output: Uint8Array, isLast: boolean, effort: Effort): number {
    return this.#call.encodeDeflate(input.byteOffset, input.length, output.byteOffset, isLast, effort);
  }

  gunzip(input: Uint8Array, output: Uint8Array, windowSize: number, room: number): number {
    return this.#call.gunzip(input.byteOffset, input.length, output.byteOffset, windowSize, room);
  }

  decodeBlock(payload: Uint8Array, output: Uint8Array, block: BlockClaims): BlockStatus {
    const { kind, size, position, isLast, checksum } = block;
    const { byteOffset, length } = payload;
    return this.#call.decodeBlock(byteOffset, length, output.byteOffset, kind, size, position, isLast, checksum);
  }

  /** What a block with these bytes would have at this position in its frame. */
  checksumAt(bytes: Uint8Array, position: number, isLast: boolean): number {
    return this.#call.checksumAt(bytes.byteOffset, bytes.length, position, isLast) >>> 0;
  }

  /** Whether a block has failed its verification since the last call, and was written in a simpler kind. */
  takeVerifyFailure(): boolean {
    return this.#call.takeVerifyFailure() !== 0;
  }

  /** The facts of each column of the block that was decoded last, which has so many. */
  reportColumns(columns: number, output: Uint8Array): void {
    this.#call.reportColumns(columns, output.byteOffset);
  }

  /** What `encodeHuff` chose in its last call, as pairs of a `TraceEvent` and its value. */
  trace(): Uint32Array {
    const { output } = this.slot;
    return new Uint32Array(output.slice(0, this.#call.copyTrace(output.byteOffset)).buffer);
  }

  // These take a table and bytes from anywhere. The bytes that they return are valid until the next call.

  /** Goes on from `crc`, which is 0 at first. A slice at a time stays in cache. */
  crc32(bytes: Uint8Array, crc: number): number {
    let sum = crc;
    for (const slice of slices(bytes, CHUNK_SIZE))
      sum = this.#call.crc32(sum, this.load(slice).input.byteOffset, slice.length);
    return sum >>> 0;
  }

  /** Adds how often each value occurs among the bytes to `histogram`. */
  addToHistogram(histogram: Float64Array, bytes: Uint8Array): void {
    const [table, start] = this.#loadWithTable(histogram, bytes);
    this.#call.addToHistogram(table, start, bytes.length);
    histogram.set(new Float64Array(this.slot.input.buffer, table, histogram.length));
  }

  /** A word for each byte value: its optimal code, above a byte that holds the length. */
  buildClassicCodes(histogram: Float64Array): BigUint64Array {
    const { input, output } = this.load(new Uint8Array(histogram.buffer));
    this.#call.buildClassicCodes(input.byteOffset, output.byteOffset);
    return new BigUint64Array(output.slice(0, histogram.byteLength).buffer);
  }

  encodeClassic(
    codes: BigUint64Array,
    bytes: Uint8Array,
    carry: PartialByte,
  ): [encoded: Uint8Array, carry: PartialByte] {
    const [table, start] = this.#loadWithTable(codes, bytes);
    const { output } = this.slot;
    const bits = this.#call.encodeClassic(table, start, bytes.length, output.byteOffset, carry.byte, carry.bits);
    return [output.subarray(0, bits >> 3), { byte: output[bits >> 3] ?? 0, bits: bits & 7 }];
  }

  /** The decoded bytes and the node at which the bits ran out, or nothing if they leave the tree. */
  decodeClassic(
    tree: Uint16Array,
    bytes: Uint8Array,
    bitCount: number,
    node: number,
  ): [decoded: Uint8Array, node: number] | undefined {
    const [table, start] = this.#loadWithTable(tree, bytes);
    const { output } = this.slot;
    const size = this.#call.decodeClassic(table, start, bitCount, output.byteOffset, node);
    return size < 0 ? undefined : [output.subarray(0, size), this.#call.classicNode()];
  }

  #loadWithTable(table: ArrayBufferView, bytes: Uint8Array): [table: Address, start: Address] {
    return [
      this.load(new Uint8Array(table.buffer)).input.byteOffset,
      this.load(bytes, table.byteLength).input.byteOffset,
    ];
  }
}

export function startKernel(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernel {
  return new Kernel(new WebAssembly.Instance(module, { env: { memory } }), memory);
}

let own: Kernel | undefined;
let preparing: Promise<void> | undefined;

/** This thread's kernel, which all of its runs take turns with. */
export function ownKernel(): Kernel {
  own ??= startKernel(new WebAssembly.Module(fromHex(binary)), createMemory(1, false));
  return own;
}

/** Gets `ownKernel` ready without blocking. A browser may refuse to compile in any other way. */
export function prepareKernel(): Promise<void> {
  preparing ??= (async () => {
    const memory = createMemory(1, false);
    const { instance } = await WebAssembly.instantiate(fromHex(binary), { env: { memory } });
    own ??= new Kernel(instance, memory);
  })();
  return preparing;
}
