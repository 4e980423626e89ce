import { formatSize } from './units.js';

/** Every way in which huffd can fail. Programs may rely on these names. */
export type ErrorCode =
  | 'invalid_request'
  | 'digest_mismatch'
  | 'unauthorized'
  | 'not_found'
  | 'method_not_allowed'
  | 'request_timeout'
  | 'too_large'
  | 'unsupported_encoding'
  | 'unknown_format'
  | 'unsupported_version'
  | 'corrupt_input'
  | 'truncated_input'
  | 'internal'
  | 'busy'
  | 'no_space';

/** A failure with a stable `code`, and a message that gives the cause and the way out. */
export class HuffdError extends Error {
  override readonly name: string = 'HuffdError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A limit on uncompressed size, with the name under which its user can change it. */
export interface SizeLimit {
  bytes: number;
  setting: string;
}

export function tooLarge(limit: SizeLimit): HuffdError {
  return new HuffdError(
    'too_large',
    `The uncompressed data is larger than the limit of ${formatSize(limit.bytes)}. Split it, or raise ${limit.setting}.`,
  );
}

export function corrupt(cause: string): HuffdError {
  return new HuffdError('corrupt_input', `${cause} The file was changed after it was compressed.`);
}

export function truncated(cause: string): HuffdError {
  return new HuffdError('truncated_input', `${cause} The file was cut short; copy or download it again.`);
}

/** The warning for a fallback of the encoder. */
export const VERIFY_FAILURE: string =
  'A block failed its verification, and was written in a simpler kind. The output is exact, but this is a fault in huffd: please report it.';

export function invalid(message: string): HuffdError {
  return new HuffdError('invalid_request', message);
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
