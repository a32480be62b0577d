import { groupByNode } from "./adjacency.js";
import type { Box, Component } from "./rsm.js";

/** A box, with its ports by the callee's node. */
interface BoxPorts {
  readonly name: string | undefined;
  readonly callee: Component;
  readonly callPorts: Map<number, number>;
  readonly returnPorts: Map<number, number>;
}

const NONE: readonly never[] = [];

/**
 * A component that is put together piece by piece. It may be a callee at once, its own too, and ports may be asked
 * for in any order. It must not change after it was first checked.
 */
export class ComponentBuilder implements Component {
  readonly entries: number[] = [];
  readonly exits: number[] = [];
  private readonly names: (string | undefined)[] = [];
  private readonly labels: (readonly string[])[] = [];
  private readonly labelled = new Map<string, number[]>();
  private readonly sources: number[] = [];
  private readonly targets: number[] = [];
  private readonly calls: BoxPorts[] = [];
  private finished: { edgeStarts: number[]; edgeTargets: number[]; boxes: Box[] } | undefined;

  constructor(readonly name: string) {}

  addNode(labels: readonly string[] = NONE, name?: string): number {
    const node = this.labels.push(labels) - 1;
    this.names.push(name);
    for (const label of labels) {
      const nodes = this.labelled.get(label);
      if (nodes) nodes.push(node);
      else this.labelled.set(label, [node]);
    }
    this.finished = undefined;
    return node;
  }

  addEntry(node: number): void {
    this.entries.push(node);
  }

  addExit(node: number): void {
    this.exits.push(node);
  }

  addEdge(source: number, target: number): void {
    this.sources.push(source);
    this.targets.push(target);
    this.finished = undefined;
  }

  /** Returns the index of the box. */
  addBox(callee: Component, name?: string): number {
    this.finished = undefined;
    return this.calls.push({ name, callee, callPorts: new Map(), returnPorts: new Map() }) - 1;
  }

  /** The node by which a box is entered at this entry node of its callee. */
  callPort(box: number, entry: number): number {
    return this.port(this.calls[box].callPorts, entry);
  }

  /** The node by which a box is left at this exit node of its callee. */
  returnPort(box: number, exit: number): number {
    return this.port(this.calls[box].returnPorts, exit);
  }

  get nodeCount(): number {
    return this.labels.length;
  }

  get edgeStarts(): number[] {
    return this.finish().edgeStarts;
  }

  get edgeTargets(): number[] {
    return this.finish().edgeTargets;
  }

  get boxes(): readonly Box[] {
    return this.finish().boxes;
  }

  nodesWith(proposition: string): readonly number[] {
    return this.labelled.get(proposition) ?? NONE;
  }

  labelsOf(node: number): readonly string[] {
    return this.labels[node];
  }

  nodeName(node: number): string {
    return this.names[node] ?? `n${node}`;
  }

  private port(ports: Map<number, number>, calleeNode: number): number {
    const port = ports.get(calleeNode) ?? this.addNode();
    ports.set(calleeNode, port);
    return port;
  }

  private finish(): NonNullable<typeof this.finished> {
    if (this.finished) return this.finished;
    const { starts, order } = groupByNode(this.nodeCount, this.sources);
    for (let edge = 0; edge < order.length; edge++) order[edge] = this.targets[order[edge]];
    const boxes = this.calls.map(({ name, callee, callPorts, returnPorts }) => ({
      name,
      callee,
      callPorts: portsFor(callee.entries, callPorts),
      returnPorts: portsFor(callee.exits, returnPorts),
    }));
    this.finished = { edgeStarts: starts, edgeTargets: order, boxes };
    return this.finished;
  }
}

function portsFor(calleeNodes: ArrayLike<number>, ports: ReadonlyMap<number, number>): number[] {
  const result: number[] = [];
  for (let index = 0; index < calleeNodes.length; index++) result.push(ports.get(calleeNodes[index]) ?? -1);
  return result;
}
