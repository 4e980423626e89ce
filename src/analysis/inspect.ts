import { addToHistogram, emptyHistogram, type Histogram } from '../codec/bytes/histogram.js';
import { type Input, toBytes } from '../codec/bytes/input.js';
import { NO_BYTES } from '../codec/bytes/memory.js';
import type { SizeLimit } from '../codec/errors.js';
import { makePlan } from '../codec/formats/all.js';
import { bytesOf } from '../codec/formats/coder.js';
import { FILE_HEADER_SIZE } from '../codec/formats/huff/layout.js';
import { limitFrom, type Options } from '../codec/options.js';
import { runWhole } from '../codec/whole.js';
import { Scope, sharedResources } from '../engine/scope.js';
import type { Sink } from '../engine/sink.js';
import { Transcoder } from '../engine/transcoder.js';
import { ContainerSurvey, isHuffFile } from './container.js';
import { describeCounts } from './describe.js';
import type { Report } from './report.js';

export type InspectOptions = Pick<Options, 'maxSize'>;

function discard(): void {}

function assemble(counts: Histogram, compressedSize: number, survey: ContainerSurvey | undefined): Report {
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
    for (const job of survey?.feed(bytes, true) ?? []) bytesOf(job);
  } catch (error) {
    survey?.noteFailure(error);
  }
  return assemble(addToHistogram(emptyHistogram(), bytes), sizes.compressedSize, survey);
}

/** `inspect` for input that arrives in chunks. Its memory does not grow with the input. */
export class Inspection {
  readonly #limit: SizeLimit;
  readonly #scope: Scope;
  readonly #counts: Histogram = emptyHistogram();
  readonly #compressor: Transcoder;
  /** The first bytes, until there are enough of them to tell a `.huff` file. */
  #head: Uint8Array | undefined = NO_BYTES;
  #survey: ContainerSurvey | undefined;
  #checkContainer: Sink | undefined;

  constructor(limit: SizeLimit, scope: Scope) {
    this.#limit = limit;
    this.#scope = scope;
    this.#compressor = new Transcoder(makePlan('compress', {}, limit), scope, discard);
  }

  /** It is whole once `write` has ended. */
  get report(): Report {
    return assemble(this.#counts, this.#compressor.sizes.compressedSize, this.#survey);
  }

  /** Its own sink. */
  readonly write = async (chunk: Uint8Array, isLast: boolean): Promise<void> => {
    await this.#compressor.write(chunk, isLast);
    addToHistogram(this.#counts, chunk);
    let bytes = chunk;
    if (this.#head) {
      bytes = Buffer.concat([this.#head, chunk]);
      this.#head = bytes.length < FILE_HEADER_SIZE && !isLast ? bytes : undefined;
      if (!this.#head && isHuffFile(bytes)) this.#startChecking(bytes);
    }
    await this.#checkContainer?.(bytes, isLast);
  };

  /** Damage ends only the decoder's own scope, and goes into the report. */
  #startChecking(head: Uint8Array): void {
    const survey = new ContainerSurvey(head, this.#limit);
    const scope = new Scope(this.#scope);
    const decoder = new Transcoder(makePlan('decompress', {}, this.#limit), scope, discard, survey);
    this.#survey = survey;
    this.#checkContainer = (bytes, isLast) =>
      scope.unlessEnded(decoder.write(bytes, isLast)).catch((error) => survey.noteFailure(error));
  }
}

/** What Huffman coding does with a stream, in constant memory. */
export async function inspectStream(source: AsyncIterable<Input>, options: InspectOptions = {}): Promise<Report> {
  const scope = new Scope(sharedResources());
  const inspection = new Inspection(limitFrom(options), scope);
  const read = async (): Promise<void> => {
    for await (const chunk of source) await inspection.write(toBytes(chunk), false);
    await inspection.write(NO_BYTES, true);
  };
  await scope.unlessEnded(read());
  return inspection.report;
}
