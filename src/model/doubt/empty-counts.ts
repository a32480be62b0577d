import type { Op } from "../code/op.js";
import { type Term, TermKind } from "../facts/term.js";

/** Whether a buffer is set to null because some count is 0. Then the loops and copies that fill it do nothing. */
export function isNullForNothing(ops: readonly Op[], { instruction, predecessors, index }: Op): boolean {
  if (instruction.op !== "assign" || instruction.value.kind !== "null" || predecessors.length !== 1) return false;
  const test = ops[predecessors[0]];
  return test.kind === "branch" && isEmptySide(test, index);
}

/** Whether a side is the one for a count of 0. */
export function isEmptySide(branch: Op, side: number): boolean {
  const { path } = branch.operands[0].left;
  const isCount = path?.length === 0 && (path.root.type === "integer" || path.root.type === "unsigned");
  return isCount && isZeroSide(branch, side);
}

/** Whether a side is the one for 0 or null. */
export function isZeroSide(op: Op, side: number): boolean {
  const holdsOfZero = ({ kind, left, value }: Term): boolean =>
    kind === TermKind.Test && value.has(holdsOfZero(left) ? 1 : 0);
  return holdsOfZero(op.operands[0]) === (side === op.successors[0]);
}
