import type { RawFinding } from "../../rules/finding.js";
import type { Inventory } from "../discovery/discover.js";
import { type IndexEntry, lengthOf } from "../index/index-entry.js";
import type { Task } from "../workers/tasks.js";
import { CallerSearch } from "./caller-search.js";
import { type Definition, plainSymbol } from "./outline.js";

/** With no more source than this outside the scope, the search has no budget. */
const SMALL_PROJECT = 2 ** 20;

/** Otherwise it reads this much, and a share of the scope's own size. */
const BUDGET = 128 * 2 ** 10;
const BUDGET_SHARE = 1 / 16;

interface Scan {
  root: string;
  inventory: Inventory;
  entries: ReadonlyMap<string, IndexEntry>;
  outline(files: string[], withUses: boolean): Promise<Definition[][]>;
  check(tasks: Task<"check">[]): Promise<void>;
  findingsSoFar(): RawFinding[];
}

export function touches(finding: RawFinding, files: ReadonlySet<string>): boolean {
  return files.has(finding.file) || finding.trace.some((step) => files.has(step.file));
}

/** Checks the functions outside the scope that call into it, or may hold the other half of one of its pairs. */
export async function checkOuterRoots(scan: Scan): Promise<void> {
  const { root, inventory, entries } = scan;
  const { scope, outside, warnings } = inventory;
  const search = new CallerSearch(root, inventory, entries, (files) => scan.outline(files, true));
  const isSmall = lengthOf(outside, entries) <= SMALL_PROJECT;
  const budget = isSmall ? Infinity : BUDGET + BUDGET_SHARE * lengthOf(scope, entries);

  const checkedCounts = new Map<string, number>();
  const checkNewCallers = (): Promise<void> => {
    const grown = [...search.callers].filter(([file, keys]) => keys.size !== checkedCounts.get(file));
    for (const [file, keys] of grown) checkedCounts.set(file, keys.size);
    grown.sort(([a], [b]) => (a < b ? -1 : 1));
    return scan.check(grown.map(([file, keys]) => ({ kind: "check", file, only: [...keys].sort() })));
  };

  const exported = (await scan.outline(scope, false)).flat().filter(({ local }) => !local);
  await search.follow(exported, 1, budget);
  await checkNewCallers();

  const files = new Set(scope);
  const others = scan.findingsSoFar().flatMap((half) => (half.pair && touches(half, files) ? [half.pair[1]] : []));
  await search.follow(others.map(plainSymbol), 0, budget / 2);
  await checkNewCallers();

  if (search.cutOff.size > 0) {
    const count = search.cutOff.size === 1 ? "1 file" : `${search.cutOff.size} files`;
    warnings.push(`only the nearest callers were checked (${count} left out); scan the whole root to check them all`);
  }
}
