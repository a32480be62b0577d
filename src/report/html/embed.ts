import type { Finding } from "../../rules/finding.js";
import type { ScanResult } from "../../scan/scan-types.js";
import { printableJson } from "../json.js";
import type { ReportOptions } from "../report-options.js";
import { splitLines } from "../source-lines.js";
import { levelledTrace } from "../trace.js";
import { openersByLine } from "./highlight.js";
import { DATA_ID, type PageData, type PageSource, shownLines, sourceId } from "./page-data.js";

/** With no `<` in it, nothing in the data can end the element. */
function dataElement(id: string, data: PageData | PageSource): string {
  return `<script type="application/json" id="${id}">${printableJson(data).replaceAll("<", "\\u003c")}</script>`;
}

function withPageTrace(finding: Finding): Finding {
  const { file, line, column, endLine, endColumn, message } = finding;
  const itself = { file, line, column, endLine, endColumn, message, function: finding.function, depth: 0 };
  return { ...finding, trace: finding.trace.length > 0 ? levelledTrace(finding) : [itself] };
}

function linesByFile(findings: Finding[]): Map<string, Set<number>> {
  const byFile = new Map<string, Set<number>>();
  for (const { trace } of findings) {
    for (const file of new Set(trace.map((step) => step.file))) {
      const numbers = byFile.get(file) ?? new Set();
      for (const number of shownLines(trace, file)) numbers.add(number);
      byFile.set(file, numbers);
    }
  }
  return byFile;
}

function pageSource(text: string, numbers: Set<number>): PageSource {
  const lines = splitLines(text);
  const openers = openersByLine(text);
  const source: PageSource = { lines: {}, openers: {} };
  for (const number of numbers) {
    if (number <= lines.length) source.lines[number] = lines[number - 1];
    const opener = openers.get(number);
    if (opener) source.openers[number] = opener;
  }
  return source;
}

/** The scan and the source around its traces, as inert elements for the page's script to read. */
export function dataElements(scan: ScanResult, options: ReportOptions): string[] {
  const findings = scan.findings.map(withPageTrace);
  const rules = scan.rules.map(({ id, summary, explanation, cwe }) => ({ id, summary, explanation, cwe }));
  const sources = [...linesByFile(findings)].flatMap(([file, numbers]) => {
    const text = options.readSource(file);
    return text === undefined ? [] : [dataElement(sourceId(file), pageSource(text, numbers))];
  });
  return [dataElement(DATA_ID, { findings, problems: scan.problems, rules }), ...sources];
}
