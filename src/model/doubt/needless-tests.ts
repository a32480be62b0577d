import { holdsOnEveryPathTo } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { guardsOf, isBlock, sourceOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { nullTest } from "../subjects/access-labels.js";
import { isNullForNothing } from "./empty-counts.js";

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

/** Whether a null test is half of `x == null || x.length == 0`, which is written from habit where only empty is meant. */
export function isEmptinessTest(ops: readonly Op[], test: Op): boolean {
  const tested = test.kind === "branch" ? nullTest(test.operands[0]) : undefined;
  if (!tested?.term.path) return false;
  const [nullSide, other] = tested.whenZero ? test.successors : test.successors.toReversed();
  const { kind, successors, operands } = ops[other];
  const length = kind === "branch" ? operands[0].left.path : undefined;
  return length?.name === ".length" && length.goesThrough(tested.term.path) && successors.includes(nullSide);
}

/** Whether only a test speaks for a null: one of an argument or a field, also as in `x ? x->part : NULL`, or of a count. */
export function isInferredAt(ops: readonly Op[], birth: Op, holder: Path | undefined): boolean {
  if (birth.kind === "branch") return !sourceOf(birth, holder?.parent)?.call;
  if (isNullForNothing(ops, birth)) return true;
  const before = birth.kind === "assign" && birth.predecessors.length === 1 ? ops[birth.predecessors[0]] : undefined;
  const tested = before?.kind === "branch" ? nullTest(before.operands[0])?.term.path : undefined;
  const other = ops[before?.successors.find((index) => index !== birth.index) ?? 0];
  return tested?.root.parameter !== undefined && other.target === birth.target && other.follows(tested);
}
