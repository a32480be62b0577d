import { parentOf } from "../../project/paths.js";
import type { Inventory } from "../discovery/discover.js";
import { type IndexEntry, lengthOf } from "../index/index-entry.js";
import { CallerGraph, type User } from "./caller-graph.js";
import { Mentions } from "./mentions.js";
import type { Definition } from "./outline.js";

/** Finds functions outside the scope that lead to given definitions, and reads no more source than it is allowed. */
export class CallerSearch {
  /** Files that may hold such functions, and did not fit in the budget. */
  readonly cutOff = new Set<string>();
  private readonly graph = new CallerGraph();
  private readonly mentions: Mentions;
  private readonly unread: Set<string>;
  private readonly scopeDirectories = new Set([""]);

  constructor(
    root: string,
    { scope, outside }: Inventory,
    private readonly entries: ReadonlyMap<string, IndexEntry>,
    private readonly outline: (files: string[]) => Promise<Definition[][]>,
  ) {
    this.mentions = new Mentions(root, entries);
    // A header that only declares things calls nothing.
    this.unread = new Set(outside.filter((file) => !file.endsWith(".h") || entries.get(file)?.keys.length));
    for (const file of scope) {
      for (let above = parentOf(file); above !== ""; above = parentOf(above)) this.scopeDirectories.add(above);
    }
  }

  get callers(): User[] {
    return this.graph.callers;
  }

  /** Takes direct callers before their callers, and near files before far ones, up to `budget` characters. */
  async follow(definitions: readonly Definition[], distanceOfUsers: number, budget: number): Promise<void> {
    for (const definition of definitions) this.graph.want(definition, distanceOfUsers);
    let left = budget;
    let isSpent = false;
    for (let sought = this.graph.takeUnsought(); sought.length > 0; sought = this.graph.takeUnsought()) {
      const taken: string[] = [];
      const { likely, possible } = this.candidates(sought);
      const allFit = lengthOf([...likely, ...possible], this.entries) <= left;
      for (const file of allFit ? [...likely, ...possible] : likely) {
        const length = lengthOf([file], this.entries);
        if (length > left) {
          this.cutOff.add(file);
          isSpent ||= length < budget / 4;
          continue;
        }
        left -= length;
        taken.push(file);
        this.unread.delete(file);
        this.cutOff.delete(file);
      }
      if (!allFit) for (const file of possible) this.cutOff.add(file);
      const outlines = await this.outline(taken);
      for (const [index, file] of taken.entries()) this.graph.addFile(file, outlines[index]);
      if (isSpent) break;
    }
  }

  /** A file that has a Java method's name but not its class's is only a possible caller, as most names are common. */
  private candidates(sought: readonly Definition[]): { likely: string[]; possible: string[] } {
    const methods = sought.filter(({ owners }) => owners.length > 0);
    const likely = this.mentions.throughMacros(
      sought.filter(({ owners }) => owners.length === 0).map(({ name }) => name),
    );
    const possible = new Set<string>();
    const mentioning = this.mentions.of(methods.flatMap(({ name, owners }) => [name, ...owners]));
    const sets = new Map([...mentioning].map(([word, files]) => [word, new Set(files)]));
    for (const { name, owners } of methods) {
      for (const file of mentioning.get(name) ?? []) {
        (owners.some((owner) => sets.get(owner)?.has(file)) ? likely : possible).add(file);
      }
    }
    return {
      likely: this.nearestFirst([...likely]),
      possible: this.nearestFirst([...possible].filter((file) => !likely.has(file))),
    };
  }

  private nearestFirst(files: string[]): string[] {
    return files
      .filter((file) => this.unread.has(file))
      .map((file) => {
        let shared = parentOf(file);
        while (!this.scopeDirectories.has(shared)) shared = parentOf(shared);
        return { file, sharedDepth: shared === "" ? 0 : shared.split("/").length, depth: file.split("/").length };
      })
      .sort((a, b) => b.sharedDepth - a.sharedDepth || a.depth - b.depth || (a.file < b.file ? -1 : 1))
      .map(({ file }) => file);
  }
}
