// What the page is working on: the files or the text, whichever the reader touched last.

import { byId, showText } from '../dom.js';
import { plural, size } from '../words.js';
import { chosenFiles, droppedFiles, type NamedFile } from './files.js';
import { sampleTable } from './sample-table.js';
import { type Sniffed, sniff } from './sniff.js';

export interface Subject extends Sniffed {
  content: Blob;
  name: string;
  isTyped: boolean;
  /** Several files or a folder, which make one ZIP. `content` is then all of their bytes. */
  files?: NamedFile[];
}

async function subjectOf(files: NamedFile[], first: NamedFile): Promise<Subject> {
  const [top = '', ...below] = first.name.split('/');
  if (files.length === 1 && below.length === 0) {
    return { content: first.body, name: first.name, isTyped: false, ...(await sniff(first)) };
  }
  const name = files.every((file) => file.name.startsWith(`${top}/`)) ? top : 'archive';
  return { content: new Blob(files.map(({ body }) => body)), name, isTyped: false, files };
}

function warningAbout({ denseKind, looksRandom }: Subject): string | undefined {
  if (denseKind) return `This is ${denseKind}. It is compressed already, and will hardly shrink.`;
  return looksRandom ? 'This looks compressed already, or encrypted. It will hardly shrink.' : undefined;
}

function showUnreadable(error: Error): void {
  showText(byId('job-error'), `The folder could not be read (${error.message}).`);
}

/** Calls back with the starting text, and again whenever the subject changes. */
export function watchSubject(onChange: (subject: Subject) => void): void {
  const textArea = byId<HTMLTextAreaElement>('text');
  const dropZone = byId('drop-zone');

  function choose(subject: Subject): void {
    const { isTyped, name, content, files } = subject;
    byId('file-side').classList.toggle('is-active', !isTyped);
    byId('text-side').classList.toggle('is-active', isTyped);
    byId('file-name').textContent = isTyped ? 'Drop files or a folder here' : name;
    byId('file-note').textContent = isTyped
      ? 'or click to choose files'
      : `${files ? `${plural(files.length, 'file')}, ` : ''}${size(content.size)} · drop or click to change`;
    showText(byId('warning'), warningAbout(subject));
    onChange(subject);
  }

  function chooseText(): void {
    choose({ content: new Blob([textArea.value]), name: 'text.txt', isTyped: true });
  }

  async function chooseFiles(files: NamedFile[]): Promise<void> {
    if (files[0]) choose(await subjectOf(files, files[0]));
  }

  textArea.addEventListener('input', chooseText);
  byId('sample').addEventListener('click', () =>
    chooseFiles([{ name: 'made-up.csv', body: new Blob([sampleTable()]) }]),
  );
  for (const picker of [byId<HTMLInputElement>('file'), byId<HTMLInputElement>('folder')]) {
    picker.addEventListener('change', () => {
      chooseFiles(chosenFiles(picker.files));
      // Otherwise choosing the same file again would be no change.
      picker.value = '';
    });
  }

  // The whole page takes a drop, so that a near miss does not open the file in its place.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      dropZone.classList.toggle('is-over', type === 'dragover');
      if (type === 'drop') droppedFiles(event.dataTransfer).then(chooseFiles, showUnreadable);
    });
  }
  chooseText();
}
