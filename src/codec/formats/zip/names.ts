import { type HuffdError, invalid } from '../../errors.js';

const MAX_NAME_SIZE: number = 0xffff;
const MAX_SHOWN_LENGTH: number = 300;

/** Each completes "The name ...". */
const FAULTS: readonly [RegExp, string][] = [
  [/^\/|^[a-z]:/i, 'starts at a root or a drive'],
  [/(^|\/)\.\.(\/|$)/, 'leaves its folder'],
  [/\\/, 'has a backslash, which Windows takes for a slash'],
  [/^$|\/\/|(^|\/)\.(\/|$)/, 'has a part that is empty or a dot'],
  [/[\0\p{Cs}]/u, 'has a character that no file name can hold'],
];

function refusal(name: string, fault: string): HuffdError {
  return invalid(
    `The name ${JSON.stringify(name.slice(0, MAX_SHOWN_LENGTH))} ${fault}. Give it another in the archive.`,
  );
}

/** The names in one archive. Whatever a reader would put outside its folder, or over another file, is refused. */
export class Names {
  /** Whether each is a folder's. A slash is held as a zero, so that a folder's contents sort right behind it. */
  readonly #paths: Map<string, boolean> = new Map();

  /** A folder's name ends with a slash. Returns the name as UTF-8, less a leading `./`. */
  add(given: string): Uint8Array {
    const name = given.replace(/^(\.\/)+(?=[^/])/, '');
    const fault = FAULTS.find(([pattern]) => pattern.test(name))?.[1];
    if (fault) throw refusal(name, fault);
    const bytes = new TextEncoder().encode(name);
    if (bytes.length > MAX_NAME_SIZE) throw refusal(name, `is longer than ${MAX_NAME_SIZE} bytes`);

    const isFolder = name.endsWith('/');
    const path = (isFolder ? name.slice(0, -1) : name).replaceAll('/', '\0');
    const other = this.#paths.get(path);
    if (other !== undefined) throw refusal(name, other === isFolder ? 'comes twice' : 'is both a file and a folder');
    this.#paths.set(path, isFolder);
    return bytes;
  }

  /** A folder need have no entry of its own, so this can be told only of all names together. */
  checkFolders(): void {
    const sorted = [...this.#paths.keys()].sort();
    const clash = sorted.find((path, index) => !this.#paths.get(path) && sorted[index + 1]?.startsWith(`${path}\0`));
    if (clash) throw refusal(clash.replaceAll('\0', '/'), 'is both a file and a folder');
  }
}
