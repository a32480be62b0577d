import type { Call } from "../ir/ir.js";
import type { Tracked } from "../project/dependencies.js";
import type { Procedure } from "./procedure.js";
import type { Program } from "./program.js";
import { Recursion } from "./recursion.js";

/**
 * How far a function's analysis looks. A call into another file, or round a cycle, costs 1 for a small function and 3
 * for a large one. A call within a file is free, but needs some reach left if the callee is large. This bounds the
 * files that a scan of one file opens, and it unrolls recursion, so that a summary depends on nothing but the function
 * and the reach left.
 */
export const FULL_REACH = 4;
const THIN_INSTRUCTIONS = 24;
/** Summaries nested deeper than this are computed from the top, so that call depth never becomes stack depth. */
const MAX_NESTING = 60;

export function farCallCost(instructions: number): number {
  return instructions <= THIN_INSTRUCTIONS ? 1 : 3;
}

/** A function, with the reach that is left for its own calls. */
export interface Reached {
  readonly procedure: Procedure;
  readonly reach: number;
}

interface Summary<T> {
  tracked: Tracked<T>;
  reach: number;
  /** The reach that it used; Infinity when it would have used more than it had. */
  used: number;
  /** The same summary for another reach. */
  other: Summary<T> | undefined;
}

/** The summaries of one kind. Most kinds have one for each function and reach, and so need no key. */
export class SummaryTable<T> {
  readonly unkeyed = new Map<Procedure, Summary<T>>();
  readonly keyed = new Map<Procedure, Map<string, Summary<T>>>();

  /** `isLasting` tells the summaries that are small and name no part of the function's code, so that they outlive it. */
  constructor(readonly isLasting?: (summary: T) => boolean) {}

  forget(procedure: Procedure): void {
    this.keyed.delete(procedure);
    for (let summary = this.unkeyed.get(procedure); summary; summary = summary.other) {
      if (!this.isLasting?.(summary.tracked.value)) this.unkeyed.delete(procedure);
    }
  }
}

class TooDeep {
  constructor(readonly computeFirst: () => unknown) {}
}

/** Follows calls within a reach, and memoises summaries by the reach that they needed. */
export class Reach {
  readonly recursion: Recursion;
  private readonly tables = new Set<Pick<SummaryTable<unknown>, "forget">>();
  private lowest = 0;
  private nesting = 0;

  constructor(readonly program: Program) {
    this.recursion = new Recursion(program);
  }

  /** The functions that a call may run; none when they are unknown or out of reach. */
  callees(from: Reached, call: Call): Reached[] {
    const { procedure: caller, reach } = from;
    const local = this.program.localTargets(caller, call);
    if (local && !local.some((callee) => this.recursion.inOneCycle(caller, callee))) {
      const isLarge = local.some(({ size }) => farCallCost(size) > 1);
      return isLarge && !this.has(reach, 1) ? [] : local.map((procedure) => ({ procedure, reach }));
    }
    return this.farCallees(from, () => local ?? this.program.targets(caller, call));
  }

  farCallees({ reach }: Reached, find: () => readonly Procedure[]): Reached[] {
    if (!this.has(reach, 1)) return [];
    const callees = find().map((procedure) => ({ procedure, reach: reach - farCallCost(procedure.size) }));
    return callees.every((callee) => this.has(reach, reach - callee.reach)) ? callees : [];
  }

  summary<T>(table: SummaryTable<T>, of: Reached, key: string, compute: () => T): T {
    const { procedure, reach } = of;
    const first = key === "" ? table.unkeyed.get(procedure) : table.keyed.get(procedure)?.get(key);
    let summary = first;
    while (summary && summary.reach !== reach && summary.used > reach) summary = summary.other;

    if (!summary) {
      if (this.nesting >= MAX_NESTING) throw new TooDeep(() => this.summary(table, of, key, compute));
      summary = this.measure(reach, compute, first);
      this.tables.add(table);
      if (key === "") table.unkeyed.set(procedure, summary);
      else table.keyed.set(procedure, (table.keyed.get(procedure) ?? new Map()).set(key, summary));
    }
    this.lowest = Math.min(this.lowest, of.reach - summary.used);
    return this.program.dependencies.use(summary.tracked);
  }

  forget(procedure: Procedure): void {
    for (const table of this.tables) table.forget(procedure);
  }

  /** Runs an outermost computation, which is started again after each summary that lay too deep for it. */
  run<T>(compute: () => T): T {
    const waiting: (() => unknown)[] = [];
    for (;;) {
      try {
        if (waiting.length === 0) return compute();
        waiting[waiting.length - 1]();
        waiting.pop();
      } catch (error) {
        if (!(error instanceof TooDeep)) throw error;
        waiting.push(error.computeFirst);
      }
    }
  }

  /** Notes that the running summary would come out otherwise on the other side of this limit. */
  private has(reach: number, needed: number): boolean {
    this.lowest = reach < needed ? -Infinity : Math.min(this.lowest, reach - needed);
    return reach >= needed;
  }

  private measure<T>(reach: number, compute: () => T, other: Summary<T> | undefined): Summary<T> {
    const outer = this.lowest;
    this.lowest = reach;
    this.nesting++;
    try {
      const tracked = this.program.dependencies.track(compute);
      return { tracked, reach, used: reach - this.lowest, other };
    } finally {
      this.nesting--;
      this.lowest = outer;
    }
  }
}
