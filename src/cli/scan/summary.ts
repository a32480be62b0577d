import { SEVERITIES } from "../../config/choices.js";
import type { Problem } from "../../ir/ir.js";
import { counted, grouped } from "../../report/counted.js";
import { terminalText } from "../../report/terminal-text.js";
import { displayPath } from "../../report/text.js";
import type { ScanOutcome } from "../../scan/scan.js";
import { tell, warn } from "../terminal.js";
import { duration } from "./duration.js";
import type { ScanFlags } from "./run.js";

/** A longer list would push the findings off the screen. */
const MOST_LISTED = 20;

function located(root: string, { file, line, message }: Problem): string {
  return terminalText(`${displayPath(root, file)}${line > 0 ? `:${line}` : ""}: ${message}`);
}

function tellProblems({ root, problems }: ScanOutcome, strict: boolean): void {
  const listed = strict ? problems : problems.slice(0, MOST_LISTED);
  for (const problem of listed) warn("warning", located(root, problem));
  const more = problems.length - listed.length;
  if (more > 0) warn("warning", `and ${grouped(more)} more like these; --format json and --strict list them all`);
}

function tellFixed({ root, fixed }: ScanOutcome, { since }: ScanFlags): void {
  const groups = [
    { findings: fixed.inBaseline, when: "in the baseline", advice: "; --write-baseline drops what is fixed" },
    { findings: fixed.sinceRevision, when: `at ${since}`, advice: "" },
  ];
  for (const { findings, when, advice } of groups) {
    if (findings.length === 0) continue;
    tell(`${counted(findings.length, "finding")} ${when} ${findings.length === 1 ? "is" : "are"} fixed${advice}:`);
    for (const { file, function: name, message, rule } of findings.slice(0, MOST_LISTED)) {
      tell(terminalText(`  ${displayPath(root, file)}, in ${name}: ${message} [${rule}]`));
    }
    if (findings.length > MOST_LISTED) tell(`  and ${grouped(findings.length - MOST_LISTED)} more`);
  }
}

/** Words each count that is not zero. */
function listCounts(...counts: [count: number, wording: (count: number) => string][]): string {
  return counts.flatMap(([count, wording]) => (count > 0 ? wording(count) : [])).join(", ");
}

function summaryLine({ findings, stats, hidden }: ScanOutcome): string {
  const found = SEVERITIES.map((level): [number, (count: number) => string] => [
    findings.filter(({ severity }) => severity === level).length,
    (count) => counted(count, level),
  ]);
  const verdict = listCounts(...found) || (hidden.known > 0 ? "No new findings" : "No findings");
  const size = `${counted(stats.files, "file")} (${counted(stats.functions, "function")}, ${duration(performance.now())})`;
  const remarks = listCounts(
    [hidden.known, (count) => `${grouped(count)} already known`],
    [hidden.suppressed, (count) => `${grouped(count)} suppressed`],
    [stats.functionsSkipped, (count) => `${counted(count, "function")} skipped`],
    [stats.functionsIncomplete, (count) => `${counted(count, "function")} cut short`],
  );
  return `${verdict} in ${size}${remarks && `; ${remarks}`}.`;
}

/** Everything that a scan says on standard error, ending in one line that sums it up. */
export function tellOutcome(outcome: ScanOutcome, flags: ScanFlags): void {
  const { root, recorded } = outcome;
  const reportOnScreen = outcome.findings.length > 0 && flags.output === undefined;
  if (reportOnScreen) tell("");
  for (const warning of outcome.warnings) warn("warning", warning);
  for (const warning of outcome.suppressionWarnings) warn("warning", located(root, warning));
  tellProblems(outcome, flags.strict === true);
  tellFixed(outcome, flags);
  if (recorded) {
    const kept = recorded.kept > 0 ? `, and kept ${grouped(recorded.kept)} that this scan did not cover` : "";
    tell(`Wrote ${counted(recorded.found, "finding")} to the baseline ${flags.writeBaseline}${kept}.`);
  }
  if (flags.output !== undefined) tell(`Wrote the report to ${flags.output}.`);
  tell(summaryLine(outcome));
}
