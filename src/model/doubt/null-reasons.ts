import type { Reached } from "../../program/reach.js";
import type { Op } from "../code/op.js";
import { asksState, guardsOf, isOpaque, sourceOf } from "../code/regions.js";
import { TermKind } from "../facts/term.js";
import { nullTest } from "../subjects/access-labels.js";
import type { Life } from "../subjects/birth.js";
import type { Summaries } from "../summaries.js";
import { dropsReference, takesReference } from "./reference-counts.js";

/** How many wrappers of an allocator are looked through. */
const MAX_WRAPPERS = 3;

/**
 * Why a function returns null.
 * - `failure`, `wrapped failure`: an allocation has failed, in a library or in a wrapper that is not followed.
 * - `bounds`: there is less of something than the caller asks for.
 * - `complaint`: it has said what is wrong with the state of an object.
 * - `state`: an object is in some state, or an exception was swallowed.
 * - `accessor`: it has the form `x ? x->part : NULL`.
 * - `defensive`, `argument`: an argument is null, or out of range.
 * - `other`: such as a search in vain.
 */
export type Reason =
  "failure" | "wrapped failure" | "bounds" | "complaint" | "state" | "accessor" | "defensive" | "argument" | "other";

export function reasonOf(summaries: Summaries, life: Life): Reason {
  let { birth, machine, reached } = life;
  while (birth.inner) ({ birth, machine, reached } = birth.inner.life);
  const { ops } = machine.code;
  const { op } = birth;
  const guard = op.kind === "branch" ? op : nearestTest(ops, op);
  const isSearch = ops.some(({ isLoopTest }) => isLoopTest);
  if (!guard || ops[op.predecessors[0]]?.kind === "catch") {
    return isSearch || (op.kind === "return" && !ops.some(({ instruction }) => instruction.op === "catch"))
      ? "other"
      : "state";
  }
  if (guard.isLoopTest) return "other";
  if (dropsReference(machine.code) || takesReference(machine.code)) return "accessor";
  const test = nullTest(guard.operands[0]);
  const source = sourceOf(guard, test?.term.path);
  if (source && acquires(summaries, reached, source, MAX_WRAPPERS)) return source.model ? "failure" : "wrapped failure";
  const asksItself = guard.operands[0].reads.some((path) => {
    const question = sourceOf(guard, path);
    return question?.call && question.operands.every(({ path: operand }) => operand?.root.variable.name === "this");
  });
  const isState = asksItself || asksState(guard);
  if (test?.term.path?.root.variable.name === "this" && guard.operands[0] !== test.term) return "accessor";
  const isArm = op.kind === "assign" && op.target?.root.isTemporary;
  const asksProject = guard.operands[0].reads.some(
    (path) => sourceOf(guard, path)?.call && !sourceOf(guard, path)?.model,
  );
  const isInline = machine.code.procedure.file.endsWith(".h");
  // Whether so much is there is a question for each caller, unlike whether a part exists at all.
  const isBoundsCheck =
    guard.operands[0].left.kind === TermKind.Order &&
    guard.operands[0].reads.some(({ length, root }) => length === 0 && root.parameter !== undefined);
  if (isBoundsCheck && isState) return "bounds";
  if ((isArm || isInline) && (isState || (asksProject && (test || isInline)))) return "accessor";
  // A switch over all that can occur still ends in `return NULL`.
  if (guard.isCase) return "state";
  const isGivenNull =
    test?.term.path?.length === 0 &&
    test.term.path.root.parameter !== undefined &&
    test.term.path.root.type === "pointer";
  if (isGivenNull && birth === life.birth) return "defensive";
  if (isState) return complains(ops, guard, op) ? "complaint" : "state";
  return isOpaque(guard) || test ? "other" : "argument";
}

/** For a block under `a || b`, that is `a`. */
function nearestTest(ops: readonly Op[], op: Op): Op | undefined {
  const before = op.predecessors.map((index) => ops[index]);
  const isShared = before.length > 1 && before.every(({ kind, isLoopTest }) => kind === "branch" && !isLoopTest);
  return (
    (isShared && !ops.some(({ isLoopTest }) => isLoopTest) ? before[0] : undefined) ?? guardsOf(ops, op)[0]?.branch
  );
}

/** Whether a call allocates or opens, or is to a function that returns what such a call has given it. */
function acquires(summaries: Summaries, from: Reached, call: Op, wrappers: number): boolean {
  if (call.model || wrappers === 0) return call.hasEffect("alloc") || call.hasEffect("open");
  const [callee, another] = summaries.callees(from, call);
  if (!callee || another) return false;
  const { ops } = summaries.code(callee.procedure);
  const results = ops.filter(({ kind, operands }) => kind === "return" && operands[0]?.value.isZero === false);
  const isAcquired = (result: Op): boolean => {
    const source = sourceOf(result, result.operands[0].path);
    return source !== undefined && acquires(summaries, callee, source, wrappers - 1);
  };
  return results.length > 0 && results.every(isAcquired);
}

/** Whether a message is written between a test and the null that it leads to. */
function complains(ops: readonly Op[], test: Op, birth: Op): boolean {
  const isBetween = ({ instruction: { span } }: Op): boolean =>
    span[0] >= test.instruction.span[0] && span[0] <= birth.instruction.span[0];
  return ops.some((op) => op.call?.arguments.some(({ kind }) => kind === "string") && isBetween(op));
}
