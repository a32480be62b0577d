import type { Layout } from "./layout.js";
import type { Subformula } from "./plan.js";
import { NO, UNKNOWN, YES } from "./ternary.js";

/** A call of an instance: the caller, and the index in its layout's `calls`. */
export interface CallSite {
  readonly caller: Instance;
  readonly call: number;
}

/**
 * A component, entered at one node, under a context: what is known of the world beyond its frame.
 * It shares the component's graph and holds only values, which are true of every call that fits the context.
 */
export class Instance {
  /** For each call, the instance that stands for it. Contextualizing a box replaces it by one that knows more. */
  links: Instance[] = [];
  /** Whether the subformulas that are not `inner` are evaluated too. */
  evaluatesAll: boolean;
  /** Set once its context is complete and every value known. */
  exact = false;
  /** While it is being refined: its calls from the instances that are refined with it. */
  callSites: CallSite[] | undefined = undefined;
  /** While it is being refined: the number of its first node among all nodes that are refined with it. */
  firstNode = 0;

  /**
   * @param context For each slot and exit, the subformula's value as far as it depends on what follows the return.
   *   The outermost instance has none.
   * @param table A row of values for each of the plan's rows, each with one more cell for `within`.
   */
  constructor(
    readonly layout: Layout,
    readonly entry: number,
    readonly context: readonly number[] | undefined,
    readonly table: Uint8Array,
  ) {
    this.evaluatesAll = context === undefined;
  }

  rowStart(row: number): number {
    return row * (this.layout.nodeCount + 1);
  }

  fillRow(row: number, value: number): void {
    this.table.fill(value, this.rowStart(row), this.rowStart(row) + this.layout.nodeCount);
  }

  value(subformula: Subformula, node: number): number {
    return this.table[this.rowStart(subformula.row) + node];
  }

  /** Whether an `always` holds on a path from the node that never returns. */
  diverges(subformula: Subformula, node: number): number {
    return this.table[this.rowStart(subformula.divergeRow) + node];
  }

  withinCell(subformula: Subformula): number {
    return this.rowStart(subformula.row) + this.layout.nodeCount;
  }

  /** Half of a summary: whether a path from the entry fulfils an `until` or `always` without returning. */
  within(subformula: Subformula): number {
    return this.table[this.withinCell(subformula)];
  }

  /** The other half: whether a path leads from the entry through this exit node while the subformula's `hold` holds. */
  through(subformula: Subformula, exit: number): number {
    const { reachRow, hold } = subformula.passage;
    return this.table[this.rowStart(reachRow) + exit] & this.value(hold, exit);
  }

  /** Whether more context could not change what the summary tells a caller. */
  hasSummary(subformula: Subformula): boolean {
    const within = this.within(subformula);
    if (within !== NO) return within === YES;
    const { exits } = this.layout;
    for (let index = 0; index < exits.length; index++)
      if (this.through(subformula, exits[index]) === UNKNOWN) return false;
    return true;
  }

  /** Whether the subformula's paths stay in an exit for ever rather than return. */
  staysInExits(subformula: Subformula): boolean {
    return !this.context || subformula.scope !== "global";
  }

  /** How many cells a slot has in the context: one for each exit, or a single one for the caller. */
  cellCount(subformula: Subformula): number {
    return subformula.scope === "caller" ? 1 : this.layout.exits.length;
  }

  contextCell(subformula: Subformula, exitIndex: number): number {
    return subformula.slot * slotWidth(this.layout) + exitIndex;
  }

  /** What the context says. Beyond the outermost frame there is nothing, which ends a `@caller` path. */
  beyond(subformula: Subformula, exitIndex: number): number {
    if (this.context) return this.context[this.contextCell(subformula, exitIndex)];
    return subformula.kind === "always" ? YES : NO;
  }

  /** What this instance can put in that cell of a callee's context. */
  offer(call: number, subformula: Subformula, exitIndex: number): number {
    if (subformula.scope === "caller") {
      if (!this.context) return this.beyond(subformula, 0);
      return this.value(subformula.kind === "next" ? subformula.hold : subformula, this.entry);
    }
    const port = this.layout.calls[call].returnPorts[exitIndex];
    return port < 0 ? NO : this.value(subformula, port);
  }
}

export function slotWidth(layout: Layout): number {
  return Math.max(1, layout.exits.length);
}

/** The instances that calls lead to from this one, itself included. */
export function reachableFrom(root: Instance): Instance[] {
  const found = new Set([root]);
  for (const instance of found) for (const link of instance.links) found.add(link);
  return [...found];
}
