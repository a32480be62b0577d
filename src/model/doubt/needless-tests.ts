import type { Op } from "../code/op.js";
import { guardsOf, leavesEarly } from "../code/regions.js";
import type { Path } from "../facts/path.js";

/** How far back a dereference is looked for. */
const MAX_DISTANCE = 300;

/** Whether every path to a null test has followed the local pointer since it got its value, so that it is not null. */
export function isFollowedBefore(ops: readonly Op[], test: Op, pointer: Path): boolean {
  if (pointer.inMemory) return false;
  const follows = ({ accesses }: Op): boolean =>
    accesses.some(({ path, mode }) => mode !== "locate" && path.startsWith(pointer.target));
  const seen = new Set([test.index]);
  for (const index of seen) {
    if (index === 0 || seen.size > MAX_DISTANCE) return false;
    for (const earlier of ops[index].predecessors) {
      if (ops[earlier].target === pointer) return false;
      if (!follows(ops[earlier])) seen.add(earlier);
    }
  }
  return true;
}

/** Whether a null test only picks a word for an optional message, as in `if (verbose) log(x == null ? "none" : x.name)`. */
export function onlyWordsMessage(ops: readonly Op[], test: Op, nullSide: number): boolean {
  const { instruction, target } = ops[nullSide];
  if (instruction.op !== "assign" || instruction.value.kind !== "string" || !target?.root.isTemporary) return false;
  return guardsOf(ops, test).some(({ branch, otherSide }) => !branch.isLoopTest && !leavesEarly(ops, otherSide));
}
