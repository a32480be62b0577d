import type { Formula, Temporal } from "../logic/formula.js";
import { typedZeros } from "./adjacency.js";
import type { Component } from "./rsm.js";

type Graph = Pick<Component, "nodeCount" | "edgeStarts" | "edgeTargets">;

/** For each node, the labellings in which it has the proposition, a bit each. Nothing stands for none at all. */
type Labellings = (proposition: string) => Int32Array | undefined;

export const ALL = -1;

/**
 * Checks a formula on a graph without calls for 32 labellings at once, and returns for each node those in which it
 * holds. A node without successors has no path, so an exit needs an edge to itself. The result may be one of the
 * labellings' own arrays.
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
        return typedZeros(graph.nodeCount).fill(part.value ? ALL : 0);
      case "atom":
        return labels(part.name) ?? typedZeros(graph.nodeCount);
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
  const values = typedZeros(operand.length);
  for (let node = 0; node < values.length; node++) values[node] = ~operand[node];
  return values;
}

function combine(nodeCount: number, kind: "and" | "or", operands: Int32Array[]): Int32Array {
  const values = typedZeros(nodeCount).fill(kind === "and" ? ALL : 0);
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
  const values = typedZeros(graph.nodeCount);
  if (!alone) for (let node = 0; node < values.length; node++) values[node] = inSomeSuccessor(graph, operand, node);
  return values;
}

function inSomeSuccessor({ edgeStarts, edgeTargets }: Graph, values: Int32Array, node: number): number {
  let bits = 0;
  for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) bits |= values[edgeTargets[edge]];
  return bits;
}

function until(graph: Graph, hold: Int32Array, goal: Int32Array): Int32Array {
  return fixedPoint(graph, goal, hold, copyOf(goal));
}

function always(graph: Graph, hold: Int32Array): Int32Array {
  return fixedPoint(graph, typedZeros(graph.nodeCount), hold, copyOf(hold));
}

/**
 * Sets `values` to `goal | (hold & EX values)` until no node changes. Last nodes come first, which suits graphs numbered
 * in the order of their flow.
 */
function fixedPoint(graph: Graph, goal: Int32Array, hold: Int32Array, values: Int32Array): Int32Array {
  const { nodeCount } = graph;
  const { starts, sources } = predecessorsOf(graph);
  const pending = typedZeros(nodeCount);
  const isSettled = typedZeros(nodeCount);
  for (let node = 0; node < nodeCount; node++) pending[node] = nodeCount - 1 - node;
  for (let head = 0, tail = nodeCount; head < tail; head++) {
    const node = pending[head % nodeCount];
    isSettled[node] = 1;
    const value = goal[node] | (hold[node] & inSomeSuccessor(graph, values, node));
    if (value === values[node]) continue;
    values[node] = value;
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      if (!isSettled[sources[edge]]) continue;
      isSettled[sources[edge]] = 0;
      pending[tail++ % nodeCount] = sources[edge];
    }
  }
  return values;
}

function copyOf(values: Int32Array): Int32Array {
  const copy = typedZeros(values.length);
  copy.set(values);
  return copy;
}

function predecessorsOf({ nodeCount, edgeStarts, edgeTargets }: Graph): { starts: Int32Array; sources: Int32Array } {
  const starts = typedZeros(nodeCount + 1);
  const sources = typedZeros(edgeStarts[nodeCount]);
  for (let edge = 0; edge < sources.length; edge++) starts[edgeTargets[edge]]++;
  for (let node = 1; node <= nodeCount; node++) starts[node] += starts[node - 1];
  for (let node = 0; node < nodeCount; node++) {
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) sources[--starts[edgeTargets[edge]]] = node;
  }
  return { starts, sources };
}
