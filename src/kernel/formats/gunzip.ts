// Reads gzip (RFC 1952) in calls that each take some input and a state, and leave some output and the next state. A
// step either has all of its input or is not begun, so no state lies within a symbol or a block's header.

import { position, readBits, seek, skipBits } from '../bits/reader';
import { DEFLATE_WINDOW_SIZE, GUNZIP_STATE_SIZE, GunzipStatus, KIB } from '../constants';
import { crc32 } from '../deflate/crc32';
import { inflateSymbols, Stop } from '../deflate/inflate';
import { buildTables, LENGTHS_SIZE, loadFixedTables, readLengths } from '../deflate/read-codes';
import { BlockType } from '../deflate/symbols';

enum Phase {
  Member = 0,
  HeaderFields = 1,
  Block = 2,
  StoredBytes = 3,
  Symbols = 4,
  Checksum = 5,
  Size = 6,
  Zeros = 7,
}

enum Flag {
  HeaderChecksum = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
  Reserved = 0xe0,
}

const MAGIC: u32 = 0x8b1f;
const DEFLATE_METHOD: u32 = 8;
const HEADER_SIZE: usize = 10;
/** Apart from its output, a step takes about as long as this many bytes of output, and building tables that many. */
const WORK_OF_A_STEP: usize = 8;
const WORK_OF_TABLES: usize = 2 * KIB;
/** What a step returns if the next may follow. */
const DONE: GunzipStatus = GunzipStatus.Paused;

/** Its first fields are those of `GunzipField`. The current block's code lengths follow it. */
@unmanaged
class State {
  status: GunzipStatus;
  taken: u32;
  /** The bits that have been read of the first byte that is not taken. */
  usedBits: u32;
  phase: Phase;
  /** The header's fields that are still to come. */
  flags: u32;
  /** What remains of an extra field or a stored block. */
  bytesLeft: u32;
  isFinal: bool;
  hasFixedCodes: bool;
  /**
   * Of the member's header or output so far. The size wraps around, and the history stops growing at DEFLATE's window
   * size.
   */
  crc: u32;
  size: u32;
  historySize: u32;
}

if (offsetof<State>() + LENGTHS_SIZE > <usize>GUNZIP_STATE_SIZE) ERROR('The layout does not fit its memory.');

let state: State = changetype<State>(0);
let inputEnd: usize = 0;
let output: usize = 0;
/** What this call has done beside its output, so that input with no output cannot hold a thread. */
let work: usize = 0;

function lengthsOf(): usize {
  return changetype<usize>(state) + offsetof<State>();
}

/** Where the bit reader is, if that is on a byte. */
function here(): usize {
  return position >> 3;
}

function available(): usize {
  return inputEnd - here();
}

function skipHeaderBytes(size: usize): void {
  state.crc = crc32(state.crc, here(), size);
  skipBits(<u32>size * 8);
}

/** Zeros may follow the last member, as `gzip` allows for tapes. Anything else would be lost. */
function readMember(): GunzipStatus {
  if (available() === 0) return GunzipStatus.BetweenMembers;
  const at = here();
  if (load<u8>(at) === 0) {
    state.phase = Phase.Zeros;
    return DONE;
  }
  const isMagic = available() === 1 ? load<u8>(at) === (MAGIC & 0xff) : load<u16>(at) === MAGIC;
  if (!isMagic) return GunzipStatus.OtherBytesFollow;
  if (available() < 4) return GunzipStatus.NeedsInput;
  state.flags = load<u8>(at, 3);
  if (load<u8>(at, 2) !== DEFLATE_METHOD || state.flags & Flag.Reserved) return GunzipStatus.BadHeader;
  if (available() < HEADER_SIZE) return GunzipStatus.NeedsInput;
  state.crc = state.bytesLeft = 0;
  skipHeaderBytes(HEADER_SIZE);
  state.phase = Phase.HeaderFields;
  return DONE;
}

function readZeros(): GunzipStatus {
  for (; available() > 0; skipBits(8)) if (load<u8>(here()) !== 0) return GunzipStatus.OtherBytesFollow;
  return GunzipStatus.BetweenMembers;
}

function readHeaderFields(): GunzipStatus {
  if (state.flags & Flag.Extra) {
    if (available() < 2) return GunzipStatus.NeedsInput;
    state.bytesLeft = load<u16>(here());
    state.flags ^= Flag.Extra;
    skipHeaderBytes(2);
  }
  const extra = min<usize>(state.bytesLeft, available());
  skipHeaderBytes(extra);
  state.bytesLeft -= <u32>extra;
  if (state.bytesLeft > 0) return GunzipStatus.NeedsInput;

  for (let text: u32 = Flag.Name; text <= <u32>Flag.Comment; text *= 2) {
    if (!(state.flags & text)) continue;
    let size: usize = 0;
    while (size < available() && load<u8>(here() + size) !== 0) size++;
    const hasEnded = size < available();
    skipHeaderBytes(size + <usize>hasEnded);
    if (!hasEnded) return GunzipStatus.NeedsInput;
    state.flags ^= text;
  }
  if (state.flags & Flag.HeaderChecksum) {
    if (available() < 2) return GunzipStatus.NeedsInput;
    if (readBits(16) !== (state.crc & 0xffff)) return GunzipStatus.BadHeader;
  }
  state.crc = state.size = state.historySize = 0;
  state.phase = Phase.Block;
  return DONE;
}

/** It may read past the input's end. */
function readBlockHeader(): GunzipStatus {
  state.isFinal = readBits(1) === 1;
  const type: BlockType = readBits(2);
  if (type === BlockType.Stored) {
    skipBits(-position & 7);
    state.bytesLeft = readBits(16);
    state.phase = Phase.StoredBytes;
    if ((readBits(16) ^ state.bytesLeft) !== 0xffff) return GunzipStatus.BadBlock;
    return state.bytesLeft === 0 ? endBlock() : DONE;
  }
  if (type > BlockType.Dynamic) return GunzipStatus.BadBlock;
  state.phase = Phase.Symbols;
  state.hasFixedCodes = type === BlockType.Fixed;
  return (state.hasFixedCodes || readLengths(lengthsOf())) && loadTables() ? DONE : GunzipStatus.BadCodes;
}

function loadTables(): bool {
  if (state.hasFixedCodes) loadFixedTables();
  else work += WORK_OF_TABLES;
  return state.hasFixedCodes || buildTables(lengthsOf());
}

function readBlock(): GunzipStatus {
  const start = position;
  const status = readBlockHeader();
  if (position <= <u32>inputEnd * 8) return status;
  seek(start);
  state.phase = Phase.Block;
  return GunzipStatus.NeedsInput;
}

function noteOutput(start: usize): void {
  const size = <u32>(output - start);
  state.crc = crc32(state.crc, start, size);
  state.size += size;
  state.historySize = min<u32>(state.historySize + size, DEFLATE_WINDOW_SIZE);
}

function endBlock(): GunzipStatus {
  if (state.isFinal) skipBits(-position & 7);
  state.phase = state.isFinal ? Phase.Checksum : Phase.Block;
  return DONE;
}

function readStoredBytes(limit: usize): GunzipStatus {
  const start = output;
  const size = min(min<usize>(state.bytesLeft, available()), limit - start);
  memory.copy(start, here(), size);
  skipBits(<u32>size * 8);
  output = start + size;
  noteOutput(start);
  state.bytesLeft -= <u32>size;
  if (state.bytesLeft === 0) return endBlock();
  return available() === 0 ? GunzipStatus.NeedsInput : DONE;
}

function readSymbols(limit: usize): GunzipStatus {
  const start = output;
  const progress = inflateSymbols(inputEnd, start - state.historySize, start, limit);
  const stop = progress.stop;
  output = progress.output;
  if (stop >= Stop.BadSymbol) return stop === Stop.BadSymbol ? GunzipStatus.BadSymbol : GunzipStatus.TooFarBack;
  noteOutput(start);
  if (stop === Stop.EndOfBlock) return endBlock();
  return stop === Stop.EndOfInput ? GunzipStatus.NeedsInput : DONE;
}

function readTrailerWord(expected: u32, fault: GunzipStatus, next: Phase): GunzipStatus {
  if (available() < sizeof<u32>()) return GunzipStatus.NeedsInput;
  if (load<u32>(here()) !== expected) return fault;
  skipBits(32);
  state.phase = next;
  return DONE;
}

function step(limit: usize): GunzipStatus {
  switch (state.phase) {
    case Phase.Member:
      return readMember();
    case Phase.HeaderFields:
      return readHeaderFields();
    case Phase.Block:
      return readBlock();
    case Phase.StoredBytes:
      return readStoredBytes(limit);
    case Phase.Symbols:
      return readSymbols(limit);
    case Phase.Checksum:
      return readTrailerWord(state.crc, GunzipStatus.WrongChecksum, Phase.Size);
    case Phase.Size:
      return readTrailerWord(state.size, GunzipStatus.WrongSize, Phase.Member);
    default:
      return readZeros();
  }
}

/**
 * The input is a window of the last output, a state, and gzip's bytes. The output is that window, about `room` new
 * bytes at most, and the next state. Returns its size.
 */
export function gunzip(start: usize, size: u32, out: usize, windowSize: u32, room: u32): u32 {
  const input = start + windowSize + GUNZIP_STATE_SIZE;
  const limit = out + windowSize + room;
  state = changetype<State>(start + windowSize);
  inputEnd = start + size;
  seek(<u32>input * 8 + state.usedBits);
  memory.copy(out, start, windowSize);
  output = out + windowSize;
  if (state.phase === Phase.Symbols) loadTables();

  let status = DONE;
  for (work = 0; status === DONE && output < limit && work < room; work += WORK_OF_A_STEP) status = step(limit);
  state.status = status;
  state.taken = <u32>(here() - input);
  state.usedBits = position & 7;
  memory.copy(output, changetype<usize>(state), GUNZIP_STATE_SIZE);
  return <u32>(output - out) + GUNZIP_STATE_SIZE;
}
