import { atomsOf, type Formula, not } from "../logic/formula.js";
import { Checker } from "./checker.js";
import { boxName, type Rsm, type RunStep } from "./rsm.js";
import type { Strategy } from "./strategy.js";

/** A step lists no more calls than this, or a deep run would be quadratic in size. */
const MAX_STACK = 32;

export interface WitnessStep {
  readonly component: string;
  readonly node: string;
  /** Those of the node's labels that the formula mentions. */
  readonly labels: string[];
  /** The number of calls in progress. */
  readonly depth: number;
  /** The innermost 32 of them, outermost first, each as the calling component and its box. */
  readonly stack: { readonly component: string; readonly box: string }[];
  /** On an exit: the call was too long to show, so the step before this one is its entry. */
  readonly abridged?: boolean;
}

export interface Witness {
  readonly steps: WitnessStep[];
  /** For an infinite run: the last step is this step's node again, and the steps after this one repeat for ever. */
  readonly loopStart?: number;
}

export interface Verdict {
  readonly holds: boolean;
  /** How many contexts were built to decide the formula. */
  readonly contexts: number;
  readonly milliseconds: number;
  /** If asked for: a run that shows why the formula holds, or why it fails, where one run can. */
  readonly witness?: Witness;
}

/** Checks one formula in a machine's initial node. */
export function check(rsm: Rsm, formula: Formula, options: { strategy?: Strategy; witness?: boolean } = {}): Verdict {
  const start = performance.now();
  const checker = new Checker(formula, options.strategy);
  const holds = checker.holds(rsm);
  const verdict = { holds, contexts: checker.contexts, milliseconds: Number((performance.now() - start).toFixed(3)) };
  const run = options.witness && (holds ? checker : new Checker(not(formula))).explain(rsm);
  return run ? { ...verdict, witness: { ...run, steps: inWords(run.steps, formula) } } : verdict;
}

function inWords(steps: readonly RunStep[], formula: Formula): WitnessStep[] {
  const mentioned = new Set(atomsOf(formula).map(({ name }) => name));
  const outermost: Pick<WitnessStep, "depth" | "stack"> = { depth: 0, stack: [] };
  // A run enters calls one by one, so a frame's caller has been described before it.
  const described = new Map([[steps[0].stack, outermost]]);
  return steps.map(({ component, node, stack: frame, abridged }) => {
    if (frame && !described.has(frame)) {
      const { depth, stack } = described.get(frame.caller) ?? outermost;
      const call = { component: frame.component.name, box: boxName(frame.component, frame.box) };
      described.set(frame, { depth: depth + 1, stack: [...stack.slice(1 - MAX_STACK), call] });
    }
    return {
      component: component.name,
      node: component.nodeName(node),
      labels: component.labelsOf(node).filter((label) => mentioned.has(label)),
      ...(described.get(frame) ?? outermost),
      ...(abridged && { abridged }),
    };
  });
}
