import type { RawFinding } from "./finding.js";

export function compareFindings(a: RawFinding, b: RawFinding): number {
  const text = (left: string, right: string): number => (left < right ? -1 : left > right ? 1 : 0);
  return (
    text(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    text(a.rule, b.rule) ||
    text(a.message, b.message) ||
    a.trace.length - b.trace.length ||
    text(JSON.stringify(a.trace), JSON.stringify(b.trace))
  );
}

/** Sorts findings, drops repeats, and makes one finding of each two halves whose subjects are swapped. */
export function joinFindings(findings: RawFinding[]): RawFinding[] {
  const joined: RawFinding[] = [];
  const halves = new Map<string, RawFinding>();
  const shown = new Set<string>();
  for (const finding of findings.toSorted(compareFindings)) {
    const { pair, ...whole } = finding;
    const key = JSON.stringify([
      finding.rule,
      ...(pair ?? [finding.file, finding.line, finding.column, finding.message]),
    ]);
    if (shown.has(key)) continue;
    shown.add(key);
    if (!pair) {
      joined.push(finding);
      continue;
    }
    const reversed = halves.get(JSON.stringify([finding.rule, pair[1], pair[0]]));
    halves.set(key, finding);
    if (reversed) joined.push({ ...whole, trace: [...reversed.trace, ...finding.trace] });
  }
  return joined;
}
