import type { Contexts } from "./contexts.js";
import type { Instance } from "./instance.js";
import { CALL_PORT, EXIT } from "./layout.js";
import { type PathSearch, Phase, type Point } from "./path-search.js";
import type { Run, RunStep } from "./rsm.js";
import { frameOf, type RunWriter, stepAt } from "./run-writer.js";
import { exactCallee } from "./strategies.js";
import { YES } from "./ternary.js";

/**
 * Continues a run from a state where an `always` diverges, until a node comes round again in the same instance.
 * No frame that was there the first time has returned by then, so the steps between can repeat for ever.
 */
export function closeLasso(
  contexts: Contexts,
  search: PathSearch,
  writer: RunWriter,
  steps: RunStep[],
  start: Point,
): Run {
  let { subformula } = start;
  let { instance } = start.activation;
  let { node } = start;
  let { stack } = steps[steps.length - 1];
  // At a return port, the last step is the callee's exit.
  if (start.exit) stack = stack?.caller;
  if (instance.layout.roles[node] === EXIT) {
    return { steps: [...steps, stepAt(instance, node, stack)], loopStart: steps.length - 1 };
  }
  const seen = new Map<Instance, Map<number, number>>();
  if (!start.exit) steps.pop();
  for (;;) {
    const { layout } = instance;
    if (layout.roles[node] === CALL_PORT) {
      const call = layout.indexes[node];
      const callee = exactCallee(contexts, instance, call);
      const frame = frameOf(instance, node, stack);
      if (callee.within(subformula.passage) === YES) {
        [instance, node, stack, subformula] = [callee, callee.entry, frame, subformula.passage];
        continue;
      }
      const portAfter = (exit: Point): number => layout.calls[call].returnPorts[callee.layout.indexes[exit.node]];
      const { returns } = search.explore(callee, subformula.passage, Phase.Cross);
      const [exit] = returns.filter(
        (way) => portAfter(way) >= 0 && instance.diverges(subformula, portAfter(way)) === YES,
      );
      for (const step of writer.stepsAcross(exit, frame)) steps.push(step);
      node = portAfter(exit);
    }
    // A loop may consist of calls alone, so a return port counts too, as the step of the callee's exit.
    const stepOf = seen.get(instance) ?? new Map<number, number>();
    seen.set(instance, stepOf);
    if (!layout.isPort(node)) steps.push(stepAt(instance, node, stack));
    const loopStart = stepOf.get(node);
    if (loopStart !== undefined) return { steps, loopStart };
    stepOf.set(node, steps.length - 1);
    const onwards: number[] = [];
    for (let edge = layout.edgeStarts[node]; edge < layout.edgeStarts[node + 1]; edge++) {
      if (instance.diverges(subformula, layout.edgeTargets[edge]) === YES) onwards.push(layout.edgeTargets[edge]);
    }
    node = onwards.find((target) => stepOf.has(target)) ?? onwards[0];
  }
}
