import { UNCAUGHT } from "../../ir/ir.js";
import type { Reached } from "../../program/reach.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";

import { type Adjacency, adjacencyOf, Machine } from "../machine.js";
import type { Summaries } from "../summaries.js";
import type { Watch } from "../watch.js";

export type Direction = "forward" | "backward";

/** The labels of one subject: the node `nodes[i]` has the label `names[i]`. */
export class Labelling {
  readonly nodes: number[] = [];
  readonly names: string[] = [];

  add(node: number, name: string): void {
    this.nodes.push(node);
    this.names.push(name);
  }
}

export const ENTRY = 0;
/** An op has two nodes, as it reads before it writes, and a call that throws writes nothing. */
export const readNode = ({ index }: Op): number => 2 + 2 * index;
export const writeNode = ({ index }: Op): number => 3 + 2 * index;
export const EXIT = 1;

/** A function's control flow with no facts: right for def/use rules, which ask about every path. */
export class FlowGraph {
  readonly code: Code;
  readonly nodeCount: number;
  readonly edges: number[] = [];
  /** The ops after which the program stops or an exception is thrown. */
  readonly halting = new Set<Op>();
  private readonly adjacencies: Partial<Record<Direction, Adjacency>> = {};

  constructor(summaries: Summaries, reached: Reached) {
    this.code = summaries.code(reached.procedure);
    const { ops } = this.code;
    const { sites } = summaries.survey(reached);
    this.nodeCount = 2 + 2 * ops.length;
    const nodeAt = (index: number): number => (index === UNCAUGHT ? EXIT : readNode(ops[index]));
    const { edges } = this;
    edges.push(ENTRY, nodeAt(0));
    for (const op of ops) {
      const { instruction, call } = op;
      if (call?.handler !== undefined && call.handler !== UNCAUGHT) edges.push(readNode(op), nodeAt(call.handler));
      const stops = sites[op.index]?.ways.every((way) => way.thrown);
      if (stops || instruction.op === "halt" || instruction.op === "throw") this.halting.add(op);
      if (stops) continue;
      edges.push(readNode(op), writeNode(op));
      const leaves = instruction.op === "return" || (instruction.op === "throw" && instruction.handler === UNCAUGHT);
      if (leaves) edges.push(writeNode(op), EXIT);
      if (call) edges.push(writeNode(op), nodeAt(call.next));
      else for (const next of op.successors) edges.push(writeNode(op), nodeAt(next));
    }
  }

  opAt(node: number): Op {
    const { ops } = this.code;
    return node === ENTRY ? ops[0] : node === EXIT ? ops[ops.length - 1] : ops[(node - 2) >> 1];
  }

  /** The edges in one direction. The last state of a run loops, so that the run is a path. */
  directed(direction: Direction): { nodeCount: number; edgeStarts: Int32Array; edgeTargets: Int32Array } {
    this.adjacencies[direction] ??= adjacencyOf(this.nodeCount, this.directedEdges(direction));
    const { starts, targets } = this.adjacencies[direction];
    return { nodeCount: this.nodeCount, edgeStarts: starts, edgeTargets: targets };
  }

  /** The labels that hold whatever the subject is. */
  commonLabels(watch: Watch): Labelling {
    const labelling = new Labelling();
    const add = (node: number, name: string): void => {
      if (watch.reads(name)) labelling.add(node, name);
    };
    add(ENTRY, "entry");
    add(EXIT, "exit");
    for (const op of this.halting) add(readNode(op), "halt");
    const readsStatements = watch.reads("statement");
    for (const op of this.code.ops) {
      const { instruction } = op;
      if (op.isFromMacro || instruction.duplicated)
        for (const node of [readNode(op), writeNode(op)]) add(node, "macro");
      if (readsStatements && (instruction.op === "assign" || op.call) && !instruction.implicit)
        add(readNode(op), "statement");
      for (const name of watch.ambientAt(op).names) labelling.add(readNode(op), name);
    }
    return labelling;
  }

  /** The same graph as a component, for one subject. */
  machine(direction: Direction, labellings: readonly Labelling[]): Machine {
    const machine = this.nodesOf(labellings);
    const edges = this.directedEdges(direction);
    for (let edge = 0; edge < edges.length; edge += 2) machine.addEdge(edges[edge], edges[edge + 1]);
    return machine;
  }

  /** A machine with the graph's nodes and no edges yet. */
  nodesOf(labellings: readonly Labelling[], hidden: readonly string[] = []): Machine {
    const machine = new Machine(this.code);
    for (let node = 0; node < this.nodeCount; node++) machine.addNode(this.opAt(node));
    for (const { nodes, names } of labellings) {
      names.forEach((name, at) => {
        if (!hidden.includes(name)) machine.label(nodes[at], name);
      });
    }
    return machine;
  }

  private directedEdges(direction: Direction): number[] {
    return direction === "forward"
      ? this.edges.toSpliced(this.edges.length, 0, EXIT, EXIT)
      : this.edges.toSpliced(0, 0, ENTRY, ENTRY).reverse();
  }
}
