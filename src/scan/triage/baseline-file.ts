import { existsSync, statSync } from "node:fs";
import { checkWritable, writeOutputFile } from "../../project/output-file.js";
import { UserError } from "../../project/user-error.js";
import { readTextFile } from "../../project/yaml-file.js";
import { reRooted, rootOfBaseline } from "./baseline-root.js";
import type { KnownFinding } from "./fingerprint.js";

export interface Baseline {
  file: string;
  /** What the paths of `entries` start from: the scan's root. */
  root: string;
  /** What the paths in the file start from. */
  top: string;
  entries: KnownFinding[];
}

const VERSION = 1;
/** In the order in which they are written and sorted. */
const FIELDS = ["file", "function", "rule", "message", "fingerprint", "context"] as const;

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

function parseJson(file: string, text: string): unknown {
  const conflict = text.search(/^<{7}/m);
  if (conflict >= 0)
    throw new UserError(`${file}:${lineAt(text, conflict)}: the baseline has an unresolved merge conflict`);
  try {
    // Deleting the last entry by hand leaves a comma behind.
    return JSON.parse(text.replace(/,(\s*\]\s*\}\s*)$/, "$1"));
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message);
    const place = position ? `${file}:${lineAt(text, Number(position[1]))}` : file;
    throw new UserError(
      `${place}: not a varan baseline: ${text.trim() ? "it is not valid JSON" : "the file is empty"}`,
    );
  }
}

function readEntries(file: string): KnownFinding[] {
  if (!existsSync(file)) throw new UserError(`the baseline ${file} does not exist; create it with --write-baseline`);
  const { version, baseline } = (parseJson(file, readTextFile(file)) ?? {}) as Record<string, unknown>;
  if (typeof version === "number" && version > VERSION) {
    throw new UserError(`${file}: baseline version ${version} needs a newer varan; this one reads version ${VERSION}`);
  }
  if (version !== VERSION || !Array.isArray(baseline)) {
    throw new UserError(`${file}: not a varan baseline, which is a file that --write-baseline has written`);
  }
  return baseline.map((entry, index) => {
    const missing = FIELDS.find((field) => typeof entry?.[field] !== "string");
    if (missing) throw new UserError(`${file}: entry ${index + 1} of the baseline has no '${missing}'`);
    return entry;
  });
}

export function readBaseline(file: string, root: string): Baseline {
  const entries = readEntries(file);
  const top = rootOfBaseline(entries, root);
  return { file, root, top, entries: reRooted(entries, top, root) };
}

/** A baseline that is about to be written. A file that holds something else is refused, not replaced. */
export function readBaselineToReplace(file: string, root: string): Baseline {
  checkWritable(file);
  if (!statSync(file, { throwIfNoEntry: false })?.size) return { file, root, top: root, entries: [] };
  try {
    return readBaseline(file, root);
  } catch (error) {
    if (error instanceof UserError) error.message += ". Delete it to write a new baseline in its place";
    throw error;
  }
}

function compareEntries(a: KnownFinding, b: KnownFinding): number {
  const field = FIELDS.find((name) => a[name] !== b[name]);
  if (!field) return 0;
  return a[field] < b[field] ? -1 : 1;
}

/** One entry a line and no line numbers, so that a diff shows just the findings that came and went. */
export function writeBaseline({ file, root, top }: Baseline, findings: KnownFinding[]): void {
  const entries = reRooted(findings, root, top)
    .toSorted(compareEntries)
    .map((entry) => `\n    ${JSON.stringify(entry, [...FIELDS])}`);
  writeOutputFile(file, `{\n  "version": ${VERSION},\n  "baseline": [${entries.join(",")}\n  ]\n}\n`);
}
