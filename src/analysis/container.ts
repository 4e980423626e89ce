import { type ErrorCode, HuffdError, type SizeLimit } from '../codec/errors.js';
import { HuffDecoder } from '../codec/formats/huff/decoder.js';
import { HUFF } from '../codec/formats/huff/format.js';
import { BLOCK_KIND_NAMES, type BlockHeader, MAGIC } from '../codec/formats/huff/layout.js';
import type { ContainerReport } from './report.js';

const DAMAGE: readonly ErrorCode[] = ['corrupt_input', 'truncated_input', 'unsupported_version'];

export function isHuffFile(head: Uint8Array): boolean {
  return head.length >= MAGIC.length && HUFF.recognises(head);
}

/** Takes notes while its decoder goes through a `.huff` file. */
export class ContainerSurvey {
  readonly decoder: HuffDecoder;
  readonly #report: ContainerReport;

  constructor(head: Uint8Array, limit: SizeLimit) {
    this.decoder = new HuffDecoder(limit, (header) => this.#noteBlock(header));
    const version = head[MAGIC.length] ?? null;
    this.#report = { version, originalSize: 0, compressedSize: 0, blocks: 0, blockKinds: {}, intact: true };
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

  #noteBlock({ kind, size }: BlockHeader): void {
    const { blockKinds } = this.#report;
    blockKinds[BLOCK_KIND_NAMES[kind]] = (blockKinds[BLOCK_KIND_NAMES[kind]] ?? 0) + 1;
    this.#report.blocks++;
    this.#report.originalSize += size;
  }
}
