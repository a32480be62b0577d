import { groupByNode, zeros } from "./adjacency.js";
import { PerComponent } from "./per-component.js";
import type { Component } from "./rsm.js";

export const INNER = 0;
export const EXIT = 1;
/** Ports are no states of the calling component. Their places in a row of values only pass values along. */
export const CALL_PORT = 2;
export const RETURN_PORT = 3;

/** One way into a box. */
export interface Call {
  readonly box: number;
  readonly port: number;
  readonly callee: Component;
  /** The callee's node. */
  readonly entry: number;
  readonly returnPorts: ArrayLike<number>;
}

/** What the checker derives from a component's graph, whatever the formula. */
export class Layout {
  readonly nodeCount: number;
  readonly edgeStarts: ArrayLike<number>;
  readonly edgeTargets: ArrayLike<number>;
  readonly exits: ArrayLike<number>;
  readonly calls: Call[] = [];
  readonly roles: number[];
  /** For an exit its index in `exits`, and for a call port its index in `calls`. */
  readonly indexes: number[];
  /** The edges into each node. Besides the component's own, one leads from each call port to each of its return ports. */
  readonly incomingStarts: number[];
  readonly incomingSources: number[];
  /** For an edge across a box, the callee's exit node; otherwise -1. */
  readonly incomingExits: number[];
  /** By entry, once known: the row that says which nodes any path reaches. It serves every EF of every formula. */
  reachable: Map<number, Uint8Array> | undefined = undefined;

  constructor(readonly component: Component) {
    const { nodeCount, boxes } = component;
    this.nodeCount = nodeCount;
    this.edgeStarts = component.edgeStarts;
    this.edgeTargets = component.edgeTargets;
    this.exits = component.exits;
    this.roles = zeros(nodeCount);
    this.indexes = zeros(nodeCount);
    for (let index = 0; index < this.exits.length; index++) this.mark(this.exits[index], EXIT, index);
    for (let box = 0; box < boxes.length; box++) this.addBox(box);

    const sources: number[] = [];
    const targets: number[] = [];
    for (let node = 0; node < nodeCount; node++) {
      if (this.roles[node] === EXIT || this.roles[node] === CALL_PORT) continue;
      for (let edge = this.edgeStarts[node]; edge < this.edgeStarts[node + 1]; edge++) {
        sources.push(node);
        targets.push(this.edgeTargets[edge]);
      }
    }
    const ownEdges = sources.length;
    const exitsCrossed: number[] = [];
    for (const { port, callee, returnPorts } of this.calls) {
      for (let exit = 0; exit < returnPorts.length; exit++) {
        if (returnPorts[exit] < 0) continue;
        sources.push(port);
        targets.push(returnPorts[exit]);
        exitsCrossed.push(callee.exits[exit]);
      }
    }
    const { starts, order } = groupByNode(nodeCount, targets);
    this.incomingStarts = starts;
    this.incomingSources = order;
    this.incomingExits = zeros(order.length);
    for (let place = 0; place < order.length; place++) {
      const edge = order[place];
      this.incomingExits[place] = edge < ownEdges ? -1 : exitsCrossed[edge - ownEdges];
      this.incomingSources[place] = sources[edge];
    }
  }

  isPort(node: number): boolean {
    return this.roles[node] >= CALL_PORT;
  }

  private addBox(box: number): void {
    const { callee, callPorts, returnPorts } = this.component.boxes[box];
    for (let index = 0; index < callPorts.length; index++) {
      const port = callPorts[index];
      if (port < 0) continue;
      this.mark(port, CALL_PORT, this.calls.length);
      this.calls.push({ box, port, callee, entry: callee.entries[index], returnPorts });
    }
    for (let index = 0; index < returnPorts.length; index++) {
      if (returnPorts[index] >= 0) this.mark(returnPorts[index], RETURN_PORT, 0);
    }
  }

  private mark(node: number, role: number, index: number): void {
    this.roles[node] = role;
    this.indexes[node] = index;
  }
}

const layouts = new PerComponent<Layout>();

export function layoutOf(component: Component): Layout {
  let layout = layouts.get(component);
  if (!layout) {
    layout = new Layout(component);
    layouts.set(component, layout);
  }
  return layout;
}
