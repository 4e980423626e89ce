import type { ResultInfo } from '../../client/result.js';
import { drawBars } from '../bars.js';
import { byId, showText } from '../dom.js';
import { duration, plural, size } from '../words.js';

/** Below this, a header and a code table can outweigh what the codes save. */
const TINY_SIZE: number = 1024;
const NEGLIGIBLE_SAVING: number = 2;

function whyNoSaving({ originalSize, compressedSize, inputSize, spaceSaving, format }: ResultInfo): string | undefined {
  if (inputSize !== undefined && compressedSize >= inputSize) {
    return 'The file was smaller as it came. Keep that, or try a higher level.';
  }
  if (spaceSaving >= NEGLIGIBLE_SAVING) return undefined;
  if (format === 'classic' && originalSize < 16 * TINY_SIZE) {
    return 'This is too small for the .huf format, whose table takes 17 bytes for each different byte.';
  }
  if (originalSize < TINY_SIZE) {
    return 'This is too small to shrink: the header, the checksum and the code table take as much room as the codes save.';
  }
  return (
    'This hardly shrinks because all of its byte values are about equally common, so none can get a shorter code. ' +
    'That is how already compressed or encrypted data looks: JPEG, MP4, zip and the like.'
  );
}

export function hideResult(): void {
  byId('result').hidden = true;
  URL.revokeObjectURL(byId<HTMLAnchorElement>('download').href);
}

export function showResult(info: ResultInfo, content: Blob, wasCompressing: boolean, milliseconds: number): void {
  // A recompressed file is held against what it was, not against its content.
  const { compressedSize, inputSize: originalSize = info.originalSize } = info;
  const spaceSaving = 100 * (1 - compressedSize / (originalSize || compressedSize));
  const hasShrunk = spaceSaving >= 0.1;
  const change = `${Math.abs(spaceSaving).toFixed(1)}% ${hasShrunk ? 'smaller' : 'larger'}`;
  const saving = Math.abs(spaceSaving) >= 0.1 ? change : 'No smaller';
  byId('saving').textContent = wasCompressing ? saving : 'Restored';
  byId('result').classList.toggle('is-no-gain', wasCompressing && !hasShrunk);
  const time = `${duration(milliseconds)}, ${duration(info.codecMilliseconds)} of it coding`;
  byId('timing').textContent = wasCompressing || !hasShrunk ? time : `It was ${saving} · ${time}`;

  const [before, after] = wasCompressing ? [originalSize, compressedSize] : [compressedSize, originalSize];
  drawBars(byId('size-bars'), [
    { label: 'Before', value: before, text: size(before), exact: plural(before, 'byte') },
    { label: 'After', value: after, text: size(after), exact: plural(after, 'byte'), isStrong: true },
  ]);
  showText(byId('result-note'), wasCompressing ? whyNoSaving(info) : undefined);

  const link = byId<HTMLAnchorElement>('download');
  link.href = URL.createObjectURL(content);
  link.download = info.filename ?? 'result';
  link.textContent = `Download ${link.download}`;
  byId('result').hidden = false;
  link.focus();
}
