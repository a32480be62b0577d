import type { Contexts } from "./contexts.js";
import { Heap } from "./heap.js";
import type { Instance } from "./instance.js";
import { closeLasso } from "./lasso.js";
import { type Activation, PathSearch, Phase, type Point } from "./path-search.js";
import type { Subformula } from "./plan.js";
import type { Component, Frame, Run, RunStep } from "./rsm.js";
import { frameOf, RunWriter } from "./run-writer.js";
import { makeExact } from "./strategies.js";
import { YES } from "./ternary.js";

/** Ends are told apart by this many of the outermost boxes on their stacks. */
const DISTINCT_BOXES = 3;

/** The stacks that begin with the same boxes, and what has been reached under them. */
class StackClass {
  readonly entered = new Set<Activation>();
  private readonly ended = new Map<Component, Set<number>>();
  private readonly deeper = new Map<number, StackClass>();

  constructor(private readonly depth: number) {}

  after(box: number): StackClass {
    if (this.depth === DISTINCT_BOXES) return this;
    const next = this.deeper.get(box) ?? new StackClass(this.depth + 1);
    this.deeper.set(box, next);
    return next;
  }

  /** Records an end, and says whether it is new. */
  addEnd({ activation, node }: Point): boolean {
    const { component } = activation.instance.layout;
    const nodes = this.ended.get(component) ?? new Set();
    this.ended.set(component, nodes);
    return nodes.size < nodes.add(node).size;
  }
}

/** A call that has not returned when the run ends, or the outermost activation. */
interface OpenCall {
  readonly activation: Activation;
  readonly stack: Frame | undefined;
  readonly stackClass: StackClass;
  readonly distance: number;
  readonly from?: { readonly call: OpenCall; readonly port: Point };
}

interface Ending {
  readonly call: OpenCall;
  readonly end: Point;
}

/** A finite run for each distinct end of the formula's existential spine, shortest first. The formula must hold. */
export function* finiteWitnesses(contexts: Contexts, root: Instance): Generator<RunStep[]> {
  const outermost = new PathSearch(contexts, false).explore(makeExact(contexts, root), contexts.plan.root, Phase.Show);
  for (const ending of endings(outermost)) yield stepsOf(ending, new RunWriter());
}

/** One run that shows the formula, which must hold, if any does: a shortest one, or a lasso. */
export function bestWitness(contexts: Contexts, root: Instance): Run | undefined {
  const search = new PathSearch(contexts, true);
  const formula = contexts.plan.root;
  makeExact(contexts, root);
  if (!search.hasPath(root, formula, root.entry) && !showsInOneState(root, formula)) return undefined;
  const [ending] = endings(search.explore(root, formula, Phase.Show));
  const writer = new RunWriter();
  const steps = stepsOf(ending, writer);
  return ending.end.phase === Phase.Show ? { steps } : closeLasso(contexts, search, writer, steps, ending.end);
}

/** Whether the initial state's labels and stack are reason enough for a subformula that holds there. */
function showsInOneState(root: Instance, subformula: Subformula): boolean {
  const shows = (operand: Subformula): boolean =>
    root.value(operand, root.entry) === YES && showsInOneState(root, operand);
  if (!subformula.contextual) return true;
  if (subformula.kind === "and") return subformula.operands.every(shows);
  if (subformula.kind === "or") return subformula.operands.some(shows);
  return (subformula.kind === "not" ? subformula.hold : subformula).scope === "caller";
}

function* endings(outermost: Activation): Generator<Ending> {
  const useful = leadingToEnds(outermost);
  const queue = new Heap<OpenCall | Ending>();
  queue.push({ activation: outermost, stack: undefined, stackClass: new StackClass(0), distance: 0 }, 0);
  for (let item = queue.pop(); item; item = queue.pop()) {
    if ("end" in item) {
      if (item.call.stackClass.addEnd(item.end)) yield item;
      continue;
    }
    const { activation, stackClass } = item;
    if (stackClass.entered.has(activation)) continue;
    stackClass.entered.add(activation);
    for (const end of activation.ends) queue.push({ call: item, end }, item.distance + end.distance);
    for (const { port, callee } of activation.calls) {
      if (!useful.has(callee)) continue;
      const stack = frameOf(activation.instance, port.node, item.stack);
      const distance = item.distance + port.distance;
      const from = { call: item, port };
      queue.push({ activation: callee, stack, stackClass: stackClass.after(stack.box), distance, from }, distance);
    }
  }
}

/** The activations in or beneath which a path ends. */
function leadingToEnds(outermost: Activation): Set<Activation> {
  const all = new Set([outermost]);
  for (const activation of all) for (const { callee } of activation.calls) all.add(callee);
  const useful = new Set([...all].filter((activation) => activation.ends.length > 0));
  for (const activation of useful) for (const port of activation.callers) useful.add(port.activation);
  return useful;
}

function stepsOf({ call, end }: Ending, writer: RunWriter): RunStep[] {
  const pieces = [writer.stepsTo(end, call.stack)];
  for (let { from } = call; from; from = from.call.from) pieces.push(writer.stepsTo(from.port, from.call.stack));
  return pieces.reverse().flat();
}
