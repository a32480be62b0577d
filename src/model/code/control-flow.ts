import { zeros } from "../../checker/adjacency.js";
import { type Instruction, UNCAUGHT } from "../../ir/ir.js";
import type { Op } from "./op.js";

/** Lists of one op each, shared by all functions, as most ops have one successor and one predecessor. */
const SINGLES: (readonly number[])[] = [];
const MAX_SINGLES = 4096;

function single(index: number): readonly number[] {
  if (index >= MAX_SINGLES) return [index];
  while (SINGLES.length <= index) SINGLES.push([SINGLES.length]);
  return SINGLES[index];
}

function successorsOf(instruction: Instruction): readonly number[] | undefined {
  const both = (first: number, second: number = UNCAUGHT): readonly number[] =>
    second === UNCAUGHT ? single(first) : [first, second];
  switch (instruction.op) {
    case "branch":
    case "catch":
      return both(instruction.next, instruction.otherwise);
    case "call":
      return both(instruction.next, instruction.handler);
    case "throw":
      return instruction.handler === UNCAUGHT ? undefined : single(instruction.handler);
    case "return":
    case "halt":
      return undefined;
    default:
      return single(instruction.next);
  }
}

/** Fills in successors, ranks, and the predecessors that can be reached. */
export function connect(ops: readonly Op[]): void {
  for (const op of ops) op.successors = successorsOf(op.instruction) ?? op.successors;
  const tried = zeros(ops.length);
  const path = [ops[0]];
  let rank = ops.length;

  while (path.length > 0) {
    const op = path[path.length - 1];
    // The last successor goes first, so that a loop's body ranks before what follows the loop.
    const position = op.successors.length - ++tried[op.index];
    if (position < 0) {
      op.rank = --rank;
      path.pop();
      continue;
    }
    const next = op.successors[position];
    const { predecessors } = ops[next];
    if (predecessors.length === 0 && next !== 0) path.push(ops[next]);
    else ops[next].isJoin = true;
    if (predecessors.length < 2)
      ops[next].predecessors = predecessors.length === 0 ? single(op.index) : [predecessors[0], op.index];
    else (predecessors as number[]).push(op.index);
  }
}

/** Some of a function's ops, by their indexes. Unlike a `Set`, it needs no hashing. */
export class OpSet {
  /** In the order in which they were added. */
  readonly indexes: number[] = [];
  private readonly bits: number[];

  constructor(ops: readonly Op[], first: readonly number[]) {
    this.bits = zeros((ops.length >> 5) + 1);
    for (const index of first) this.add(index);
  }

  has(index: number): boolean {
    return (this.bits[index >> 5] & (1 << index)) !== 0;
  }

  add(index: number): void {
    if (this.has(index)) return;
    this.bits[index >> 5] |= 1 << index;
    this.indexes.push(index);
  }
}

/** The ops that can run after one of `starts`, on paths that go no further than an op where `stops` holds. */
export function reachableFrom(ops: readonly Op[], starts: readonly number[], stops: (op: Op) => boolean): OpSet {
  const reached = new OpSet(ops, starts);
  for (const index of reached.indexes) {
    if (!stops(ops[index])) for (const next of ops[index].successors) reached.add(next);
  }
  return reached;
}

let lastSearch = 0;

/** Whether `isFound` holds of an op from `start` on. It adds the ops to go on with to `pending`, and starts no search. */
export function searchFrom(
  ops: readonly Op[],
  start: number,
  isFound: (op: Op, pending: number[]) => boolean,
): boolean {
  const search = ++lastSearch;
  const pending = [start];
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    const op = ops[index];
    if (op.seenBy === search) continue;
    op.seenBy = search;
    if (isFound(op, pending)) return true;
  }
  return false;
}

/** Whether a path from `start` gets to `goal` by ops that rank above `floor` and below the goal. */
export function leadsTo(ops: readonly Op[], start: number, goal: Op, floor: number): boolean {
  return searchFrom(ops, start, (op, pending) => {
    if (floor < op.rank && op.rank <= goal.rank) for (const next of op.successors) pending.push(next);
    return op === goal;
  });
}

/**
 * Whether every path to `at` passes an op that `establishes` something, and none since that `undoes` it.
 * With no `establishes`, it holds on entry.
 */
export function holdsOnEveryPathTo(
  ops: readonly Op[],
  at: Op,
  establishes: ((op: Op) => boolean) | undefined,
  undoes: (op: Op) => boolean,
  maxOps: number = Infinity,
): boolean {
  const seen = new OpSet(ops, [at.index]);
  for (const index of seen.indexes) {
    if ((index === 0 && establishes) || seen.indexes.length > maxOps) return false;
    for (const earlier of ops[index].predecessors) {
      if (undoes(ops[earlier])) return false;
      if (!establishes?.(ops[earlier])) seen.add(earlier);
    }
  }
  return true;
}
