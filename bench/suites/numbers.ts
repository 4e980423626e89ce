import { execFileSync } from 'node:child_process';
import { compressSync } from '../../dist/index.js';
import { addToChart } from '../chart.js';
import { blosc, huffd, native } from '../peers/codecs.js';
import { isInstalled } from '../programs.js';
import { printSizes, printStandings, race, worstSize } from '../race.js';
import { heading, printTable } from '../report.js';
import type { Sample, Samples } from '../samples.js';
import { target } from '../targets.js';

/** The most that the size changes when 1 to 7 bytes are dropped from the front. */
function changeWhenShifted({ bytes }: Sample): number {
  const [whole = 0, ...shifted] = Array.from(
    { length: 8 },
    (_, dropped) => compressSync(bytes.subarray(dropped), { level: 'balanced' }).length,
  );
  return Math.max(...shifted.map((size) => Math.abs(size / whole - 1)));
}

function printFlac(audio: Sample[]): void {
  if (audio.length === 0 || !isInstalled('flac')) return;
  const rows = audio.map(({ name, bytes, path }) => {
    const flac = execFileSync('flac', ['-c', '--no-padding', '--totally-silent', path], {
      maxBuffer: Number.POSITIVE_INFINITY,
    });
    return [name, ((100 * flac.length) / bytes.length).toFixed(1)];
  });
  printTable(['size, %', 'flac -5'], rows);
}

export async function benchNumbers({ numbers }: Samples): Promise<void> {
  heading('Numbers');
  const quick = await race(6, numbers, {
    'huffd fast': huffd({}),
    'huffd balanced': huffd({ level: 'balanced' }),
    'zstd -3': native('zstd', 3),
  });
  const slow = await race(1, numbers, {
    'huffd best': huffd({ level: 'best' }),
    Blosc: blosc(),
    'xz -6': native('xz', 6),
  });
  printStandings({ ...quick, ...slow });
  printSizes(numbers, { ...quick, ...slow });
  printFlac(numbers.filter(({ name }) => name.endsWith('.wav')));
  addToChart('Numbers', { ...quick, ...slow });

  const { 'huffd balanced': balanced } = quick;
  const { 'huffd best': best, 'xz -6': xz } = slow;
  target('numbers, size: balanced / xz -6', balanced.size / xz.size);
  target('numbers, size: best / xz -6', best.size / xz.size);
  target('numbers, worst size: balanced / fast', worstSize(balanced, quick['huffd fast']));
  target('numbers, worst size: best / balanced', worstSize(best, balanced));
  target('numbers, worst change of size when shifted', Math.max(...numbers.map(changeWhenShifted)));
}
