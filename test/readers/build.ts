// Builds the reader in C outside the checkout.

import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { mustRun } from '../support/system.js';

const LIBRARY = readdirSync('readers/c/lib')
  .filter((name) => name.endsWith('.c'))
  .map((name) => join('readers/c/lib', name));

/** A folder that is removed after the file's tests. Its name has spaces, as a user's may. */
export function folderForFile() {
  const folder = mkdtempSync(join(tmpdir(), 'huffd readers '));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs `make` in a copy of readers/c, and returns that folder. */
export async function make() {
  const folder = folderForFile();
  cpSync('readers/c', folder, { recursive: true });
  await mustRun('make', ['--always-make', '-C', folder]);
  return folder;
}

/** The library with this file of test/readers, under AddressSanitizer and UndefinedBehaviorSanitizer. */
export async function sanitized(source, ...flags) {
  const program = join(folderForFile(), 'program');
  const checks = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all', '-DUNHUFF_POISON_ARENA', ...flags];
  await mustRun('clang', ['-std=c99', '-O1', '-g', ...checks, join('test/readers', source), ...LIBRARY, '-o', program]);
  return program;
}
