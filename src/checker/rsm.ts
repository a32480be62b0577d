/** A call of another component. Its ports are nodes of the calling component. */
export interface Box {
  readonly name?: string;
  readonly callee: Component;
  /** For each of the callee's entries, the call port, or -1. A call port has no successors of its own. */
  readonly callPorts: ArrayLike<number>;
  /** For each of the callee's exits, the return port, or -1. */
  readonly returnPorts: ArrayLike<number>;
}

/**
 * One component of a recursive state machine, with nodes numbered from 0. It never changes once it is checked.
 * A port is the same state as the callee's entry or exit, so it has that node's labels and none of its own.
 */
export interface Component {
  readonly name: string;
  readonly nodeCount: number;
  /** The successors of node `n` are `edgeTargets[edgeStarts[n]]` up to before `edgeTargets[edgeStarts[n + 1]]`. */
  readonly edgeStarts: ArrayLike<number>;
  readonly edgeTargets: ArrayLike<number>;
  readonly entries: ArrayLike<number>;
  /** An exit has no successors of its own. */
  readonly exits: ArrayLike<number>;
  readonly boxes: readonly Box[];
  /** Room for what checkers find out, in a component that they outlive. */
  readonly learnt?: Map<object, unknown>;
  nodesWith(proposition: string): ArrayLike<number>;
  labelsOf(node: number): readonly string[];
  nodeName(node: number): string;
}

/** A machine is its initial node and the components that can be reached from there. */
export interface Rsm {
  readonly component: Component;
  readonly node: number;
}

/** A call stack, innermost call first. Steps of one run share their frames. */
export interface Frame {
  /** The calling component, and the index of the box in it. */
  readonly component: Component;
  readonly box: number;
  readonly caller: Frame | undefined;
}

/** One state of a run. Entries and exits are given as the callee's nodes, never as ports. */
export interface RunStep {
  readonly component: Component;
  readonly node: number;
  readonly stack: Frame | undefined;
  /** On an exit: the call was too long to show, so the step before this one is its entry. */
  readonly abridged?: boolean;
}

/** A finite run, or with `loopStart` an infinite one. */
export interface Run {
  readonly steps: RunStep[];
  /** The last step is this step's node again, perhaps deeper in the stack, and the steps after it repeat for ever. */
  readonly loopStart?: number;
}

/** The components of a machine, the initial one first. */
export function componentsOf(rsm: Rsm): Component[] {
  const found = new Set([rsm.component]);
  for (const component of found) for (const box of component.boxes) found.add(box.callee);
  return [...found];
}

export function boxName(component: Component, box: number): string {
  return component.boxes[box].name ?? `b${box}`;
}
