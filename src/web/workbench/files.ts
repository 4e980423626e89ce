// The files that were dropped or chosen, with the folders that they lie in.

export interface NamedFile {
  /** An empty folder's ends with a slash. */
  name: string;
  body: Blob;
}

export function chosenFiles(list: FileList | null): NamedFile[] {
  return Array.from(list ?? [], (body) => ({ name: body.webkitRelativePath || body.name, body }));
}

/** A reader gives a folder's entries a hundred at a time. */
async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, entries] = [folder.createReader(), [] as FileSystemEntry[]];
  for (;;) {
    const more = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (more.length === 0) return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    entries.push(...more);
  }
}

async function filesUnder(entry: FileSystemEntry): Promise<NamedFile[]> {
  const name = entry.fullPath.slice(1);
  if (entry.isFile) {
    return [
      { name, body: await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)) },
    ];
  }
  const files = (await Promise.all((await entriesIn(entry as FileSystemDirectoryEntry)).map(filesUnder))).flat();
  return files.length > 0 ? files : [{ name: `${name}/`, body: new Blob() }];
}

/** It must be called while the drop is being handled. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<NamedFile[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some(({ isDirectory }) => isDirectory)) return chosenFiles(files);
  return (await Promise.all(entries.map(filesUnder))).flat();
}
