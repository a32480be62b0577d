import { parseInteger } from "../declarations/literals.js";
import { LIMITS } from "../limits.js";
import { type ConditionContext, evaluateDirective } from "./conditions.js";
import { type Assumptions, type DirectivePass, holds } from "./directive-pass.js";
import { type Macro, numberMacro } from "./macro.js";
import type { Name } from "./names.js";
import type { Part } from "./source-file.js";

/** Bounds on the search for values that give one condition the outcome that we want. */
const TRIALS_PER_CONDITION = 300;
const TRIALS_PER_FILE = 200_000;

type Choices = Map<Name, Macro | undefined>;

/**
 * Chooses a few sets of assumptions under which the `wanted` text, which `base` left out, is active. It varies only
 * what a build might: names that nothing defines, platform guesses, and definitions that depend on either.
 */
export function planConfigurations(base: DirectivePass, wanted: readonly Part[]): Assumptions[] {
  const planner = new Planner(base);
  const plans: Assumptions[] = [];
  // The largest go first, in case the configurations run out.
  let remaining = wanted.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  while (remaining.length > 0 && plans.length < LIMITS.furtherConfigurations) {
    const plan: Plan = { assumptions: new Map(), settled: new Set() };
    const left = remaining.filter((part) => !planner.extend(plan, part));
    if (left.length === remaining.length) break;
    plans.push(plan.assumptions);
    remaining = left;
  }
  return plans;
}

interface Plan {
  assumptions: Choices;
  /** Names that text already taken into the plan depends on. */
  settled: Set<Name>;
}

class Planner {
  private trials = 0;

  constructor(private readonly base: DirectivePass) {}

  /** Adds to the plan what makes `text` active, if that agrees with it. */
  extend(plan: Plan, text: Part): boolean {
    const goals: [Part, boolean][] = [];
    for (let branch = text.parent; branch; branch = branch.parent) {
      if (branch.test) goals.push([branch, true]);
      for (let before = branch.previousBranch; before; before = before.previousBranch) goals.push([before, false]);
    }
    this.trials += goals.length;
    if (this.trials > TRIALS_PER_FILE) return false;
    const choices: Choices = new Map();
    const consulted = new Set<Name>();
    for (const [directive, outcome] of goals.reverse()) {
      if (!this.achieve(directive, outcome, plan, choices, consulted)) return false;
    }
    // A later choice may have undone an earlier goal.
    if (!goals.every(([directive, outcome]) => holds(directive, this.context(directive, plan, choices)) === outcome)) {
      return false;
    }
    for (const [name, macro] of choices) plan.assumptions.set(name, macro);
    for (const name of consulted) plan.settled.add(name);
    return true;
  }

  private achieve(directive: Part, outcome: boolean, plan: Plan, choices: Choices, consulted: Set<Name>): boolean {
    const context = this.context(directive, plan, choices);
    const memo = directive.test === "expression" ? evaluateDirective(directive, context) : undefined;
    const names = memo?.consulted ?? (directive.name ? [directive.name] : []);
    for (const name of names) consulted.add(name);
    if (holds(directive, context) === outcome) return true;

    const free = names.filter((name) => !plan.settled.has(name) && this.mayVary(name, directive));
    const numbers = new Set([1n]);
    for (const { kind, text } of memo?.tokens ?? []) {
      const value = kind === "number" ? parseInteger(text)?.constant : undefined;
      if (value !== undefined && value > 1n) numbers.add(value).add(value + 1n);
    }
    const values = [...[...numbers].map((value) => numberMacro(value, directive.source.names)), undefined];
    const deadline = Math.min(this.trials + TRIALS_PER_CONDITION, TRIALS_PER_FILE);
    const change = (from: number, count: number): boolean => {
      if (count === 0) return holds(directive, context) === outcome;
      for (let index = from; index < free.length; index++) {
        const name = free[index];
        const before = choices.has(name) ? [choices.get(name)] : [];
        for (const value of values) {
          if (this.trials++ > deadline) break;
          choices.set(name, value);
          if (change(index + 1, count - 1)) return true;
        }
        if (before.length > 0) choices.set(name, before[0]);
        else choices.delete(name);
      }
      return false;
    };
    if (free.some((_, index) => change(0, index + 1))) return true;
    // Too many names to try in turn are most often features that are all needed.
    for (const name of free) if (!context.macroOf(name)) choices.set(name, values[0]);
    return holds(directive, context) === outcome;
  }

  private mayVary(name: Name, directive: Part): boolean {
    const standing = this.base.table.bindingAt(name, this.base.clockAt[directive.index])?.standing;
    return standing !== "final" && standing !== "certain";
  }

  private context(directive: Part, plan: Plan, choices: Choices): ConditionContext {
    const { base } = this;
    const clock = base.clockAt[directive.index];
    return {
      hasInclude: (header) => base.hasInclude(header, directive),
      macroOf: (name) => {
        if (choices.has(name)) return choices.get(name);
        return plan.assumptions.has(name) ? plan.assumptions.get(name) : base.table.bindingAt(name, clock)?.macro;
      },
    };
  }
}
