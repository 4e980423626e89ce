// What the page is working on: the file or the text, whichever the reader touched last.

import { byId } from './dom.js';
import { size } from './words.js';

export interface Subject {
  content: Blob;
  name: string;
  isTyped: boolean;
  looksCompressed: boolean;
}

/** The magic of `.huff` and gzip. A `.huf` file has none, but the top of its first code is zeros. */
const COMPRESSED_STARTS: RegExp = /^(896866|1f8b08)/;
const CLASSIC_START: RegExp = /^.{4}0{16}/;

async function looksCompressed(file: File): Promise<boolean> {
  const head = await file
    .slice(0, 10)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const hex = [...new Uint8Array(head)].map((byte) => byte.toString(16).padStart(2, '0')).join('');
  return COMPRESSED_STARTS.test(hex) || (/\.huf$/i.test(file.name) && (CLASSIC_START.test(hex) || hex === '0000'));
}

/** Calls back with the starting text, and again whenever the subject changes. */
export function watchSubject(onChange: (subject: Subject) => void): void {
  const picker = byId<HTMLInputElement>('file');
  const textArea = byId<HTMLTextAreaElement>('text');
  const dropZone = byId('drop-zone');

  function choose(subject: Subject): void {
    const { isTyped, name, content } = subject;
    byId('file-side').classList.toggle('is-active', !isTyped);
    byId('text-side').classList.toggle('is-active', isTyped);
    byId('file-name').textContent = isTyped ? 'Drop a file here' : name;
    byId('file-note').textContent = isTyped
      ? 'or click to choose one'
      : `${size(content.size)} · drop or click to change`;
    onChange(subject);
  }

  function chooseText(): void {
    choose({ content: new Blob([textArea.value]), name: 'text.txt', isTyped: true, looksCompressed: false });
  }

  async function chooseFile(file: File | undefined): Promise<void> {
    if (file) choose({ content: file, name: file.name, isTyped: false, looksCompressed: await looksCompressed(file) });
  }

  textArea.addEventListener('input', chooseText);
  picker.addEventListener('change', () => {
    chooseFile(picker.files?.[0]);
    // Otherwise choosing the same file again would be no change.
    picker.value = '';
  });

  // The whole page takes a drop, so that a near miss does not open the file in its place.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      dropZone.classList.toggle('is-over', type === 'dragover');
      if (type === 'drop') chooseFile(event.dataTransfer.files[0]);
    });
  }
  chooseText();
}
