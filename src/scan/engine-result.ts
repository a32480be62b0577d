import type { Problem } from "../ir/ir.js";
import { joinFindings } from "../rules/join.js";
import type { Inventory } from "./discovery/discover.js";
import type { EngineResult } from "./scan-types.js";
import { touches } from "./scope/outer-roots.js";
import type { Outcome } from "./workers/tasks.js";

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function comparePlaces(a: Problem, b: Problem): number {
  return compareText(a.file, b.file) || a.line - b.line;
}

/** Puts the outcomes of all checked files together, and keeps what concerns the scope. */
export function assembleResult(
  inventory: Inventory,
  checked: ReadonlyMap<string, Outcome<"check">>,
): Omit<EngineResult, "effort"> {
  const scope = new Set(inventory.scope);
  const problems = [...inventory.problems];
  const suppressed: EngineResult["suppressed"] = {};
  const stats = { files: 0, lines: 0, functions: 0, functionsSkipped: 0, functionsIncomplete: 0, inactiveLines: 0 };
  const sorted = [...checked].sort(([a], [b]) => compareText(a, b));
  for (const [file, { summary, incomplete }] of sorted) {
    if (summary.suppressed.length > 0) suppressed[file] = summary.suppressed;
    if (!scope.has(file)) continue;
    for (const problem of [...summary.problems, ...incomplete]) problems.push(problem);
    stats.files++;
    stats.lines += summary.lines;
    stats.functions += summary.functions + summary.skippedFunctions;
    stats.functionsSkipped += summary.skippedFunctions;
    stats.functionsIncomplete += incomplete.length;
    stats.inactiveLines += summary.inactiveLines;
  }
  const findings = joinFindings(sorted.flatMap(([, outcome]) => outcome.findings)).filter((finding) =>
    touches(finding, scope),
  );
  return {
    findings,
    problems: [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()].sort(comparePlaces),
    stats,
    files: inventory.scope,
    excludedFiles: inventory.excludedFiles,
    suppressed,
    unmarked: new Set(sorted.flatMap(([file, { summary }]) => (summary.mayHaveMarks ? [] : file))),
    warnings: [...new Set(inventory.warnings)],
  };
}
