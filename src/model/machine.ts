import { typedZeros, zeros } from "../checker/adjacency.js";
import type { Box, Component } from "../checker/rsm.js";
import type { ExceptionType, Span } from "../ir/ir.js";
import type { Code } from "./code/code.js";
import type { Op } from "./code/op.js";
import type { Path } from "./facts/path.js";
import type { Value } from "./facts/value.js";
import { type Labels, NO_LABELS } from "./labels.js";

/** What a trace can say about a node besides its labels. */
export interface Note {
  /** A location that holds the subject here. */
  holder?: Path;
  /** The part of the op that the labels are about. */
  span?: Span;
  /** The side of a branch that the path takes when it could take either. */
  taken?: boolean;
  /** With `taken`: an earlier step has left it no choice. */
  isForced?: boolean;
  thrown?: ExceptionType;
  /** The result of a call, or of the function at a `return`. */
  returned?: Value;
  /** The function that a call has come back from. */
  callee?: Machine;
  /** The subject was born in this call, at this proposition. */
  bornInside?: string;
  /** The subject is the result of this call. */
  comesBack?: true;
  /** The lock of `lock_other`. */
  other?: Path;
}

export interface Adjacency {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
}

export interface MachineBox extends Box {
  readonly callee: Machine;
  readonly returnPorts: number[];
  readonly op: Op;
}

/** A labelled component that is built from one function. Node 0 is its entry. */
export class Machine implements Component {
  readonly ops: Op[] = [];
  readonly labels: Labels[] = [];
  readonly notes: (Note | undefined)[] = [];
  readonly entries = [0];
  readonly exits: number[] = [];
  readonly boxes: MachineBox[] = [];
  /** The propositions of this component and of those that it calls. */
  occurring: Labels = NO_LABELS;
  private readonly edges: number[] = [];
  private returns: Map<number, readonly number[]> | undefined;
  private adjacency: Adjacency | undefined;
  private reversed: Adjacency | undefined;
  private learntByCheckers: Map<object, unknown> | undefined;

  constructor(
    readonly code: Code,
    readonly name: string = code.procedure.body.name,
  ) {}

  get nodeCount(): number {
    return this.ops.length;
  }

  get learnt(): Map<object, unknown> {
    this.learntByCheckers ??= new Map();
    return this.learntByCheckers;
  }

  get edgeStarts(): Int32Array {
    return this.sortedEdges().starts;
  }

  get edgeTargets(): Int32Array {
    return this.sortedEdges().targets;
  }

  addNode(op: Op, labels: Labels = NO_LABELS, note?: Note): number {
    this.labels.push(labels);
    this.notes.push(note);
    if (labels !== NO_LABELS) this.noteOccurring(labels);
    return this.ops.push(op) - 1;
  }

  /** Adds a node with an edge to it. */
  append(from: number, op: Op, labels?: Labels, note?: Note): number {
    const node = this.addNode(op, labels, note);
    this.addEdge(from, node);
    return node;
  }

  addEdge(from: number, to: number): void {
    this.edges.push(from, to);
  }

  label(node: number, name: string): void {
    this.labels[node] = this.labels[node].with(name);
    this.noteOccurring(this.labels[node]);
  }

  noteOccurring(labels: Labels): void {
    if (labels === this.occurring) return;
    for (const name of labels.names) this.occurring = this.occurring.with(name);
  }

  /** Adds a call with an edge to it and, so far, no way back. */
  addBox(from: number, op: Op, callee: Machine, note?: Note): MachineBox {
    const box = {
      callee,
      op,
      callPorts: [this.append(from, op, NO_LABELS, note)],
      returnPorts: callee.exits.map(() => -1),
    };
    this.noteOccurring(callee.occurring);
    this.boxes.push(box);
    return box;
  }

  returnPort(box: MachineBox, exit: number): number {
    if (box.returnPorts[exit] < 0) box.returnPorts[exit] = this.addNode(box.op);
    return box.returnPorts[exit];
  }

  /** The nodes of this component that a finished machine can get to, on paths with no label `avoided`. */
  nodesAfter(starts: readonly number[], avoided?: string): Set<number> {
    const { edgeStarts, edgeTargets } = this;
    this.returns ??= new Map(this.boxes.map(({ callPorts, returnPorts }) => [callPorts[0], returnPorts]));
    const nodes = new Set(starts);
    for (const node of nodes) {
      if (avoided && this.labels[node].has(avoided)) continue;
      for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) nodes.add(edgeTargets[edge]);
      for (const port of this.returns.get(node) ?? []) if (port >= 0) nodes.add(port);
    }
    return nodes;
  }

  /** The nodes of a finished machine from which one of `ends` can be reached, marked by a 1. */
  nodesBefore(ends: readonly number[]): number[] {
    this.reversed ??= this.reversedEdges();
    const { starts, targets } = this.reversed;
    const marks = zeros(this.nodeCount);
    const pending = [...ends];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (marks[node] === 1) continue;
      marks[node] = 1;
      for (let edge = starts[node]; edge < starts[node + 1]; edge++) pending.push(targets[edge]);
    }
    return marks;
  }

  discardGraph(): void {
    for (const list of [this.ops, this.labels, this.notes, this.edges, this.boxes]) list.length = 0;
  }

  nodesWith(proposition: string): number[] {
    const nodes: number[] = [];
    if (!this.occurring.has(proposition)) return nodes;
    for (let node = 0; node < this.labels.length; node++) if (this.labels[node].has(proposition)) nodes.push(node);
    return nodes;
  }

  labelsOf(node: number): readonly string[] {
    return this.labels[node].names.filter((name) => !name.startsWith("("));
  }

  nodeName(node: number): string {
    if (node === 0) return "entry";
    const { op, span } = this.ops[node].instruction;
    const taken = this.notes[node]?.taken;
    return `${this.exits.includes(node) ? "exit" : (taken ?? op)}@${span[0]}`;
  }

  private reversedEdges(): Adjacency {
    const edges = this.edges.toReversed();
    for (const { callPorts, returnPorts } of this.boxes)
      for (const port of returnPorts) if (port >= 0) edges.push(port, callPorts[0]);
    return adjacencyOf(this.nodeCount, edges);
  }

  /** Sorted on first use, as most machines are never checked. */
  private sortedEdges(): Adjacency {
    this.adjacency ??= adjacencyOf(this.nodeCount, this.edges);
    return this.adjacency;
  }
}

/** `edges` holds the source and then the target of each edge. */
export function adjacencyOf(nodeCount: number, edges: readonly number[]): Adjacency {
  const starts = typedZeros(nodeCount + 1);
  const targets = typedZeros(edges.length / 2);
  for (let edge = 0; edge < edges.length; edge += 2) starts[edges[edge]]++;
  for (let node = 1; node <= nodeCount; node++) starts[node] += starts[node - 1];
  for (let edge = edges.length - 2; edge >= 0; edge -= 2) targets[--starts[edges[edge]]] = edges[edge + 1];
  return { starts, targets };
}
