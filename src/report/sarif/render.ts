import { gzipSync } from "node:zlib";
import type { Finding } from "../../rules/finding.js";
import type { Severity } from "../../rules/rule.js";
import type { ScanResult } from "../../scan/scan-types.js";
import { checkoutOf } from "../checkout.js";
import { printableJson } from "../json.js";
import type { ReportOptions } from "../report-options.js";
import { shortenedTrace } from "../trace.js";
import { sarifLog } from "./log.js";

/** Code scanning refuses a file past the first or the last, and shows no more steps than the second. */
const GITHUB_LIMITS = { results: 25_000, steps: 1_000, gzippedBytes: 10_000_000 };
/** Indentation would triple the size of a file that is too long for anyone to read. */
const MOST_RESULTS_INDENTED = 1_000;
const RANKS: Record<Severity, number> = { error: 0, warning: 1, note: 2 };

/** How many of each go into the file. */
interface Allowance {
  findings: number;
  traces: number;
  problems: number;
}

/** The most severe findings come first in the queue for a place and for a trace; those kept stay in their order. */
function trimmed(scan: ScanResult, allowance: Allowance, steps: number): { scan: ScanResult; cuts: string[] } {
  const ranked = scan.findings.toSorted((a, b) => RANKS[a.severity] - RANKS[b.severity]);
  const kept = new Set(ranked.slice(0, allowance.findings));
  const traced = new Set(ranked.slice(0, allowance.traces));
  const withTrace = (finding: Finding): Finding => ({
    ...finding,
    trace: traced.has(finding) ? shortenedTrace(finding.trace, steps) : [],
  });
  const losses: [count: number, what: string][] = [
    [ranked.length - kept.size, "findings left out, the least severe first"],
    [kept.size - traced.size, "traces left out, the least severe first"],
    [[...traced].filter((finding) => finding.trace.length > steps).length, `traces shortened to ${steps} steps`],
    [scan.problems.length - allowance.problems, "problems left out"],
  ];
  return {
    scan: {
      ...scan,
      findings: scan.findings.filter((finding) => kept.has(finding)).map(withTrace),
      problems: scan.problems.slice(0, allowance.problems),
    },
    cuts: losses
      .filter(([count]) => count > 0)
      .map(([count, what]) => `cut to fit GitHub's limits (--format json has everything): ${what}: ${count}`),
  };
}

/** Halves whichever is the most numerous, with traces before their findings. Undefined when nothing is left. */
function tightened({ findings, traces, problems }: Allowance): Allowance | undefined {
  if (problems > findings) return { findings, traces, problems: problems >> 1 };
  if (traces > 0) return { findings, traces: traces >> 1, problems };
  return findings > 0 ? { findings: findings >> 1, traces, problems } : undefined;
}

export function renderSarif(
  full: ScanResult,
  options: ReportOptions,
  limits: typeof GITHUB_LIMITS = GITHUB_LIMITS,
): string {
  const checkout = checkoutOf(options.root);
  const count = Math.min(full.findings.length, limits.results);
  let allowance: Allowance = { findings: count, traces: count, problems: full.problems.length };
  for (;;) {
    const { scan, cuts } = trimmed(full, allowance, limits.steps);
    const text = printableJson(sarifLog(scan, cuts, options.version, checkout), count > MOST_RESULTS_INDENTED ? 0 : 2);
    const fits = Buffer.byteLength(text) <= limits.gzippedBytes || gzipSync(text).length <= limits.gzippedBytes;
    const tighter = fits ? undefined : tightened(allowance);
    if (!tighter) {
      for (const cut of cuts) options.warn?.(`SARIF ${cut}`);
      return text;
    }
    allowance = tighter;
  }
}
