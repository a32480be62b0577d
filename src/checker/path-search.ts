import type { Contexts } from "./contexts.js";
import { Heap } from "./heap.js";
import type { Instance } from "./instance.js";
import { CALL_PORT, EXIT, RETURN_PORT } from "./layout.js";
import type { Subformula } from "./plan.js";
import { exactCallee } from "./strategies.js";
import { YES } from "./ternary.js";

/** What a path is doing in a state. */
export enum Phase {
  /** The subformula holds here, and it is yet to be chosen how to show that. */
  Show,
  /** It follows the temporal subformula's own path. */
  Follow,
  /** It follows a `@frame` path inside a call that the frame made, and so may return. */
  FollowInCall,
  /** It only looks for the way out of a call, while the subformula's `hold` holds. */
  Cross,
}
const PHASE_COUNT = 4;

/** The paths through one instance that start at its entry with one task. */
export class Activation {
  readonly points = new Map<number, Point>();
  /** Where a path has shown all that it has to. */
  readonly ends: Point[] = [];
  readonly returns: Point[] = [];
  /** The call ports that lead here. */
  readonly callers: Point[] = [];
  readonly calls: { readonly port: Point; readonly callee: Activation }[] = [];

  constructor(
    readonly instance: Instance,
    readonly subformula: Subformula,
  ) {}
}

/** A node with a task, and the shortest way there from the activation's entry. */
export interface Point {
  readonly activation: Activation;
  readonly node: number;
  readonly subformula: Subformula;
  readonly phase: Phase;
  /** The number of transitions. */
  readonly distance: number;
  /** False if only the task changed since the previous point. */
  readonly moved: boolean;
  /** For a return port, this is the call port. */
  readonly previous?: Point;
  /** For a return port, the callee's exit. */
  readonly exit?: Point;
}

/** Finds the shortest paths along a formula's existential spine, each callee's only once for each task. */
export class PathSearch {
  private readonly activations = new Map<Instance, Map<number, Activation>>();
  private readonly queue = new Heap<Point>();

  /** With `infinite`, an `always` is followed up to where its path can start to repeat. */
  constructor(
    private readonly contexts: Contexts,
    private readonly infinite: boolean,
  ) {}

  /** Finds all paths from the entry of an exact instance. */
  explore(instance: Instance, subformula: Subformula, phase: Phase): Activation {
    const activation = this.activate(instance, subformula, phase);
    for (let point = this.queue.pop(); point; point = this.queue.pop()) {
      const { points } = point.activation;
      const key = keyOf(point.activation, point.node, point.subformula, point.phase);
      if (points.has(key)) continue;
      points.set(key, point);
      this.advance(point);
    }
    return activation;
  }

  /** Whether a subformula that holds in the node has a path to show for it. */
  hasPath(instance: Instance, subformula: Subformula, node: number): boolean {
    if (instance.value(subformula, node) !== YES || subformula.kind === "not" || !subformula.contextual) return false;
    if (!subformula.scope) return subformula.operands.some((operand) => this.hasPath(instance, operand, node));
    return subformula.scope !== "caller" && (this.infinite || subformula.kind !== "always");
  }

  private activate(instance: Instance, subformula: Subformula, phase: Phase): Activation {
    const byTask = this.activations.get(instance) ?? new Map<number, Activation>();
    this.activations.set(instance, byTask);
    const task = subformula.row * PHASE_COUNT + phase;
    let activation = byTask.get(task);
    if (!activation) {
      activation = new Activation(instance, subformula);
      byTask.set(task, activation);
      this.queue.push({ activation, node: instance.entry, subformula, phase, distance: 0, moved: true }, 0);
    }
    return activation;
  }

  private add(previous: Point, node: number, subformula: Subformula, phase: Phase, steps: number, exit?: Point): void {
    const { activation } = previous;
    const { instance } = activation;
    const mustHold = phase === Phase.Follow || (phase === Phase.Show && !instance.layout.isPort(node));
    if (mustHold && instance.value(subformula, node) !== YES) return;
    if (activation.points.has(keyOf(activation, node, subformula, phase))) return;
    const distance = previous.distance + steps;
    this.queue.push({ activation, node, subformula, phase, distance, moved: steps > 0, previous, exit }, distance);
  }

  private advance(point: Point): void {
    const { activation, node, subformula, phase } = point;
    const { instance } = activation;
    const role = instance.layout.roles[node];
    if (role === CALL_PORT) this.call(point);
    else if (canRepeat(point)) activation.ends.push(point);
    else if (role === RETURN_PORT) this.stepOn(point);
    else if (phase === Phase.Show) this.show(point);
    else if (phase !== Phase.Cross && subformula.kind === "until" && instance.value(subformula.goal, node) === YES) {
      this.add(point, node, subformula.goal, Phase.Show, 0);
    } else if (subformula.kind === "next" || instance.value(subformula.hold, node) === YES) {
      if (role === EXIT) this.leave(point);
      else this.stepOn(point);
    }
  }

  private show(point: Point): void {
    const { activation, node, subformula } = point;
    const { instance } = activation;
    if (instance.value(subformula, node) !== YES) return;
    if (!this.hasPath(instance, subformula, node)) activation.ends.push(point);
    else if (subformula.scope) this.add(point, node, subformula, Phase.Follow, 0);
    else if (subformula.kind === "or") {
      for (const operand of subformula.operands) this.add(point, node, operand, Phase.Show, 0);
    } else {
      const last = subformula.operands.findLast((operand) => this.hasPath(instance, operand, node));
      if (last) this.add(point, node, last, Phase.Show, 0);
    }
  }

  private stepOn(point: Point): void {
    const { node, subformula, phase } = point;
    const { roles, edgeStarts, edgeTargets } = point.activation.instance.layout;
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      const target = edgeTargets[edge];
      const arrives = subformula.kind === "next" && (subformula.scope !== "abstract" || roles[target] !== CALL_PORT);
      if (arrives) this.add(point, target, subformula.hold, Phase.Show, 1);
      else this.add(point, target, subformula, phase, 1);
    }
  }

  private leave(exit: Point): void {
    const { activation, node, subformula, phase } = exit;
    if (phase === Phase.Follow && activation.instance.staysInExits(subformula)) {
      if (subformula.kind === "next") this.add(exit, node, subformula.hold, Phase.Show, 1);
      return;
    }
    activation.returns.push(exit);
    for (const port of activation.callers) this.resume(port, exit);
  }

  private call(port: Point): void {
    const { activation, node } = port;
    let { subformula, phase } = port;
    if (phase === Phase.Follow && subformula.scope === "abstract")
      [subformula, phase] = [subformula.passage, Phase.Cross];
    else if (phase === Phase.Follow && subformula.scope === "frame") phase = Phase.FollowInCall;
    const { instance } = activation;
    const callee = this.activate(
      exactCallee(this.contexts, instance, instance.layout.indexes[node]),
      subformula,
      phase,
    );
    activation.calls.push({ port, callee });
    callee.callers.push(port);
    for (const exit of callee.returns) this.resume(port, exit);
  }

  private resume(port: Point, exit: Point): void {
    const { calls, indexes } = port.activation.instance.layout;
    const returnPort = calls[indexes[port.node]].returnPorts[exit.activation.instance.layout.indexes[exit.node]];
    if (returnPort < 0) return;
    const { subformula, phase } = exit.phase === Phase.Follow ? exit : port;
    this.add(port, returnPort, subformula, phase, exit.distance, exit);
  }
}

function keyOf({ instance }: Activation, node: number, subformula: Subformula, phase: Phase): number {
  return (subformula.row * PHASE_COUNT + phase) * instance.layout.nodeCount + node;
}

/** Whether the path of an `always` can go on for ever from here without a return. */
function canRepeat({ activation: { instance }, node, subformula, phase }: Point): boolean {
  if (subformula.kind !== "always" || phase === Phase.Show || phase === Phase.Cross) return false;
  if (instance.diverges(subformula, node) === YES) return true;
  return phase === Phase.Follow && instance.layout.roles[node] === EXIT && instance.staysInExits(subformula);
}
