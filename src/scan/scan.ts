import { statSync } from "node:fs";
import path from "node:path";
import type { FailLevel } from "../config/choices.js";
import type { ScanOptions } from "../config/scan-options.js";
import { resolveSettings } from "../config/settings.js";
import type { Problem } from "../ir/ir.js";
import { UserError } from "../project/user-error.js";
import { runEngine } from "./engine.js";
import type { EngineHooks } from "./engine-run.js";
import type { EngineRequest, EngineResult, ScanResult } from "./scan-types.js";
import { findingsAt } from "./since/earlier-findings.js";
import { baseCommit } from "./since/git.js";
import { readBaseline, readBaselineToReplace, writeBaseline } from "./triage/baseline-file.js";
import { compareFindings } from "./triage/compare.js";
import { coverageOf } from "./triage/coverage.js";
import type { KnownFinding } from "./triage/fingerprint.js";
import { triage } from "./triage/triage.js";

/** A scan's result, with all else that the user may want to hear of it. */
export interface ScanOutcome extends ScanResult {
  root: string;
  warnings: string[];
  suppressionWarnings: Problem[];
  /** How many findings are not in the result, and why. */
  hidden: { suppressed: number; known: number };
  fixed: { inBaseline: KnownFinding[]; sinceRevision: KnownFinding[] };
  /** Set when a baseline was written: its entries from this scan, and those kept from before. */
  recorded?: { found: number; kept: number };
  /** As the config file has it. */
  failOn?: FailLevel;
  effort: EngineResult["effort"];
}

/** Source files that were named one by one may all be passed over, as in a commit of vendored code alone. */
function requireSources({ paths }: EngineRequest, { files, excludedFiles, problems, warnings }: EngineResult): void {
  if (files.length > 0) return;
  if (excludedFiles + problems.length > 0 && paths.every((named) => statSync(named).isFile())) return;
  const where =
    paths.length > 3 ? `the ${paths.length} paths` : paths.map((named) => path.relative(".", named) || ".").join(", ");
  const reasons = [...warnings, ...problems.map(({ file, message }) => `${file}: ${message}`)];
  if (excludedFiles > 0) reasons.unshift("exclusions leave out every one");
  throw new UserError([`no .c, .h or .java file to scan in ${where}`, ...reasons.slice(0, 3)].join("; "));
}

/** From options to what is worth reporting. Every fault in the options shows before the work starts. */
export async function scanProject(options: ScanOptions, hooks: EngineHooks): Promise<ScanOutcome> {
  const { request, rules, catalogue, failOn, ...settings } = await resolveSettings(options);
  const { since, writeBaseline: newBaseline } = options;
  const baseline = settings.baseline === undefined ? [] : readBaseline(settings.baseline, request.root).entries;
  const replaced = newBaseline === undefined ? undefined : readBaselineToReplace(newBaseline, request.root);
  const commit = since === undefined ? undefined : baseCommit(request.root, since);

  const scanned = await runEngine(request, hooks, catalogue);
  requireSources(request, scanned);
  const { active, suppressed, suppressionWarnings } = triage(request, scanned, catalogue);
  const atCommit = commit === undefined ? [] : await findingsAt(commit, request, hooks, catalogue);
  hooks.signal?.throwIfAborted();

  // A finding that is suppressed now is not thereby fixed.
  const current = [...active, ...suppressed].map(({ known }) => known);
  const coverage = coverageOf(request, scanned);
  const toBaseline = compareFindings(baseline, current, coverage);
  const toCommit = compareFindings(atCommit, current, coverage);
  let fresh = active.filter(({ known }) => toBaseline.added.has(known) && toCommit.added.has(known));

  let recorded: ScanOutcome["recorded"];
  if (replaced) {
    const { uncovered } = compareFindings(replaced.entries, current, coverage);
    writeBaseline(replaced, [...active.map(({ known }) => known), ...uncovered]);
    recorded = { found: active.length, kept: uncovered.length };
    if (settings.baseline === undefined && since === undefined) fresh = [];
  }

  const severities = new Map(rules.map(({ id, severity }) => [id, severity]));
  return {
    findings: fresh.map(({ finding }) => ({ ...finding, severity: severities.get(finding.rule) ?? finding.severity })),
    problems: scanned.problems,
    stats: scanned.stats,
    rules,
    root: request.root,
    warnings: [...settings.warnings, ...scanned.warnings],
    suppressionWarnings,
    hidden: { suppressed: suppressed.length, known: active.length - fresh.length },
    fixed: { inBaseline: toBaseline.fixed, sinceRevision: toCommit.fixed },
    recorded,
    failOn,
    effort: scanned.effort,
  };
}
