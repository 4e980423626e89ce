import { getSystemErrorMap } from 'node:util';
import { messageOf, systemCode } from '../codec/errors.js';

export enum ExitCode {
  Success = 0,
  /** Damaged or unknown input, or a file that could not be read or written. */
  Failure = 1,
  Usage = 2,
}

/** A name can hold escape sequences, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function explain(error: unknown, subject: string | undefined): string {
  const { errno = 0, path = subject } = error as NodeJS.ErrnoException;
  if (systemCode(error) === 'EEXIST') return `${path} already exists. Use -f to replace it.`;
  const systemMessage = getSystemErrorMap().get(errno)?.[1];
  return `${path ? `${path}: ` : ''}${systemMessage ?? messageOf(error)}`;
}

/** Prints the failure and sets the exit code, but lets the remaining files be tried. */
export function reportFailure(error: unknown, subject?: string): void {
  process.stderr.write(`huffd: ${printable(explain(error, subject))}\n`);
  // By its code: `serve` runs outside this bundle, and has its own copy of the class.
  const isUsage = subject === undefined && systemCode(error) === 'invalid_request';
  process.exitCode = isUsage ? ExitCode.Usage : ExitCode.Failure;
}
