#!/usr/bin/env node
import { CommanderError } from 'commander';
import { systemCode } from '../codec/errors.js';
import { ExitCode, reportFailure } from './failures.js';
import { buildProgram } from './program.js';

// A reader that has seen enough, as in `huffd decompress -c big.huff | head`, is not an error.
process.stdout.on('error', (error) => {
  if (systemCode(error) === 'EPIPE') process.exit(process.exitCode ?? ExitCode.Success);
});

try {
  await buildProgram().parseAsync();
} catch (error) {
  // Commander has already printed its own.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? ExitCode.Success : ExitCode.Usage;
  else reportFailure(error);
}
