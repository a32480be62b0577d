import type { Rsm } from "./checker/rsm.js";
import { parseRsm } from "./checker/rsm-file.js";
import { checkOptions } from "./config/options-schema.js";
import type { ScanOptions as Options } from "./config/scan-options.js";
import type { Problem } from "./ir/ir.js";
import { readTextFile } from "./project/yaml-file.js";
import type { Finding } from "./rules/finding.js";
import { scanProject } from "./scan/scan.js";
import type { Progress, ScanStats } from "./scan/scan-types.js";

export type { Strategy } from "./checker/strategy.js";
export { check, type Verdict, type Witness, type WitnessStep } from "./checker/verdict.js";
export type { Formula } from "./logic/formula.js";
export { FormulaError, parseFormula } from "./logic/parse.js";
export { UserError } from "./project/user-error.js";
export type { TraceStep } from "./rules/finding.js";
export type { Severity } from "./rules/rule.js";
export { type Finding, type Problem, type Progress, parseRsm, type Rsm, type ScanStats };

export interface ScanOptions extends Options {
  onProgress?(progress: Progress): void;
  /** Stops the scan, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface ScanReport {
  /** Absolute. Every other path is relative to it. */
  root: string;
  findings: Finding[];
  /** Code that was skipped or cut short. */
  problems: Problem[];
  stats: ScanStats;
  /** What else the command line would warn of. */
  warnings: string[];
}

/** Does what `varan scan` does, and prints nothing. Rejects with a `UserError` where that gives status 2. */
export async function scan({ onProgress, signal, ...options }: ScanOptions = {}): Promise<ScanReport> {
  const outcome = await scanProject(checkOptions(options), { onProgress, signal });
  const { root, findings, problems, stats } = outcome;
  const ofSuppressions = outcome.suppressionWarnings.map(({ file, line, message }) => `${file}:${line}: ${message}`);
  return { root, findings, problems, stats, warnings: [...outcome.warnings, ...ofSuppressions] };
}

/** Reads a machine from an `.rsm` file. */
export function loadRsm(file: string): Rsm {
  return parseRsm(readTextFile(file), file);
}
