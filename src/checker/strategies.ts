import type { Contexts } from "./contexts.js";
import { type Instance, reachableFrom } from "./instance.js";
import type { Subformula } from "./plan.js";
import { ReasonSearch, type Round } from "./reasons.js";
import { refine } from "./refine.js";
import type { Strategy } from "./strategy.js";
import { UNKNOWN, YES } from "./ternary.js";

/** Each round may contextualize this many times the boxes of the last: few if few decide, yet never many rounds. */
const BUDGET_GROWTH = 4;

/** Contextualizes boxes until the formula is known in the outermost instance's initial node. */
export function decide(contexts: Contexts, root: Instance, strategy: Strategy): boolean {
  const { plan } = contexts;
  if (strategy === "lazy" && contexts.isWorthTryingAlone(root)) {
    contexts.refineAlone(root);
    const value = root.value(plan.root, root.entry);
    if (value !== UNKNOWN) return value === YES;
  }
  contexts.link(root);
  if (strategy === "eager") contextualizeBottomUp(contexts, root);
  alternate(contexts, root, 1, (budget) => {
    if (root.value(plan.root, root.entry) !== UNKNOWN) return undefined;
    if (strategy !== "lazy") return contextualizeAll(contexts, root, budget, plan.innerSlots, plan.contextual);
    const search = new ReasonSearch(contexts);
    search.askValue(root, plan.root, root.entry);
    return search.run(budget);
  });
  return root.value(plan.root, root.entry) === YES;
}

/** Makes every value known in an instance whose context is complete. */
export function makeExact(contexts: Contexts, instance: Instance): Instance {
  if (instance.exact) return instance;
  instance.evaluatesAll = true;
  if (instance.links.length < instance.layout.calls.length) contexts.link(instance);
  else refine([instance], contexts.plan.contextual, false);
  alternate(contexts, instance, Number.POSITIVE_INFINITY, (budget) => {
    const search = new ReasonSearch(contexts);
    return search.askEverything(instance) ? search.run(budget) : undefined;
  });
  instance.exact = true;
  return instance;
}

/** The exact instance for a call from an exact one. It does not depend on the strategy or on earlier checks. */
export function exactCallee(contexts: Contexts, caller: Instance, call: number): Instance {
  if (!caller.links[call].exact) contexts.contextualize(caller, call, contexts.plan.slots);
  return makeExact(contexts, caller.links[call]);
}

/** Alternates between contextualizing and refining until `expand` has no question left. */
function alternate(
  contexts: Contexts,
  root: Instance,
  firstBudget: number,
  expand: (budget: number) => Round | undefined,
): void {
  let idleRounds = 0;
  for (let budget = firstBudget; ; budget *= BUDGET_GROWTH) {
    const round = expand(budget);
    if (!round) return;
    // A round is idle when values lag behind those of a shared callee. With all of them up to date, none can be.
    idleRounds = round.contextualized > 0 ? 0 : idleRounds + 1;
    if (idleRounds > 2) throw new Error("the checker found no box to contextualize for an unknown value");
    if (idleRounds === 2) refine(inexact(reachableFrom(root)), contexts.plan.contextual, false);
    else refine(inexact(round.visited), round.concerned, false);
  }
}

function inexact(instances: readonly Instance[]): Instance[] {
  return instances.filter((instance) => !instance.exact);
}

/** The eager strategy: each subformula is computed in every reachable context before the next is looked at. */
function contextualizeBottomUp(contexts: Contexts, root: Instance): void {
  let instances = reachableFrom(root);
  for (const instance of instances) instance.evaluatesAll = true;
  for (const subformula of contexts.plan.contextual) {
    const only = [subformula];
    refine(inexact(instances), only, false);
    if (subformula.slot >= 0)
      instances = contextualizeAll(contexts, root, Number.POSITIVE_INFINITY, only, only).visited;
  }
}

/** Contextualizes, from the outermost instance down, every box whose caller knows more than its callee. */
function contextualizeAll(
  contexts: Contexts,
  root: Instance,
  budget: number,
  slots: readonly Subformula[],
  refined: readonly Subformula[],
): Round {
  const visited = new Set([root]);
  let contextualized = 0;
  for (const instance of visited) {
    for (let call = 0; call < instance.links.length && contextualized < budget; call++) {
      if (contexts.contextualize(instance, call, slots, refined)) contextualized++;
      visited.add(instance.links[call]);
    }
  }
  return { contextualized, visited: [...visited], concerned: refined };
}
