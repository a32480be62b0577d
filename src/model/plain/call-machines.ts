import type { Procedure } from "../../program/procedure.js";
import type { Reached } from "../../program/reach.js";
import type { Op } from "../code/op.js";

import type { Machine } from "../machine.js";
import type { Summaries } from "../summaries.js";
import { EXIT, FlowGraph, type Labelling, readNode, writeNode } from "./flow-graph.js";

export interface CallMachineOptions {
  /** How many functions besides the outermost may become components. */
  limit: number;
  enters(op: Op, callee: Reached): boolean;
  labels(graph: FlowGraph, reached: Reached): Labelling[];
}

/** The recursive machine of a function's plain control flow, with a box for each call that `enters` picks. */
export function callMachine(summaries: Summaries, root: Procedure, options: CallMachineOptions): Machine {
  const components = new Map<Procedure, Machine>();
  const pending: { machine: Machine; graph: FlowGraph; reached: Reached }[] = [];
  const start = (reached: Reached, isOutermost: boolean): Machine => {
    const graph = new FlowGraph(summaries, reached);
    const machine = graph.nodesOf(options.labels(graph, reached), isOutermost ? [] : ["entry", "exit"]);
    machine.exits.push(EXIT);
    pending.push({ machine, graph, reached });
    return machine;
  };
  const outermost = start(summaries.reach.of(root), true);
  for (const { machine, graph, reached } of pending) {
    const boxed = new Set<number>();
    for (const op of graph.code.ops) {
      const [callee, another] = summaries.callees(reached, op);
      if (!callee || another || !options.enters(op, callee)) continue;
      if (!components.has(callee.procedure) && components.size === options.limit) continue;
      const component = components.get(callee.procedure) ?? start(callee, false);
      components.set(callee.procedure, component);
      const port = machine.returnPort(machine.addBox(readNode(op), op, component), 0);
      if (!graph.halting.has(op)) machine.addEdge(port, writeNode(op));
      boxed.add(readNode(op));
    }
    for (let edge = 0; edge < graph.edges.length; edge += 2) {
      const [from, to] = [graph.edges[edge], graph.edges[edge + 1]];
      if (!boxed.has(from) || to !== from + 1) machine.addEdge(from, to);
    }
  }
  for (const component of components.values()) outermost.noteOccurring(component.occurring);
  return outermost;
}
