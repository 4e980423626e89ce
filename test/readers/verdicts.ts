// What the library in C says of files, under the sanitizers, and whether the kernel says the same.

import { expect } from 'vitest';
import { decompressSync, HuffdError } from '../../dist/index.js';
import { MIB } from '../support/inputs.js';
import { checksumOf } from '../support/reference/decoder.js';
import { mustRun } from '../support/system.js';
import { sanitized } from './build.js';

const MAX_SIZE = 16 * MIB;
const program = await sanitized('verdicts.c');

export const distinct = (codes) => [...new Set(codes)].sort();

/** Each request is the bytes, and the fields that verdicts.c takes after their count. */
async function linesFor(requests) {
  const parts = requests.flatMap(([bytes, ...fields]) => [
    Buffer.from(Uint32Array.of(bytes.length, ...fields).buffer),
    bytes,
  ]);
  const output = await mustRun(program, [], { input: Buffer.concat(parts) });
  return output.toString().split('\n').slice(0, -1);
}

async function fileVerdicts(files, maxSize) {
  const lines = await linesFor(files.map((file) => [file, maxSize, 0, 0, 0]));
  return lines.map((line) => {
    const [code, hash, streamed, message] = line.split('\t');
    return { code, hash: Number(hash), streamed, message };
  });
}

export const messageFor = async (file) => (await fileVerdicts([file], MAX_SIZE))[0].message;

/** These need no header, so a payload may be larger than its block. */
export function payloadVerdicts(blocks, checksum) {
  return linesFor(blocks.map(({ kind, size, payload }) => [payload, size, 1, kind, checksum]));
}

function verdictOfKernel(file, maxSize) {
  try {
    return { code: 'ok', hash: checksumOf(decompressSync(file, { format: 'huff', maxSize }), 0, false) };
  } catch (error) {
    if (!(error instanceof HuffdError)) throw error;
    return error;
  }
}

/** A payload that only one side refuses has the same code on both, by its checksum. So the cause is compared too. */
const causeIn = (message) => /fails its checksum|cannot be decoded|zeros|other bytes/.exec(message)?.[0];

/** Of a damaged block and a tail that starts with a zero, huffd names the block, and the library the tail. */
function nameTwoFaults(file, ours, theirs) {
  const end = /data ends at byte (\d+)/.exec(ours.message)?.[1];
  return file[end] === 0 && theirs.message.startsWith('Block');
}

/** Returns the codes that the two agreed on. */
export async function expectAsKernel(files, maxSize = MAX_SIZE) {
  const verdicts = await fileVerdicts(files, maxSize);
  return files.map((file, index) => {
    const [ours, theirs, label] = [verdicts[index], verdictOfKernel(file, maxSize), `File ${index}`];
    const { code } = ours;
    expect(code, label).toBe(theirs.code);
    if (code === 'ok') expect(ours.hash, label).toBe(theirs.hash);
    else if (!nameTwoFaults(file, ours, theirs)) expect(causeIn(ours.message), label).toBe(causeIn(theirs.message));
    // A stream meets a damaged block before it sees the headers after it.
    const hasLaterFault = code === 'unsupported_version' || code === 'too_large';
    expect(hasLaterFault ? [code, 'corrupt_input'] : [code], `${label} as a stream`).toContain(ours.streamed);
    return code;
  });
}
