import type { Procedure } from "../../program/procedure.js";
import type { Program } from "../../program/program.js";
import { parentOf } from "../../project/paths.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { termAt } from "../code/ports.js";
import { guardsOf, isWrittenBefore, leavesEarly, sourceOf } from "../code/regions.js";
import { type Term, TermKind } from "../facts/term.js";
import { evaluate } from "../walk/evaluate.js";
import type { State } from "../walk/state.js";
import type { Way } from "../walk/way.js";
import { isAsserted } from "./branches.js";
import { callersLike, isSameCallee } from "./call-habits.js";

/** The arguments that must be null or 0 for a callee to return in this way, though nothing says that they are. */
export function presumedZeros(code: Code, call: Op, { given }: Way, state: State): Term[] {
  return given.flatMap((condition) => {
    const { value, mask, port } = condition;
    if (!value.isZero || mask !== undefined || typeof port.root !== "number" || port.steps.length > 0) return [];
    const term = termAt(code, call, condition);
    return term && !evaluate(term, state).isZero ? [term] : [];
  });
}

/** Whether a callee returns in this way only if an in-out argument is null, which the caller has pointed at a buffer. */
export function needsEmptyCell(code: Code, call: Op, { given }: Way): boolean {
  return given.some((condition) => {
    const cell =
      condition.value.isZero && condition.port.steps.length === 1 ? termAt(code, call, condition)?.path : undefined;
    return sourceOf(call, cell)?.operands[0]?.kind === TermKind.Address;
  });
}

/** Whether a file is in the habit of dropping the status of a function, as of one that cannot fail there. */
export function isHabituallyIgnored(program: Program, file: string, { call, target }: Op, callee: Procedure): boolean {
  if (!call || target || file === callee.file) return false;

  const calls = callersLike(program, file, call).flatMap((each) =>
    each.calls().filter((other) => isSameCallee(other, call)),
  );
  const ignored = calls.filter(({ result }) => result === undefined).length;
  const isNear = parentOf(file) === parentOf(callee.file);
  return isNear ? ignored > 2 && ignored === calls.length : ignored > 1 && ignored > calls.length - ignored;
}

/** Whether an op runs only after a warning that something has happened which must not. */
export function followsWarning(ops: readonly Op[], op: Op): boolean {
  const [nearest] = guardsOf(ops, op);
  if (!nearest || !isAsserted(nearest.branch)) return false;
  const { branch, otherSide } = nearest;
  if (branch.operands[0].reads.some((path) => sourceOf(branch, path)?.hasEffect("alloc"))) return false;
  return !leavesEarly(ops, otherSide) || isWrittenBefore(op, ops[otherSide]);
}
