import type { Problem } from "../../ir/ir.js";
import type { Finding } from "../../rules/finding.js";
import type { RuleDescription } from "../../rules/rule.js";
import type { Location } from "../trace.js";

/** What the page's script is given, in the element with this id. Every trace has a step, and its least depth is 0. */
export const DATA_ID = "report-data";

export interface PageData {
  findings: Finding[];
  problems: Problem[];
  rules: Pick<RuleDescription, "id" | "summary" | "explanation" | "cwe">[];
}

/** The lines of one file that some trace shows, by number. Each file has its own element, parsed when it is opened. */
export interface PageSource {
  lines: Record<number, string>;
  /** For a line that begins inside a comment or a text block, the characters that opened that. */
  openers: Record<number, string>;
}

export function sourceId(file: string): string {
  return `source:${encodeURIComponent(file)}`;
}

const CONTEXT_LINES = 20;
/** What lies between two steps is worth reading, up to this many lines more. */
const BRIDGED_LINES = 60;

/** The numbers of the lines of `file` that are shown with a trace, in order. They may run past the file's end. */
export function shownLines(trace: readonly Location[], file: string): number[] {
  const stepLines = trace.filter((step) => step.file === file).map((step) => step.line);
  const shown: number[] = [];
  for (const line of stepLines.sort((a, b) => a - b)) {
    const next = (shown.at(-1) ?? 0) + 1;
    const first = line - CONTEXT_LINES - next > (shown.length > 0 ? BRIDGED_LINES : 0) ? line - CONTEXT_LINES : next;
    for (let number = first; number <= line + CONTEXT_LINES; number++) shown.push(number);
  }
  return shown;
}
