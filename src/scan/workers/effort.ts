import type { Effort } from "../../rules/finding.js";

const SLOWEST_KEPT = 10;

export interface ThreadEffort extends Effort {
  filesParsed: number;
}

export function sumEfforts(efforts: readonly Partial<ThreadEffort>[]): ThreadEffort {
  const sum = (amountOf: (effort: Partial<ThreadEffort>) => number | undefined): number =>
    efforts.reduce((total, effort) => total + (amountOf(effort) ?? 0), 0);
  const rules = new Set(efforts.flatMap((effort) => Object.keys(effort.millisecondsByRule ?? {})));
  return {
    millisecondsByRule: Object.fromEntries(
      [...rules].map((id) => [id, sum((effort) => effort.millisecondsByRule?.[id])]),
    ),
    slowestFunctions: efforts
      .flatMap((effort) => effort.slowestFunctions ?? [])
      .sort((a, b) => b.milliseconds - a.milliseconds)
      .slice(0, SLOWEST_KEPT),
    contexts: sum((effort) => effort.contexts),
    calls: sum((effort) => effort.calls),
    resolvedCalls: sum((effort) => effort.resolvedCalls),
    filesParsed: sum((effort) => effort.filesParsed),
  };
}
