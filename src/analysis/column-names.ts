// Finds what a file calls a column: the key before its values, or the field above them in a header row.

/** `"name": `, `name=`, `name="`, `name: ` or `<name>`, at the end of the text before a value. */
const KEY_BEFORE_VALUE: RegExp = /"([^"]+)"\s*:[\s[]*$|([^\s=,;{&?"<]+)="?$|^[\s-]*([^\s:"]+): $|<([^\s<>/]+)[^<>]*>$/u;
const SEPARATOR: RegExp = /[,;|\p{Cc}]/u;
/** No name or header row is looked for further than this. */
const MAX_LINE: number = 64 * 1024;
const MAX_KEY: number = 200;

const decoder: TextDecoder = new TextDecoder();

function splitRow(row: string, separator: string): string[] {
  const fields = [''];
  let isQuoted = false;
  for (const character of row) {
    if (character === '"') isQuoted = !isQuoted;
    if (character === separator && !isQuoted) fields.push('');
    else fields[fields.length - 1] += character;
  }
  return fields;
}

function unquoted(field: string): string {
  return field.trim().replace(/^"(.*)"$/su, (_, inner) => inner.replaceAll('""', '"'));
}

/** The text of the line that `offset` lies in, up to there. */
function lineBefore(text: Uint8Array, offset: number): string {
  const before = text.subarray(Math.max(0, offset - MAX_LINE), offset);
  return decoder.decode(before.subarray(1 + Math.max(before.lastIndexOf(0x0a), before.lastIndexOf(0x0d))));
}

/** The first line that is as wide as the rows are, if it has names where they have data. A title may come before it. */
function findHeader(text: Uint8Array, leads: string[]): { separator: string; names: string[] } | undefined {
  const ends = leads.map((lead) => lead.at(-1) ?? '').filter((end) => SEPARATOR.test(end));
  const countOf = (end: string): number => ends.filter((other) => other === end).length;
  const [separator] = [...new Set(ends)].sort((a, b) => countOf(b) - countOf(a));
  if (!separator) return undefined;
  const lines = decoder.decode(text.subarray(0, 4 * MAX_LINE)).split(/\r\n?|\n/, 12);
  const rows = lines.slice(0, -1).map((line) => splitRow(line, separator).map(unquoted));
  const [names, ...below] = rows.filter(({ length }) => length === rows.at(-1)?.length);
  const isName = (name: string, at: number): boolean =>
    name === '' || (!/^[-+.\d]/.test(name) && below.every((row) => row[at] !== name));
  return names && names.filter(isName).length > 0.75 * names.length ? { separator, names } : undefined;
}

/** The name of each column, given where its first value lies. Only a block that starts a file can have a header row. */
export function nameColumns(text: Uint8Array, firstOffsets: number[], startsFile: boolean): (string | undefined)[] {
  const leads = firstOffsets.map((offset) => lineBefore(text, offset));
  const header = startsFile ? findHeader(text, leads) : undefined;
  return leads.map((lead) => {
    const key = KEY_BEFORE_VALUE.exec(lead.slice(-MAX_KEY))?.slice(1).find(Boolean);
    return key ?? (header?.names[splitRow(lead, header.separator).length - 1]?.slice(0, MAX_KEY) || undefined);
  });
}
