import type { FileFindings } from "../../rules/finding.js";
import type { UnitSummary } from "../cache/stored-unit.js";
import type { IndexEntry } from "../index/index-entry.js";
import type { Definition } from "../scope/outline.js";

/** The kinds of work that a scan hands out, each for one file: what is asked, and what comes back. */
interface Work {
  index: { request: { markers: readonly string[] }; outcome: IndexEntry };
  lower: { request: unknown; outcome: null };
  outline: { request: { withUses: boolean }; outcome: Definition[] };
  /** `only` lists the keys of the functions to check. */
  check: { request: { only?: string[] }; outcome: FileFindings & { summary: UnitSummary; fromCache: boolean } };
}

export type TaskKind = keyof Work;
export type Task<K extends TaskKind = TaskKind> = { [P in K]: { kind: P; file: string } & Work[P]["request"] }[K];
export type Outcome<K extends TaskKind = TaskKind> = Work[K]["outcome"];

/** Comes back in place of an outcome when the task threw, or took its thread down. */
export interface Failure {
  failure: string;
}

export function isFailure(outcome: Outcome | Failure): outcome is Failure {
  return outcome !== null && "failure" in outcome;
}
