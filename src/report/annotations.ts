import type { Problem } from "../ir/ir.js";
import type { Finding, TraceStep } from "../rules/finding.js";
import type { Severity } from "../rules/rule.js";
import type { ScanResult } from "../scan/scan-types.js";
import { type Checkout, checkoutOf } from "./checkout.js";
import { clip } from "./clip.js";
import type { ReportOptions } from "./report-options.js";
import { terminalText } from "./terminal-text.js";
import { shortenedTrace, traceAddsAnything } from "./trace.js";

const COMMANDS: Record<Severity, string> = { error: "error", warning: "warning", note: "notice" };
/** The runner cuts a longer message off, and with it the end of the trace. */
const MESSAGE_LIMIT = 4096;
const LINE_LIMIT = 1000;
/** Of each severity, in one step of a workflow. */
const ANNOTATIONS_SHOWN = 10;

function escapeData(text: string): string {
  return terminalText(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(value: string | number): string {
  return escapeData(String(value)).replace(/[:,]/g, encodeURIComponent);
}

function command(name: string, properties: Record<string, string | number>, message: string): string {
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(value)}`);
  return `::${name} ${pairs.join(",")}::${escapeData(message)}\n`;
}

function messageLine(text: string): string {
  return clip(terminalText(text), LINE_LIMIT);
}

/** The log shows nothing but the message, so that names the place once more. */
function messageOf(finding: Finding, checkout: Checkout): string {
  const describe = ({ file, line, column, message }: Finding | TraceStep): string =>
    `${checkout.pathOf(file)}:${line}:${column}: ${message}`;
  const trace = traceAddsAnything(finding) ? finding.trace : [];
  for (let limit = trace.length; ; limit = Math.floor(limit * 0.9)) {
    const steps = shortenedTrace(trace, limit).map((step, index) => `${index + 1}. ${describe(step)}`);
    const message = [describe(finding), ...steps].map(messageLine).join("\n");
    if (message.length <= MESSAGE_LIMIT) return message;
  }
}

function findingCommand(finding: Finding, checkout: Checkout): string {
  const { line, endLine, column, endColumn } = finding;
  // GitHub takes columns only for a span within one line.
  const columns: Record<string, number> = line === endLine ? { col: column, endColumn } : {};
  const properties = {
    file: checkout.pathOf(finding.file),
    line,
    endLine,
    ...columns,
    title: `varan (${finding.rule})`,
  };
  return command(COMMANDS[finding.severity], properties, messageOf(finding, checkout));
}

function problemCommand(problem: Problem, checkout: Checkout): string {
  const file = checkout.pathOf(problem.file);
  const line = Math.max(1, problem.line);
  const message = messageLine(`${file}:${line}: ${problem.message}`);
  return command(COMMANDS.note, { file, line, title: "varan (not fully checked)" }, message);
}

/** Workflow commands of GitHub Actions. Problems come last, so that they take no finding's place among those shown. */
export function renderAnnotations({ findings, problems }: ScanResult, options: ReportOptions): string {
  const checkout = checkoutOf(options.root);
  const isCrowded = (severity: string): boolean =>
    findings.filter((finding) => finding.severity === severity).length > ANNOTATIONS_SHOWN;
  if (Object.keys(COMMANDS).some(isCrowded)) {
    options.warn?.(`GitHub annotates ${ANNOTATIONS_SHOWN} findings of each severity; the others are in the log only`);
  }
  return [
    ...findings.map((finding) => findingCommand(finding, checkout)),
    ...problems.map((problem) => problemCommand(problem, checkout)),
  ].join("");
}
