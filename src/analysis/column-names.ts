// Finds what a file calls a column: the key before its values, or the field above them in a header row. It knows no
// syntax beyond that, so the columns of any tokenizer get names. Its time is linear in the text and in the columns.

const SEPARATOR: RegExp = /[,;|\p{Cc}]/u;
/** These may stand between a key's sign and its value. */
const OPENERS: string = ' \t"\'[';
const NOT_IN_A_KEY: RegExp = /[^\p{L}\p{N}_.@$/-]/u;
/** No header row is looked for further than this. */
const MAX_HEADER_SIZE: number = 128 * 1024;
const HEADER_LINES: number = 12;
const MAX_KEY: number = 200;
const [LINE_FEED, RETURN, QUOTE] = [0x0a, 0x0d, 0x22];

const decoder: TextDecoder = new TextDecoder();

/** The end of the line that `offset` lies in, up to there. */
function leadOf(text: Uint8Array, offset: number): string {
  const before = text.subarray(Math.max(0, offset - MAX_KEY), offset);
  return decoder.decode(before.subarray(1 + Math.max(before.lastIndexOf(LINE_FEED), before.lastIndexOf(RETURN))));
}

/** The word or the quoted text before a last `:` or `=`, or the tag that a last `>` closes. */
function keyIn(lead: string): string | undefined {
  let end = lead.length - 1;
  while (end >= 0 && OPENERS.includes(lead.charAt(end))) end--;
  const [sign, before] = [lead[end], lead.slice(0, end).trimEnd()];
  if (sign === '>') return /^<([^\s<>/]+)/.exec(before.slice(before.lastIndexOf('<')))?.[1];
  if (sign !== ':' && sign !== '=') return undefined;
  if (before.endsWith('"')) return before.split('"').at(-2);
  const word = before.split(NOT_IN_A_KEY).at(-1) ?? '';
  return /^[\d.-]/.test(word) ? undefined : word;
}

function splitRow(row: string, separator: string): string[] {
  const fields: string[] = [];
  let [start, isQuoted] = [0, false];
  for (let at = 0; at <= row.length; at++) {
    if (row[at] === '"') isQuoted = !isQuoted;
    if (at < row.length && (row[at] !== separator || isQuoted)) continue;
    const field = row.slice(start, at).trim();
    fields.push(field.startsWith('"') && field.endsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field);
    start = at + 1;
  }
  return fields;
}

/** The one that most values follow. */
function separatorOf(leads: string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const end of leads.map((lead) => lead.slice(-1))) {
    if (SEPARATOR.test(end)) counts.set(end, (counts.get(end) ?? 0) + 1);
  }
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** The first line that is as wide as the rows are, if it has names where they have data. A title may come before it. */
function findHeader(text: Uint8Array, separator: string): string[] | undefined {
  const lines = decoder.decode(text.subarray(0, MAX_HEADER_SIZE)).split(/\r\n?|\n/, HEADER_LINES);
  const rows = lines.slice(0, -1).map((line) => splitRow(line, separator));
  const [names, ...below] = rows.filter(({ length }) => length === rows.at(-1)?.length);
  const isName = (name: string, at: number): boolean =>
    name === '' || (!/^[-+.\d]/.test(name) && below.every((row) => row[at] !== name));
  return names && names.filter(isName).length > 0.75 * names.length ? names : undefined;
}

/** For each offset, the position in its row of the field that it lies in. */
function positionsAt(text: Uint8Array, offsets: number[], separator: number): Map<number, number> {
  const positions = new Map<number, number>();
  let [at, position, isQuoted] = [0, 0, false];
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    for (; at < offset; at++) {
      const byte = text[at];
      if (byte === QUOTE) isQuoted = !isQuoted;
      else if (byte === separator && !isQuoted) position++;
      else if (byte === LINE_FEED || byte === RETURN) [position, isQuoted] = [0, false];
    }
    positions.set(offset, position);
  }
  return positions;
}

/** The name of each column, given where its first value lies. Only a block that starts a file can have a header row. */
export function nameColumns(text: Uint8Array, firstOffsets: number[], startsFile: boolean): (string | undefined)[] {
  const leads = firstOffsets.map((offset) => leadOf(text, offset));
  const separator = startsFile ? separatorOf(leads) : undefined;
  const header = separator ? findHeader(text, separator) : undefined;
  const positions = separator && header ? positionsAt(text, firstOffsets, separator.charCodeAt(0)) : undefined;
  return firstOffsets.map((offset, index) => {
    const above = header?.[positions?.get(offset) ?? -1]?.slice(0, MAX_KEY);
    return keyIn(leads[index] ?? '') || above || undefined;
  });
}
