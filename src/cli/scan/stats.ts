import { grouped } from "../../report/counted.js";
import { terminalText } from "../../report/terminal-text.js";
import type { ScanOutcome } from "../../scan/scan.js";
import { duration } from "./duration.js";

type Row = [label: string, value: string];

const SLOWEST_SHOWN = 10;

function section(title: string, rows: Row[]): string[] {
  if (rows.length === 0) return [];
  const width = Math.max(...rows.map(([, value]) => value.length));
  return ["", title, ...rows.map(([label, value]) => `  ${value.padStart(width)}  ${terminalText(label)}`)];
}

function times(entries: [label: string, milliseconds: number][]): Row[] {
  return entries.map(([label, milliseconds]) => [label, duration(milliseconds)]);
}

function slowestFirst(entries: [string, number][]): [string, number][] {
  return entries.toSorted((a, b) => b[1] - a[1]);
}

/** What `--stats` shows. */
export function describeEffort({ effort, stats }: ScanOutcome): string {
  const functions = effort.slowestFunctions.map(({ name, file, line, milliseconds }): [string, number] => [
    `${name} (${file}:${line})`,
    milliseconds,
  ]);
  return [
    ...section("Time by phase", times(Object.entries(effort.millisecondsByPhase))),
    ...section("Time by rule, over all threads", times(slowestFirst(Object.entries(effort.millisecondsByRule)))),
    ...section("Slowest functions", times(slowestFirst(functions).slice(0, SLOWEST_SHOWN))),
    ...section("Work", [
      ["files parsed", grouped(effort.filesParsed)],
      ["files from the cache", grouped(effort.filesFromCache)],
      ["contexts built", grouped(effort.contexts)],
      ["calls checked", grouped(effort.calls)],
      ["of them with a known target or a library model", grouped(effort.resolvedCalls)],
      ["lines that no scanned preprocessor configuration reaches", grouped(stats.inactiveLines)],
      ["MB of memory at the peak", grouped(process.resourceUsage().maxRSS / 1024)],
    ]),
  ].join("\n");
}
