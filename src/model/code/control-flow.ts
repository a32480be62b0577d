import { type Instruction, UNCAUGHT } from "../../ir/ir.js";
import type { Op } from "./op.js";

function successorsOf(instruction: Instruction): number[] {
  switch (instruction.op) {
    case "branch":
    case "catch":
      return [instruction.next, instruction.otherwise];
    case "call":
      return instruction.handler === undefined ? [instruction.next] : [instruction.next, instruction.handler];
    case "throw":
      return [instruction.handler];
    case "return":
    case "halt":
      return [];
    default:
      return [instruction.next];
  }
}

/** Fills in successors, ranks, and the predecessors that can be reached. */
export function connect(ops: readonly Op[]): void {
  for (const op of ops) {
    const all = successorsOf(op.instruction);
    op.successors = all.at(-1) === UNCAUGHT ? all.slice(0, -1) : all;
  }
  const tried = new Uint8Array(ops.length);
  const entered = new Uint8Array(ops.length);
  const path = [ops[0]];
  let rank = ops.length;
  entered[0] = 1;
  while (path.length > 0) {
    const op = path[path.length - 1];
    // The last successor goes first, so that a loop's body ranks before what follows the loop.
    const next = op.successors[op.successors.length - ++tried[op.index]];
    if (next === undefined) {
      op.rank = --rank;
      path.pop();
      continue;
    }
    const { predecessors } = ops[next];
    if (predecessors.length === 0) ops[next].predecessors = [op.index];
    else predecessors.push(op.index);
    if (entered[next] === 0) path.push(ops[next]);
    entered[next] = 1;
  }
}

/** The ops that can run after one of `starts`, on paths that go no further than an op where `stops` holds. */
export function reachableFrom(ops: readonly Op[], starts: readonly number[], stops: (op: Op) => boolean): Set<number> {
  const reached = new Set(starts);
  for (const index of reached) {
    if (!stops(ops[index])) for (const next of ops[index].successors) reached.add(next);
  }
  return reached;
}
