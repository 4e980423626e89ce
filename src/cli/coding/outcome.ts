/** Why a file in a folder is left alone. Each follows a count in the closing line. */
export type SkipReason =
  | 'compressed already'
  | 'not compressed'
  | 'in another format'
  | 'done before'
  | 'not made smaller'
  | 'not regular'
  | 'temporary';

/** Thrown to leave a file alone, and to drop what was written of its output. */
export class Skip {
  readonly reason: SkipReason;

  constructor(reason: SkipReason) {
    this.reason = reason;
  }
}

/** What became of a file that was coded. */
export interface Done {
  /** For its closing line. */
  words: string;
  /** Of the file as it came, and of its output. */
  inputSize: number;
  outputSize: number;
  /** A sentence on what would have done better. */
  advice?: string | undefined;
}
