import { type ErrorCode, HuffdError, type SizeLimit } from '../codec/errors.js';
import type { Coder } from '../codec/formats/coder.js';
import { HuffDecoder } from '../codec/formats/huff/decoder.js';
import { HUFF } from '../codec/formats/huff/format.js';
import { BLOCK_KIND_NAMES, type BlockHeader, MAGIC } from '../codec/formats/huff/layout.js';
import type { Job } from '../codec/jobs.js';
import { BlockKind } from '../kernel/constants.js';
import { describeColumns, reportingJob } from './columns.js';
import { describeLayout } from './layout-words.js';
import type { ContainerReport } from './report.js';

const DAMAGE: readonly ErrorCode[] = ['corrupt_input', 'truncated_input', 'unsupported_version'];
/** A report does not grow with its input. */
const MAX_LAYOUTS: number = 16;

export function isHuffFile(head: Uint8Array): boolean {
  return head.length >= MAGIC.length && HUFF.recognises(head);
}

/** Decodes a `.huff` file, and takes notes. */
export class ContainerSurvey implements Coder {
  readonly #decoder: HuffDecoder;
  readonly #report: ContainerReport;
  /** For the first block of columns, until it is given out. */
  readonly #reportingJobs: Job[] = [];

  constructor(head: Uint8Array, limit: SizeLimit) {
    this.#decoder = new HuffDecoder({ limit, outputsUntilDamage: true }, (header, payload) =>
      this.#noteBlock(header, payload),
    );
    const version = head[MAGIC.length] ?? null;
    this.#report = { version, originalSize: 0, compressedSize: 0, blocks: 0, blockKinds: {}, intact: true };
  }

  *feed(chunk: Uint8Array, isLast: boolean): Generator<Job> {
    for (const job of this.#decoder.feed(chunk, isLast)) yield* [...this.#reportingJobs.splice(0), job];
  }

  /** Damage belongs in the report. Any other failure is thrown on. */
  noteFailure(error: unknown): void {
    if (!(error instanceof HuffdError && DAMAGE.includes(error.code))) throw error;
    this.#report.intact = false;
    this.#report.problem ??= { code: error.code, detail: error.message };
  }

  report(compressedSize: number): ContainerReport {
    return { ...this.#report, compressedSize };
  }

  #noteBlock(header: BlockHeader, payload: Uint8Array): void {
    const { kind, size } = header;
    const { blockKinds } = this.#report;
    blockKinds[BLOCK_KIND_NAMES[kind]] = (blockKinds[BLOCK_KIND_NAMES[kind]] ?? 0) + 1;
    this.#report.blocks++;
    this.#report.originalSize += size;
    if (kind === BlockKind.Records) this.#noteLayout(describeLayout(payload), 'other records');
    if (kind !== BlockKind.Columns && kind !== BlockKind.Linked) return;
    this.#noteLayout(describeColumns(kind, payload), 'other columns');
    if (this.#report.columns) return;
    this.#report.columns = [];
    this.#reportingJobs.push(reportingJob(header, payload, (columns) => Object.assign(this.#report, { columns })));
  }

  #noteLayout(words: string, overflow: string): void {
    this.#report.layouts ??= {};
    const { layouts } = this.#report;
    const name = words in layouts || Object.keys(layouts).length < MAX_LAYOUTS ? words : overflow;
    layouts[name] = (layouts[name] ?? 0) + 1;
  }
}
