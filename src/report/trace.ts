import type { Finding, TraceStep } from "../rules/finding.js";

/** A stretch of a file: a finding or a step. Columns count UTF-16 code units from 1, and the end is exclusive. */
export type Location = Pick<TraceStep, "file" | "line" | "column" | "endLine" | "endColumn">;

export function sameStart(a: Location, b: Location): boolean {
  return a.file === b.file && a.line === b.line && a.column === b.column;
}

/** The trace with its outermost call at depth 0. */
export function levelledTrace({ trace }: Finding): TraceStep[] {
  const outermost = trace.reduce((least, step) => Math.min(least, step.depth), Number.POSITIVE_INFINITY);
  return trace.map((step) => ({ ...step, depth: step.depth - outermost }));
}

/** False for a trace that only repeats its finding. */
export function traceAddsAnything(finding: Finding): boolean {
  const { trace, message } = finding;
  return trace.length > 1 || trace.some((step) => step.message !== message || !sameStart(step, finding));
}

/** At most `limit` steps, three or more. A trace keeps both its ends, and one step stands for those in between. */
export function shortenedTrace(trace: TraceStep[], limit: number): TraceStep[] {
  if (trace.length <= limit) return trace;
  const tail = Math.floor(limit / 2);
  const head = limit - tail - 1;
  const gap = { ...trace[head], message: `${trace.length - head - tail} steps are left out here` };
  return [...trace.slice(0, head), gap, ...trace.slice(-tail)];
}
