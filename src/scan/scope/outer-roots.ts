import type { RawFinding } from "../../rules/finding.js";
import type { Inventory } from "../discovery/discover.js";
import { type IndexEntry, lengthOf } from "../index/index-entry.js";
import type { Task } from "../workers/tasks.js";
import { CallerChoice } from "./caller-choice.js";
import { CallerSearch } from "./caller-search.js";
import { type Definition, plainSymbol } from "./outline.js";

/** With no more source than this outside the scope, the search has no budget. */
const SMALL_PROJECT = 2 ** 20;

/** Otherwise it reads this much, and a share of the scope's own size. */
const BUDGET = 128 * 2 ** 10;
const BUDGET_SHARE = 1 / 16;

/** How many times the budget the callers' own callees may take. */
const CALLEES_PER_CALLER = 2;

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
  const size = lengthOf(scope, entries);
  const budget = isSmall ? Infinity : BUDGET + BUDGET_SHARE * size;

  const own = (await scan.outline(scope, !isSmall && size <= SMALL_PROJECT)).flat();
  const choice = new CallerChoice(entries, [...scope, ...own.flatMap(({ calledFiles }) => calledFiles)]);
  const checkUsersOf = async (definitions: Definition[], distance: number, allowance: number): Promise<void> => {
    if (definitions.length === 0) return;
    await search.follow(definitions, distance, allowance);
    const grown = choice.choose(search.callers, CALLEES_PER_CALLER * allowance);
    await scan.check(grown.map((file) => ({ kind: "check", file, only: [...(choice.chosen.get(file) ?? [])].sort() })));
  };

  const exported = own.filter(({ local }) => !local);
  await checkUsersOf(exported, 1, budget);
  const files = new Set(scope);
  const others = scan.findingsSoFar().flatMap((half) => (half.pair && touches(half, files) ? [half.pair[1]] : []));
  await checkUsersOf(others.map(plainSymbol), 0, budget / 2);

  const cutOff = new Set([...search.cutOff, ...choice.cutOff]).size;
  if (cutOff > 0) {
    const count = cutOff === 1 ? "1 more file" : `${cutOff} more files`;
    warnings.push(`only the nearest callers were checked, and ${count} may hold some; a scan of the root checks all`);
  }
}
