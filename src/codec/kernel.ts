// The one module that holds the WebAssembly instance and knows its addresses. A `Uint8Array` that a
// function here returns is a view of kernel memory, valid until the next call on this thread.

import { readFileSync } from 'node:fs';
import { type BlockKind, BlockStatus, type Effort } from '../kernel/constants.js';
import { copyBytes } from './bytes/copy-bytes.js';

interface KernelExports {
  memory: WebAssembly.Memory;
  INPUT: WebAssembly.Global;
  OUTPUT: WebAssembly.Global;
  encodeHuff(size: number, position: number, isLast: boolean, effort: Effort): number;
  decodeBlock(
    kind: BlockKind,
    payloadSize: number,
    size: number,
    position: number,
    isLast: boolean,
    checksum: number,
  ): BlockStatus;
  encodeDeflate(size: number, isLast: boolean): number;
  buildClassicCodes(): void;
  packClassic(size: number, carry: number, carryBits: number): number;
  unpackClassic(treeSize: number, bitCount: number, node: number): number;
  classicNode(): number;
}

interface Kernel {
  call: KernelExports;
  input: Buffer;
  output: Uint8Array;
}

/** What the kernel must be told about a block to decode and check its payload. */
export interface BlockClaims {
  kind: BlockKind;
  size: number;
  position: number;
  isLast: boolean;
  checksum: number;
}

/** The same path from `src/codec` and from `dist/codec`. */
const KERNEL_FILE: URL = new URL('../../dist/kernel.wasm', import.meta.url);

let compiled: WebAssembly.Module | undefined;
let instance: Kernel | undefined;

export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readFileSync(KERNEL_FILE));
  return compiled;
}

/** Lets a worker share the machine code that another thread has already paid for. */
export function adoptKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

function instantiate(): Kernel {
  const call = new WebAssembly.Instance(kernelModule()).exports as unknown as KernelExports;
  const { buffer } = call.memory;
  return {
    call,
    input: Buffer.from(buffer, call.INPUT.value, call.OUTPUT.value - call.INPUT.value),
    output: new Uint8Array(buffer, call.OUTPUT.value),
  };
}

/** The kernel, with these bytes one after another in its input. */
function loaded(first: Uint8Array, second?: Uint8Array): Kernel {
  instance ??= instantiate();
  copyBytes(first, instance.input, 0);
  if (second) copyBytes(second, instance.input, first.length);
  return instance;
}

export function encodeHuff(bytes: Uint8Array, position: number, isLast: boolean, effort: Effort): Uint8Array {
  const { call, output } = loaded(bytes);
  return output.subarray(0, call.encodeHuff(bytes.length, position, isLast, effort));
}

/** The block's bytes, or what is wrong with it. */
export function decodeBlock(payload: Uint8Array, block: BlockClaims): Uint8Array | BlockStatus {
  const { call, output } = loaded(payload);
  const status = call.decodeBlock(block.kind, payload.length, block.size, block.position, block.isLast, block.checksum);
  return status === BlockStatus.Intact ? output.subarray(0, block.size) : status;
}

export function encodeDeflate(window: Uint8Array, isLast: boolean): Uint8Array {
  const { call, output } = loaded(window);
  return output.subarray(0, call.encodeDeflate(window.length, isLast));
}

/** A word for each byte value: its optimal code, above a byte that holds the length. */
export function buildClassicCodes(counts: Float64Array): BigUint64Array {
  const { call, output } = loaded(new Uint8Array(counts.buffer));
  call.buildClassicCodes();
  return new BigUint64Array(output.slice(0, counts.byteLength).buffer);
}

/** The top `bits` bits of `byte`: what is left over when codes do not end on a byte. */
export interface PartialByte {
  byte: number;
  bits: number;
}

export function packClassic(
  codes: BigUint64Array,
  bytes: Uint8Array,
  carry: PartialByte,
): { packed: Uint8Array; carry: PartialByte } {
  const { call, output } = loaded(new Uint8Array(codes.buffer), bytes);
  const bits = call.packClassic(bytes.length, carry.byte, carry.bits);
  return { packed: output.subarray(0, bits >> 3), carry: { byte: output[bits >> 3] ?? 0, bits: bits & 7 } };
}

/** The decoded bytes and the node at which the bits ran out, or nothing if they leave the tree. */
export function unpackClassic(
  tree: Uint16Array,
  bytes: Uint8Array,
  bitCount: number,
  node: number,
): { unpacked: Uint8Array; node: number } | undefined {
  const { call, output } = loaded(new Uint8Array(tree.buffer), bytes);
  const size = call.unpackClassic(tree.byteLength, bitCount, node);
  return size < 0 ? undefined : { unpacked: output.subarray(0, size), node: call.classicNode() };
}
