#!/usr/bin/env node
import { CommanderError } from 'commander';
import { ExitCode, reportFailure } from './failures.js';
import { print } from './files/output.js';
import { buildProgram, completeArguments } from './program.js';

// There is nowhere to report that a message could not be written, and it does not undo the work.
process.stderr.on('error', () => {});

async function main(): Promise<void> {
  const printed: string[] = [];
  try {
    const program = buildProgram((text) => printed.push(text));
    await program.parseAsync(completeArguments(program, process.argv.slice(2)), { from: 'user' });
  } catch (error) {
    // Commander has already printed its own.
    if (!(error instanceof CommanderError)) reportFailure(error);
    else if (error.exitCode !== 0) process.exitCode = ExitCode.Usage;
  }
  if (printed.length > 0) await print(printed.join(''));
}

main().catch(reportFailure);
