import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { guardsOf, isBlock, sourceOf } from "../code/regions.js";
import { type Term, TermKind } from "../facts/term.js";
import { isAsserted } from "./branches.js";
import { isSameCallee } from "./call-habits.js";

/** Whether the caller has first tested the same call or an argument, or put another question to the object, as in `if (m.find()) m.group()`. */
export function hasAsked({ ops }: Code, call: Op): boolean {
  const [object] = call.operands;
  const guards = guardsOf(ops, call);
  const [nearest] = guards;
  const passed = call.operands.slice(call.firstArgument).flatMap(({ reads }) => reads);
  const asked = nearest?.branch.operands[0].reads.flatMap((path) => {
    const question = nearest.branch.isCase ? sourceOf(nearest.branch, path) : undefined;
    return question?.call ? question.operands.flatMap(({ reads }) => reads) : [path];
  });
  const isAboutArgument = asked?.some((path) => passed.some((argument) => path.startsWith(argument)));
  if (isAboutArgument && (nearest.branch.isCase || isBlock(ops, nearest))) return true;
  const assertions = ops.filter((op) => op.kind === "branch" && op.rank < call.rank && isAsserted(op));
  return [...guards.map(({ branch }) => branch), ...assertions].some((branch) =>
    branch.operands[0].reads.some((path) => {
      const question = sourceOf(branch, path);
      const isSame =
        question?.call &&
        call.call &&
        isSameCallee(question.call, call.call) &&
        question.operands.every((term, at) => term === call.operands[at]);
      if (isSame && question !== call) return true;
      if (question && question !== call && hasSameKey(question, call)) return true;
      const isYesOrNo = path.root.type !== "pointer";
      return (
        question?.call && isYesOrNo && object?.path && question.operands[0] === object && object.path.name !== "this"
      );
    }),
  );
}

/** Whether a call, or the one whose result it asks about, has looked up what `call` looks up. */
function hasSameKey(question: Op, call: Op): boolean {
  const key = call.operands.length > 1 ? call.operands.at(-1) : undefined;
  if (!question.call || key?.kind !== TermKind.Read) return false;
  const asked = sourceOf(question, question.operands[0]?.path);
  const sameKey = ({ path }: Term, op: Op): boolean => {
    const [mine, theirs] = [sourceOf(call, key.path), sourceOf(op, path)];
    return path === key.path || (mine?.accessor !== undefined && mine.accessor === theirs?.accessor);
  };
  return [question, asked].some(
    (op) =>
      op?.call &&
      !op.model &&
      op.target?.root.type === "pointer" &&
      op.operands.slice(-1).some((term) => sameKey(term, op)),
  );
}

/** Whether a branch tests the answer to a question that was put, after a call, to the object that the call worked on. */
export function asksAfterwards(call: Op, branch: Op): boolean {
  const [object] = call.operands;
  if (!object?.path || object.path.name === "this") return false;
  return branch.operands[0].reads.some((path) => {
    const question = sourceOf(branch, path);
    return (
      question?.call &&
      !question.model &&
      question.rank > call.rank &&
      question.operands.length === 1 &&
      question.operands[0] === object
    );
  });
}

/** Whether the first thing that the caller does with a result is to assert something of it. */
export function isAssertedAfter(ops: readonly Op[], { target, index }: Op): boolean {
  const use = ops.find((op) => op.index > index && op.accesses.some(({ path }) => path.root === target?.root));
  const isAssertion = (op: Op): boolean =>
    isAsserted(op) || (op.model?.outcomes[0]?.requires.length === 1 && op.model.outcomes.length === 1 && !op.target);
  return use !== undefined && ops.some((op) => op.instruction.span[0] === use.instruction.span[0] && isAssertion(op));
}
