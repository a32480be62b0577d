import type { Tracked } from "../project/dependencies.js";
import { type Link, linksOf } from "./links.js";
import type { Procedure } from "./procedure.js";
import type { Program } from "./program.js";
import { Recursion } from "./recursion.js";

/**
 * How far a function's analysis looks. A call into another file, or round a cycle, costs 1 for a small function and 3
 * for a large one. A call within a file is free, but outside the checked file that of a large function costs 1, down to
 * the last 1. This bounds the files that a scan of one file opens, and it unrolls recursion, so
 * that a summary depends on nothing but the function and the reach left.
 */
export const FULL_REACH = 4;
const LARGE_CALL_COST = 3;
const THIN_INSTRUCTIONS = 24;

/** Summaries nested deeper than this are computed from the top, so that call depth never becomes stack depth. */
const MAX_NESTING = 60;

const UNKNOWN: readonly Reached[] = [];

export function farCallCost(instructions: number): number {
  return instructions <= THIN_INSTRUCTIONS ? 1 : LARGE_CALL_COST;
}

/** A function with the callees that are in its reach. Reaches that show the same callees share one, and its summaries. */
export class Reached {
  readonly alone: readonly Reached[] = [this];
  /** By the `slot` of their kind. */
  readonly summaries: unknown[];

  constructor(
    readonly procedure: Procedure,
    /** For each of the function's distinct links. Empty where the callee is unknown or out of reach. */
    readonly callees: readonly (readonly Reached[])[],
    /** Set only if the function calls a pointer that some path may know. */
    readonly reach: number | undefined,
    slots: number,
  ) {
    this.summaries = new Array(slots);
  }
}

/** Where one kind of summary is kept. */
class Slot<T extends Summary> {
  slot = -1;

  /** `isLasting` tells the summaries that are small and name no part of the function's code, so that they outlive it. */
  constructor(readonly isLasting?: (summary: T) => boolean) {}
}

/** A kind of summary of which a function has one. */
export class SummaryKind<T extends Summary> extends Slot<T> {
  constructor(
    readonly compute: (of: Reached) => T,
    isLasting?: (summary: T) => boolean,
  ) {
    super(isLasting);
  }
}

/** A kind of summary of which a function has one for each key. */
export class KeyedSummaryKind<T extends Summary> extends Slot<T> {}

type Summary = object | boolean;

/** Most summaries read nothing that their function's callers have not, and are kept bare to save memory. */
class WithSource<T> implements Tracked<T> {
  constructor(
    readonly value: T,
    readonly source: Tracked<T>["source"],
  ) {}
}

type Kept<T> = T | WithSource<T>;

function valueKept<T>(kept: Kept<T>): T {
  return kept instanceof WithSource ? kept.value : kept;
}

class TooDeep {
  constructor(readonly computeFirst: () => unknown) {}
}

/** Follows calls within a reach, and memoises what is found out about the functions on the way. */
export class Reach {
  readonly recursion: Recursion;
  private readonly kinds: Slot<never>[] = [];
  private nesting = 0;

  constructor(readonly program: Program) {
    this.recursion = new Recursion(program);
  }

  of(procedure: Procedure, reach: number = FULL_REACH): Reached {
    const { views } = procedure;
    if (!views[reach]) {
      if (this.nesting >= MAX_NESTING) throw new TooDeep(() => this.of(procedure, reach));
      views[reach] = this.nested(() => this.view(procedure, reach));
    }
    return this.program.dependencies.use(views[reach]);
  }

  /** What a call runs whose pointer is known to hold the function `name`. */
  chosen({ procedure, reach }: Reached, name: string): readonly Reached[] {
    return reach ? this.far(this.program.named(procedure, name), reach) : UNKNOWN;
  }

  summary<T extends Summary>(kind: SummaryKind<T>, of: Reached): T {
    const slot = this.slotOf(kind);
    if (of.summaries[slot] === undefined) {
      if (this.nesting >= MAX_NESTING) throw new TooDeep(() => this.summary(kind, of));
      of.summaries[slot] = this.computed(() => kind.compute(of));
    }
    return this.use(of.summaries[slot] as Kept<T>);
  }

  keyedSummary<T extends Summary>(kind: KeyedSummaryKind<T>, of: Reached, key: string, compute: () => T): T {
    const slot = this.slotOf(kind);
    of.summaries[slot] ??= new Map();
    const summaries = of.summaries[slot] as Map<string, Kept<T>>;
    let summary = summaries.get(key);
    if (summary === undefined) {
      if (this.nesting >= MAX_NESTING) throw new TooDeep(() => this.keyedSummary(kind, of, key, compute));
      summary = this.computed(compute);
      summaries.set(key, summary);
    }
    return this.use(summary);
  }

  /** Drops the summaries that need the function's code. */
  forget({ views }: Procedure): void {
    for (const view of views) {
      const summaries = view?.value.summaries ?? [];
      for (let slot = 0; slot < summaries.length; slot++) {
        const summary = summaries[slot];
        if (summary === undefined) continue;
        const { isLasting } = this.kinds[slot];
        if (isLasting && summary instanceof Map) {
          for (const [key, kept] of summary) if (!isLasting(valueKept(kept) as never)) summary.delete(key);
        } else if (!isLasting?.(valueKept(summary) as never)) summaries[slot] = undefined;
      }
    }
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

  private computed<T>(compute: () => T): Kept<T> {
    const { value, source } = this.nested(compute);
    return source ? new WithSource(value, source) : value;
  }

  private use<T>(kept: Kept<T>): T {
    return kept instanceof WithSource ? this.program.dependencies.use(kept) : kept;
  }

  private slotOf<T extends Summary>(kind: Slot<T>): number {
    if (kind.slot < 0) kind.slot = this.kinds.push(kind) - 1;
    return kind.slot;
  }

  private nested<T>(compute: () => T): Tracked<T> {
    this.nesting++;
    try {
      return this.program.dependencies.track(compute);
    } finally {
      this.nesting--;
    }
  }

  private view(procedure: Procedure, reach: number): Reached {
    const { distinct, callsChosenFunction } = linksOf(this.program, procedure);
    const callees = distinct.map((link) => this.follow(procedure, link, reach));
    const same = callsChosenFunction
      ? undefined
      : procedure.views.find((view) => view?.value.callees.every((known, at) => areSame(known, callees[at])));
    return same?.value ?? new Reached(procedure, callees, callsChosenFunction ? reach : undefined, this.kinds.length);
  }

  private follow(caller: Procedure, link: Link, reach: number): readonly Reached[] {
    const { local } = link;
    if (!local || local.some((callee) => this.recursion.inOneCycle(caller, callee))) {
      return reach === 0 ? UNKNOWN : this.far(link.targets(this.program, caller), reach);
    }
    if (reach === FULL_REACH || local.every(({ size }) => farCallCost(size) === 1)) return this.all(local, () => reach);
    return reach === 0 ? UNKNOWN : this.all(local, () => Math.max(1, reach - 1));
  }

  private far(callees: readonly Procedure[], reach: number): readonly Reached[] {
    const left = ({ size }: Procedure): number => reach - farCallCost(size);
    return callees.every((callee) => left(callee) >= 0) ? this.all(callees, left) : UNKNOWN;
  }

  private all(callees: readonly Procedure[], reachOf: (callee: Procedure) => number): readonly Reached[] {
    if (callees.length === 1) return this.of(callees[0], reachOf(callees[0])).alone;
    return callees.length === 0 ? UNKNOWN : callees.map((callee) => this.of(callee, reachOf(callee)));
  }
}

function areSame(a: readonly Reached[], b: readonly Reached[]): boolean {
  return a === b || (a.length === b.length && a.every((callee, at) => callee === b[at]));
}
