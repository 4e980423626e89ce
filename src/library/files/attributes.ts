// Gives an output what its input had beside its bytes. Like gzip, it gives way where the user or the file system cannot.

import type { BigIntStats } from 'node:fs';
import { type Access, EXACT } from './descriptors.js';

const PERMISSIONS: number = 0o777;
const OF_GROUP: number = 0o070;
const OF_OTHERS: number = 0o007;
/** Node rounds a time down to a microsecond, and some file systems to as much as two seconds. */
const MARGINS_NS: readonly bigint[] = [0n, 1500n, 10_000_000n, 1_000_000_000n, 2_000_000_000n];

function ignore(): void {}

/** As text, because Node takes a negative number, which is a time before 1970, for the present. */
function inSeconds(nanoseconds: bigint): string {
  return String(Number(nanoseconds) / 1e9);
}

/** The output is never older than the input, or `make` would build it again for ever. */
async function copyTimes(fd: number, { atimeNs, mtimeNs }: BigIntStats, { call }: Access): Promise<void> {
  for (const margin of MARGINS_NS) {
    await call('futimes', fd, inSeconds(atimeNs), inSeconds(mtimeNs + margin));
    if ((await call('fstat', fd, EXACT)).mtimeNs >= mtimeNs) return;
  }
}

/** Its permissions, and with `keepsAll` its owner, group and times too. */
export async function copyAttributes(fd: number, input: BigIntStats, keepsAll: boolean, access: Access): Promise<void> {
  const [{ call }, uid, gid, mode] = [access, Number(input.uid), Number(input.gid), Number(input.mode)];
  if (keepsAll) await call('fchown', fd, -1, gid).catch(ignore);
  // Another group must not gain what was granted to the input's.
  const isSameGroup = (await call('fstat', fd, EXACT)).gid === input.gid;
  const withheld = isSameGroup ? 0 : OF_GROUP & ~((mode & OF_OTHERS) << 3);
  await call('fchmod', fd, mode & PERMISSIONS & ~withheld).catch(ignore);
  if (!keepsAll) return;
  await copyTimes(fd, input, access).catch(ignore);
  await call('fchown', fd, uid, -1).catch(ignore);
}
