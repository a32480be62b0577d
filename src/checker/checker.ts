import type { Formula } from "../logic/formula.js";
import { Contexts } from "./contexts.js";
import type { Instance } from "./instance.js";
import { Plan } from "./plan.js";
import type { Rsm, Run, RunStep } from "./rsm.js";
import { decide } from "./strategies.js";
import type { Strategy } from "./strategy.js";
import { bestWitness, finiteWitnesses } from "./witnesses.js";

/**
 * Checks one formula on any number of machines. What it learns about a component serves every machine that shares
 * the component, and changes neither results nor witnesses.
 */
export class Checker {
  private readonly known: Contexts;
  /** The outermost instance of the last check, for the witnesses that tend to be asked for next. */
  private last: { readonly root: Instance; readonly holds: boolean } | undefined;

  constructor(
    formula: Formula,
    private readonly strategy: Strategy = "lazy",
  ) {
    this.known = new Contexts(new Plan(formula));
  }

  /** The number of contexts built so far. */
  get contexts(): number {
    return this.known.built;
  }

  /** Whether the formula holds in the initial node. */
  holds(rsm: Rsm): boolean {
    return this.check(rsm).holds;
  }

  /**
   * If the formula holds: a finite run for each distinct end, shortest first. A run follows EX and EU, every true
   * disjunct, and the last conjunct that has a path; it stops at the first state that meets a goal and goes on with
   * the goal's own witness. Ends differ in their component, their node or the outermost three boxes of their stack.
   */
  witnesses(rsm: Rsm): Iterable<RunStep[]> {
    const { root, holds } = this.check(rsm);
    return holds ? finiteWitnesses(this.known, root) : [];
  }

  /** One run that shows the formula, with a loop if it follows an EG. There is none for a false or universal formula. */
  explain(rsm: Rsm): Run | undefined {
    const { root, holds } = this.check(rsm);
    return holds ? bestWitness(this.known, root) : undefined;
  }

  private check(rsm: Rsm): { root: Instance; holds: boolean } {
    if (this.last?.root.layout.component !== rsm.component || this.last.root.entry !== rsm.node) {
      const root = this.known.outermost(rsm);
      this.last = { root, holds: decide(this.known, root, this.strategy) };
    }
    return this.last;
  }
}
