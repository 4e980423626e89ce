#!/usr/bin/env node
import { CommanderError } from 'commander';
import { ExitCode, reportFailure } from './failures.js';
import { print } from './files/output.js';
import { buildProgram } from './program.js';

// There is nowhere to report that a message could not be written, and it does not undo the work.
process.stderr.on('error', () => {});

async function main(): Promise<void> {
  const printed: string[] = [];
  try {
    await buildProgram((text) => printed.push(text)).parseAsync();
  } catch (error) {
    // Commander has already printed its own.
    if (!(error instanceof CommanderError)) reportFailure(error);
    else if (error.exitCode !== 0) process.exitCode = ExitCode.Usage;
  }
  if (printed.length > 0) await print(printed.join(''));
}

main().catch(reportFailure);
