import type { Rsm } from "../../checker/rsm.js";
import { atomsOf } from "../../logic/formula.js";
import type { Procedure } from "../../program/procedure.js";
import type { RawFinding } from "../finding.js";
import type { Rule } from "../rule.js";

export interface Verdict {
  findings: RawFinding[];
  /** A budget ran out, so findings may be missing. */
  incomplete: boolean;
}

/** Checks one function at a time against rules that share their machines. */
export interface RuleCheck {
  readonly rules: readonly Rule[];
  readonly contexts: number;
  /** The time that it has taken since the last tally. */
  milliseconds: number;
  check(procedure: Procedure, verdict: Verdict): void;
  /** The machines that the rules' formulas run on, each with its subject's name. */
  machines(procedure: Procedure): { subject: string; rsm: Rsm }[];
}

export function propositionsOf(rules: readonly Rule[]): Set<string> {
  return new Set(rules.flatMap(({ at, violation }) => [...atomsOf(at), ...atomsOf(violation)]).map(({ name }) => name));
}
