import type { ErrorCode } from '../codec/errors.js';

/** The service's codes, and two for failures that it could not report itself. */
export type ClientErrorCode = ErrorCode | 'connection_failed' | 'unexpected_response';

export interface ErrorDetails {
  status?: number | undefined;
  requestId?: string | undefined;
  cause?: unknown;
}

export class HuffdClientError extends Error {
  override readonly name: string = 'HuffdClientError';
  readonly code: ClientErrorCode;
  /** Absent if there was no response. */
  readonly status: number | undefined;
  readonly requestId: string | undefined;

  constructor(code: ClientErrorCode, message: string, { status, requestId, cause }: ErrorDetails = {}) {
    super(message, { cause });
    this.code = code;
    this.status = status;
    this.requestId = requestId;
  }
}

function parseProblem(text: string): { code?: unknown; detail?: unknown } {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** The error for a refusal, which may have come from a proxy rather than from huffd. */
export function errorFromResponse(status: number, body: string, requestId?: string | null): HuffdClientError {
  const { code, detail } = parseProblem(body);
  const details = { status, requestId: requestId ?? undefined };
  if (typeof code === 'string' && typeof detail === 'string') {
    return new HuffdClientError(code as ErrorCode, detail, details);
  }
  const message = `The response has the status ${status} and is not from huffd. Check the address and any proxy.`;
  return new HuffdClientError('unexpected_response', message, details);
}
