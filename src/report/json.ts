import type { Finding } from "../rules/finding.js";
import type { ScanResult } from "../scan/scan-types.js";
import { hexCode, UNPRINTABLE } from "./terminal-text.js";

/** JSON that is safe to print and loses nothing: `JSON.stringify` leaves C1 controls and bidi overrides as they are. */
export function printableJson(value: unknown, indent?: number): string {
  const escaped = (character: string): string => (character === "\n" ? character : `\\u${hexCode(character)}`);
  return `${JSON.stringify(value, undefined, indent).replace(UNPRINTABLE, escaped)}\n`;
}

// Fields are named one by one, here and below, so that no internal one becomes a public promise by accident.
function publicFinding(finding: Finding): object {
  const { rule, severity, message, file, line, column, endLine, endColumn, fingerprint } = finding;
  const trace = finding.trace.map((step) => ({
    file: step.file,
    line: step.line,
    column: step.column,
    function: step.function,
    message: step.message,
  }));
  return {
    rule,
    severity,
    message,
    file,
    line,
    column,
    endLine,
    endColumn,
    function: finding.function,
    fingerprint,
    trace,
  };
}

export function renderJson({ findings, problems, stats }: ScanResult): string {
  const { files, lines, functions, functionsSkipped, functionsIncomplete, inactiveLines } = stats;
  const report = {
    version: 1,
    findings: findings.map(publicFinding),
    problems: problems.map(({ file, line, message }) => ({ file, line, message })),
    stats: { files, lines, functions, functionsSkipped, functionsIncomplete, inactiveLines },
  };
  return printableJson(report, 2);
}
