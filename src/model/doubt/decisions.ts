import type { Op } from "../code/op.js";
import { sourceOf } from "../code/regions.js";
import type { Root } from "../facts/path.js";
import type { Machine } from "../machine.js";

/** One side of a branch that a path is free to take. */
export interface Decision {
  readonly node: number;
  readonly op: Op;
  readonly side: number;
  readonly otherSide: number;
}

/** The decisions of a machine, but for the test at which its subject is born. */
export function decisionsOf(machine: Machine, birth: Op | undefined): Decision[] {
  const decisions: Decision[] = [];
  machine.notes.forEach((note, node) => {
    const op = machine.ops[node];
    if (note?.taken === undefined || op === birth) return;
    const [side, otherSide] = note.taken ? op.successors : op.successors.toReversed();
    decisions.push({ node, op, side, otherSide });
  });
  return decisions;
}

/** The variables behind a condition or a call, looking through those that hold the result of any call but `except`. */
export function rootsRead(op: Op, except?: Op): Set<Root> {
  const sources = op.call ? [] : op.operands.flatMap(({ reads }) => reads.flatMap((path) => sourceOf(op, path) ?? []));
  const readers = [op, ...sources.filter((source) => source.call && source !== except)];
  const reads = readers.flatMap(({ accesses }) => accesses).filter(({ mode }) => mode !== "write");
  return new Set(reads.map(({ path }) => path.root).filter(({ variable }) => variable.name !== "this"));
}
