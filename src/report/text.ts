import path from "node:path";
import picocolors from "picocolors";
import type { Finding, TraceStep } from "../rules/finding.js";
import type { Severity } from "../rules/rule.js";
import type { ScanResult } from "../scan/scan-types.js";
import { excerptOf } from "./excerpt.js";
import type { ReportOptions } from "./report-options.js";
import { type SourceLines, sourceLines } from "./source-lines.js";
import { terminalText } from "./terminal-text.js";
import { type Location, levelledTrace, sameStart, traceAddsAnything } from "./trace.js";

type Paint = (text: string) => string;

const SEVERITY_COLORS = { error: "red", warning: "yellow", note: "cyan" } as const satisfies Record<Severity, string>;
const INDENT = "  ";
/** Deeper calls would push their steps off the screen. */
const MAX_DEPTH = 10;

/** A file of the project as the user can open it from the current directory. Not yet safe for a terminal. */
export function displayPath(root: string, file: string): string {
  const absolute = path.resolve(root, file);
  const relative = path.relative(process.cwd(), absolute) || ".";
  return relative.startsWith(`..${path.sep}`) && absolute.length <= relative.length ? absolute : relative;
}

class TextReport {
  private readonly colors: ReturnType<typeof picocolors.createColors>;
  private readonly linesOf: SourceLines;

  constructor(private readonly options: ReportOptions) {
    this.colors = picocolors.createColors(options.color);
    this.linesOf = sourceLines(options.readSource);
  }

  finding(finding: Finding): string {
    const { bold, dim } = this.colors;
    const paint = (text: string): string => bold(this.colors[SEVERITY_COLORS[finding.severity]](text));
    const heading = [
      bold(`${this.position(finding)}:`),
      paint(`${finding.severity}:`),
      bold(terminalText(finding.message)),
      dim(`[${terminalText(finding.rule)}]`),
    ];
    const source = this.source(finding, "keep", paint).map((line) => INDENT + line);
    return `${[heading.join(" "), ...source, ...this.trace(finding)].join("\n")}\n`;
  }

  private trace(finding: Finding): string[] {
    if (!traceAddsAnything(finding)) return [];
    const steps = levelledTrace(finding);
    const digits = String(steps.length).length;
    return steps.flatMap((step, index) => {
      const indent = INDENT.repeat(1 + Math.min(step.depth, MAX_DEPTH));
      const number = `${String(index + 1).padStart(digits)}.`;
      const isLast = index === steps.length - 1;
      const shownAlready = sameStart(step, steps[index - 1] ?? finding) || (isLast && sameStart(step, finding));
      const source = shownAlready ? [] : this.source(step, "strip", this.colors.blue);
      return [
        `${indent}${this.colors.bold(this.colors.blue(number))} ${this.step(step)}`,
        ...source.map((line) => `${indent}${" ".repeat(number.length)} ${line}`),
      ];
    });
  }

  private step(step: TraceStep): string {
    const within = step.function ? ` in ${terminalText(step.function)}` : "";
    return `${this.colors.dim(`${this.position(step)}${within}:`)} ${terminalText(step.message)}`;
  }

  private position({ file, line, column }: Location): string {
    return `${terminalText(displayPath(this.options.root, file))}:${line}:${column}`;
  }

  private source(location: Location, indentation: "keep" | "strip", paint: Paint): string[] {
    const line: string | undefined = this.linesOf(location.file)[location.line - 1];
    if (line === undefined) return [];
    const { text, markOffset, markWidth } = excerptOf(line, location, indentation);
    const number = String(location.line);
    return [
      `${this.colors.dim(`${number} |`)} ${text}`.trimEnd(),
      `${this.colors.dim(`${" ".repeat(number.length)} |`)} ${" ".repeat(markOffset)}${paint("^".repeat(markWidth))}`,
    ];
  }
}

/** The findings alone: problems and the summary belong on standard error. */
export function renderText({ findings }: ScanResult, options: ReportOptions): string {
  const report = new TextReport(options);
  return findings.map((finding) => report.finding(finding)).join("\n");
}
