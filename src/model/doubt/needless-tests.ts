import { holdsOnEveryPathTo } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { guardsOf, isBlock } from "../code/regions.js";
import type { Path } from "../facts/path.js";

/** How far back a dereference is looked for. */
const MAX_DISTANCE = 300;

/** Whether every path to a null test has followed the local pointer since it got its value, so that it is not null. */
export function isFollowedBefore(ops: readonly Op[], test: Op, pointer: Path): boolean {
  if (pointer.inMemory) return false;
  const assigns = ({ target }: Op): boolean => target === pointer;
  return holdsOnEveryPathTo(ops, test, (op) => op.follows(pointer), assigns, MAX_DISTANCE);
}

/** Whether a null test only picks a word for an optional message, as in `if (verbose) log(x == null ? "none" : x.name)`. */
export function onlyWordsMessage(ops: readonly Op[], test: Op, nullSide: number): boolean {
  const { instruction, target } = ops[nullSide];
  if (instruction.op !== "assign" || instruction.value.kind !== "string" || !target?.root.isTemporary) return false;
  return guardsOf(ops, test).some((guard) => isBlock(ops, guard));
}
