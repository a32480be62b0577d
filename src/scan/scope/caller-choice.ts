import { type IndexEntry, lengthOf } from "../index/index-entry.js";
import type { User } from "./caller-graph.js";

/** The files that a function calls into, itself or through the other functions of its file. */
function filesCalledFrom({ definition, outline }: User): Set<string> {
  const files = new Set<string>();
  const reached = new Set([definition]);
  for (const { uses, calledFiles } of reached) {
    for (const file of calledFiles) files.add(file);
    const used = new Set(uses);
    for (const other of outline) if (used.has(other.symbol)) reached.add(other);
  }
  return files;
}

/** Checking a caller means parsing all else that it calls. This picks the callers that can be afforded. */
export class CallerChoice {
  /** The keys of the chosen functions, by file. */
  readonly chosen = new Map<string, Set<string>>();
  /** Files with a caller that was too dear. */
  readonly cutOff = new Set<string>();
  private readonly paidFor: Set<string>;

  constructor(
    private readonly entries: ReadonlyMap<string, IndexEntry>,
    parsedAnyway: readonly string[],
  ) {
    this.paidFor = new Set(parsedAnyway);
  }

  /** Adds callers, in order, whose callees' files fit in `budget` characters. Returns the files that gained one. */
  choose(callers: readonly User[], budget: number): string[] {
    const grown = new Set<string>();
    let left = budget;
    this.cutOff.clear();
    for (const { file } of callers) this.paidFor.add(file);
    for (const caller of callers) {
      const { file, definition } = caller;
      const keys = this.chosen.get(file) ?? new Set();
      if (definition.key === undefined || keys.has(definition.key)) continue;
      const unpaid =
        budget === Infinity ? [] : [...filesCalledFrom(caller)].filter((other) => !this.paidFor.has(other));
      const price = lengthOf(unpaid, this.entries);
      if (price > left) {
        this.cutOff.add(file);
        continue;
      }
      left -= price;
      for (const other of unpaid) this.paidFor.add(other);
      this.chosen.set(file, keys.add(definition.key));
      grown.add(file);
    }
    return [...grown].sort();
  }
}
