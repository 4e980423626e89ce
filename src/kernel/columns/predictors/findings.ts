// What the encoder's survey has found out about each column. A rate is the share of its values that a predictor hits.

import { Column } from '../column';
import { FINDINGS, FINDINGS_SIZE } from '../regions';
import { Candidate } from './sources';

export const FULL_RATE: u32 = 256;

/** A view of `FINDINGS`. */
@unmanaged
export class Findings {
  previousRate: u32;
  successorRate: u32;
  /** The best three sources for a lookup, each with its rate as its score. */
  firstLookup: Candidate;
  secondLookup: Candidate;
  thirdLookup: Candidate;
  /** The source by which its values share the longest start with an earlier one. Its score is those bytes, as a rate. */
  nearest: Candidate;
}

export function findingsOf(column: Column): Findings {
  return changetype<Findings>(FINDINGS + column.number * FINDINGS_SIZE);
}

export function clearFindings(columns: u32): void {
  memory.fill(FINDINGS, 0, (columns + 1) * FINDINGS_SIZE);
}

export function offerLookup(findings: Findings, candidate: Candidate): void {
  findings.thirdLookup = max(findings.thirdLookup, min(findings.secondLookup, candidate));
  findings.secondLookup = max(findings.secondLookup, min(findings.firstLookup, candidate));
  findings.firstLookup = max(findings.firstLookup, candidate);
}
