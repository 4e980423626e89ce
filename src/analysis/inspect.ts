import { addCounts, type ByteCounts, emptyCounts } from '../codec/bytes/counts.js';
import { type Input, toBytes } from '../codec/bytes/input.js';
import { NO_BYTES } from '../codec/bytes/memory.js';
import type { SizeLimit } from '../codec/errors.js';
import { makePlan } from '../codec/formats/all.js';
import { bytesOf } from '../codec/formats/coder.js';
import { FILE_HEADER_SIZE } from '../codec/formats/huff/layout.js';
import { limitFrom, type Options } from '../codec/options.js';
import { runWhole } from '../codec/whole.js';
import { type Resources, sharedResources } from '../engine/resources.js';
import { Transcoder } from '../engine/transcoder.js';
import { ContainerSurvey, isHuffFile } from './container.js';
import { describeCounts } from './describe.js';
import type { Report } from './report.js';

export type InspectOptions = Pick<Options, 'maxSize'>;

function discard(): void {}

function assemble(counts: ByteCounts, compressedSize: number, survey: ContainerSurvey | undefined): Report {
  const report = { ...describeCounts([...counts]), compressedSize };
  return survey ? { ...report, container: survey.report(report.size) } : report;
}

/** What Huffman coding does with these bytes. It runs on the calling thread. */
export function inspect(input: Input, options: InspectOptions = {}): Report {
  const bytes = toBytes(input);
  const limit = limitFrom(options);
  const { sizes } = runWhole(bytes, makePlan('compress', {}, limit), discard);

  const survey = isHuffFile(bytes) ? new ContainerSurvey(bytes, limit) : undefined;
  try {
    for (const job of survey?.decoder.feed(bytes, true) ?? []) bytesOf(job);
  } catch (error) {
    survey?.noteFailure(error);
  }
  return assemble(addCounts(emptyCounts(), bytes), sizes.compressedSize, survey);
}

/** `inspect` for input that arrives in chunks. Its memory does not grow with the input. */
export class Inspection {
  readonly #limit: SizeLimit;
  readonly #resources: Resources;
  readonly #counts: ByteCounts = emptyCounts();
  readonly #compressor: Transcoder;
  /** The first bytes, until there are enough of them to tell a `.huff` file. */
  #head: Uint8Array | undefined = NO_BYTES;
  #container: { survey: ContainerSurvey; checker: Transcoder } | undefined;

  constructor(limit: SizeLimit, resources: Resources) {
    this.#limit = limit;
    this.#resources = resources;
    this.#compressor = new Transcoder(makePlan('compress', {}, limit), resources, discard);
  }

  get progress(): number {
    return this.#compressor.progress + (this.#container?.checker.progress ?? 0);
  }

  get isWorking(): boolean {
    return this.#compressor.isWorking || this.#container?.checker.isWorking === true;
  }

  async write(chunk: Uint8Array): Promise<void> {
    await this.#compressor.write(chunk);
    addCounts(this.#counts, chunk);
    await this.#checkContainer(chunk, false);
  }

  async end(lastChunk: Uint8Array = NO_BYTES): Promise<Report> {
    await this.write(lastChunk);
    await this.#compressor.end();
    await this.#checkContainer(NO_BYTES, true);
    return assemble(this.#counts, this.#compressor.sizes.compressedSize, this.#container?.survey);
  }

  abort(reason: Error): void {
    this.#compressor.abort(reason);
    this.#container?.checker.abort(reason);
  }

  async #checkContainer(chunk: Uint8Array, isLast: boolean): Promise<void> {
    let bytes = chunk;
    if (this.#head) {
      bytes = Buffer.concat([this.#head, chunk]);
      this.#head = bytes.length < FILE_HEADER_SIZE && !isLast ? bytes : undefined;
      if (!this.#head && isHuffFile(bytes)) this.#startChecking(bytes);
    }
    if (!this.#container) return;
    const { survey, checker } = this.#container;
    await (isLast ? checker.end(bytes) : checker.write(bytes)).catch((error) => survey.noteFailure(error));
  }

  #startChecking(head: Uint8Array): void {
    const survey = new ContainerSurvey(head, this.#limit);
    const plan = makePlan('decompress', {}, this.#limit);
    this.#container = { survey, checker: new Transcoder(plan, this.#resources, discard, survey.decoder) };
  }
}

/** What Huffman coding does with a stream, in constant memory. */
export async function inspectStream(source: AsyncIterable<Input>, options: InspectOptions = {}): Promise<Report> {
  const inspection = new Inspection(limitFrom(options), sharedResources());
  try {
    for await (const chunk of source) await inspection.write(toBytes(chunk));
    return await inspection.end();
  } catch (error) {
    inspection.abort(error as Error);
    throw error;
  }
}
