import { fstatSync, writeSync } from 'node:fs';
import type { DestinationStream } from 'pino';
import { MIB } from '../../codec/units.js';

/** What may wait for a reader that has fallen behind. */
const MAX_BACKLOG: number = 4 * MIB;

function ignore(): void {}

/** Standard output as a log. A line that it does not take is dropped and counted, so the service never waits. */
export class LogOutput implements DestinationStream {
  droppedLines: number = 0;
  readonly #isFile: boolean = fstatSync(1).isFile();
  /** Whether a full disk took only the start of the last line. */
  #isTorn: boolean = false;

  constructor() {
    if (!this.#isFile) process.stdout.off('error', ignore).on('error', ignore);
  }

  write(line: string): void {
    if (this.#isFile) this.#writeToFile(line);
    else if (process.stdout.writableLength > MAX_BACKLOG) this.droppedLines++;
    else process.stdout.write(line, this.#countFailure);
  }

  readonly #countFailure = (error?: Error | null): void => {
    if (error) this.droppedLines++;
  };

  #writeToFile(line: string): void {
    const text = this.#isTorn ? `\n${line}` : line;
    try {
      this.#isTorn = writeSync(1, text) < Buffer.byteLength(text);
      if (this.#isTorn) this.droppedLines++;
    } catch {
      this.droppedLines++;
    }
  }
}
