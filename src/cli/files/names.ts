import { readFileSync } from 'node:fs';

/** What Node puts in an argument for each byte that is not UTF-8. */
const REPLACEMENT: string = '\ufffd';

function isAsTyped(name: string): boolean {
  try {
    return readFileSync('/proc/self/cmdline').includes(`${name}\0`);
  } catch {
    // Without /proc, the system is one whose names are always Unicode.
    return true;
  }
}

/** Refuses a name that Node has changed, because it would stand for another file. */
export function checkName(name: string): void {
  if (!name.includes(REPLACEMENT) || isAsTyped(name)) return;
  const message = 'This name is not UTF-8, and Node cannot hold it. Let the shell open it: huffd compress < IN > OUT';
  throw Object.assign(new Error(message), { path: name });
}
