import type { Formula, Temporal } from "../logic/formula.js";
import { groupByNode } from "./adjacency.js";
import type { Component } from "./rsm.js";

type Graph = Pick<Component, "nodeCount" | "edgeStarts" | "edgeTargets">;

/** For each node, the labellings in which it has the proposition, a bit each. Nothing stands for none at all. */
type Labellings = (proposition: string) => Int32Array | undefined;

const ALL = -1;

/**
 * Checks a formula on a graph without calls for 32 labellings at once, and returns for each node those in which it
 * holds. A node without successors has no path, so an exit needs an edge to itself. The graph must not change later,
 * and the result may be one of the labellings' own arrays.
 */
export function checkInParallel(graph: Graph, formula: Formula, labels: Labellings): Int32Array {
  const known = new Map<Formula, Int32Array>();
  const valuesOf = (part: Formula): Int32Array => {
    const values = known.get(part) ?? compute(part);
    known.set(part, values);
    return values;
  };
  const compute = (part: Formula): Int32Array => {
    switch (part.kind) {
      case "constant":
        return new Int32Array(graph.nodeCount).fill(part.value ? ALL : 0);
      case "atom":
        return labels(part.name) ?? new Int32Array(graph.nodeCount);
      case "not":
        return complement(valuesOf(part.operand));
      case "and":
      case "or":
        return combine(graph.nodeCount, part.kind, part.operands.map(valuesOf));
      default:
        return temporal(graph, part, valuesOf);
    }
  };
  return valuesOf(formula);
}

function complement(operand: Int32Array): Int32Array {
  const values = new Int32Array(operand.length);
  for (let node = 0; node < values.length; node++) values[node] = ~operand[node];
  return values;
}

function combine(nodeCount: number, kind: "and" | "or", operands: Int32Array[]): Int32Array {
  const values = new Int32Array(nodeCount).fill(kind === "and" ? ALL : 0);
  for (const operand of operands) {
    if (kind === "and") for (let node = 0; node < nodeCount; node++) values[node] &= operand[node];
    else for (let node = 0; node < nodeCount; node++) values[node] |= operand[node];
  }
  return values;
}

function temporal(graph: Graph, formula: Temporal, valuesOf: (part: Formula) => Int32Array): Int32Array {
  // With no call in progress, a path along the stack is its first state alone.
  const alone = formula.scope === "caller";
  if (formula.kind === "until") {
    return alone ? valuesOf(formula.goal) : until(graph, valuesOf(formula.hold), valuesOf(formula.goal));
  }
  const operand = valuesOf(formula.operand);
  if (formula.kind === "always") return alone ? operand : always(graph, operand);
  const values = new Int32Array(graph.nodeCount);
  if (!alone) for (let node = 0; node < values.length; node++) values[node] = inSomeSuccessor(graph, operand, node);
  return values;
}

function inSomeSuccessor({ edgeStarts, edgeTargets }: Graph, values: Int32Array, node: number): number {
  let bits = 0;
  for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) bits |= values[edgeTargets[edge]];
  return bits;
}

function until(graph: Graph, hold: Int32Array, goal: Int32Array): Int32Array {
  const values = goal.slice();
  return fixedPoint(graph, values, (node) => values[node] | (hold[node] & inSomeSuccessor(graph, values, node)));
}

function always(graph: Graph, hold: Int32Array): Int32Array {
  const values = hold.slice();
  return fixedPoint(graph, values, (node) => values[node] & inSomeSuccessor(graph, values, node));
}

/** Updates nodes until none changes. Last nodes come first, which suits graphs numbered in the order of their flow. */
function fixedPoint(graph: Graph, values: Int32Array, update: (node: number) => number): Int32Array {
  const { nodeCount } = graph;
  const { starts, sources } = predecessorsOf(graph);
  const queue = new Int32Array(nodeCount);
  for (let place = 0; place < nodeCount; place++) queue[place] = nodeCount - 1 - place;
  const queued = new Uint8Array(nodeCount).fill(1);
  for (let head = 0, tail = nodeCount; head < tail; head++) {
    const node = queue[head % nodeCount];
    queued[node] = 0;
    const value = update(node);
    if (value === values[node]) continue;
    values[node] = value;
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      if (queued[sources[edge]]) continue;
      queued[sources[edge]] = 1;
      queue[tail++ % nodeCount] = sources[edge];
    }
  }
  return values;
}

interface Predecessors {
  readonly starts: number[];
  readonly sources: number[];
}

const predecessors = new WeakMap<Graph, Predecessors>();

function predecessorsOf(graph: Graph): Predecessors {
  const known = predecessors.get(graph);
  if (known) return known;
  const { nodeCount, edgeStarts, edgeTargets } = graph;
  const sources: number[] = [];
  const targets: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      sources.push(node);
      targets.push(edgeTargets[edge]);
    }
  }
  const { starts, order } = groupByNode(nodeCount, targets);
  const result = { starts, sources: order.map((edge) => sources[edge]) };
  predecessors.set(graph, result);
  return result;
}
