import type { Problem } from "../ir/ir.js";
import type { Severity } from "./rule.js";

export interface TraceStep {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  function: string;
  message: string;
  /** How many calls below the finding's function the step lies. */
  depth: number;
}

/** A finding before suppression, severity settings and fingerprints. Its trace ends at its location. */
export interface RawFinding {
  rule: string;
  severity: Severity;
  message: string;
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  function: string;
  /** The subject in the user's words. */
  subject: string;
  trace: TraceStep[];
  /** Set on one half of a `join` rule's finding: the project-wide names of its two subjects. */
  pair?: readonly [subject: string, other: string];
}

export interface Finding extends Omit<RawFinding, "subject" | "pair"> {
  fingerprint: string;
}

/** What checking one file's functions gave. Plain data, and the same on every run. */
export interface FileFindings {
  findings: RawFinding[];
  /** One for each function that a budget cut short. */
  incomplete: Problem[];
}

/** Where one check spent its effort. Varies between runs, so it is never cached. */
export interface Effort {
  millisecondsByRule: Record<string, number>;
  slowestFunctions: { file: string; line: number; name: string; milliseconds: number }[];
  contexts: number;
  calls: number;
  /** Calls with a known target or a library model. */
  resolvedCalls: number;
}
