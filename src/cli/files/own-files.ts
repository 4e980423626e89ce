import { type BigIntStats, statSync } from 'node:fs';
import { EXACT } from '../../library/files/descriptors.js';

type Role = 'an input' | 'the output of another file';

function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** What a path leads to, if anything. Whoever opens the path reports why not. */
export function statIfAny(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { ...EXACT, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The inputs of a command and the outputs that it has written, under whatever names. It replaces none of them. */
export class OwnFiles {
  readonly #roles: Map<string, Role> = new Map();

  add(stats: BigIntStats | undefined, role: Role): void {
    if (stats?.isFile()) this.#roles.set(identityOf(stats), role);
  }

  /** `existing` is what the output's path leads to now. */
  checkOutput(path: string, existing: BigIntStats | undefined): void {
    const role = existing && this.#roles.get(identityOf(existing));
    if (role) throw new Error(`Its output, ${path}, is ${role} of this command. Rename one of them, or use -o.`);
  }
}
