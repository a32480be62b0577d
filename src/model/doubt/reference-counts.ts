import { callName } from "../../program/procedure.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { perCode } from "../code/per-code.js";
import { TermKind } from "../facts/term.js";

const COUNTER_NAME = /ref(s|c|_c|erence|$)|use_?count|users/i;

/** Whether the function counts references down, so that what it frees may have other owners who keep it alive. */
export const dropsReference = perCode((code) => code.ops.some((op) => countsDown(code, op)));

/** Whether the function tries to take a reference, which fails only for an object that nobody holds. */
export function takesReference({ ops }: Code): boolean {
  return ops.some(({ call }) => call && /not_zero|unless_zero|try_?(get|ref)/i.test(callName(call)?.name ?? ""));
}

function countsDown(code: Code, op: Op): boolean {
  const { instruction, target, operands, call } = op;
  const [first] = operands;
  if (op.model) return op.model.unreferences === true;
  if (call) {
    const onCounter = first?.kind === TermKind.Address && COUNTER_NAME.test(first.path?.name ?? "");
    return target !== undefined && (onCounter || /unref|dec_and|ref_?c(ou)?nt/i.test(callName(call)?.name ?? ""));
  }
  if (instruction.op === "branch")
    return first.reads.some((path) => path.dereferences > 0 && COUNTER_NAME.test(path.name));
  const decrements = instruction.op === "assign" && first.operator === "-" && first.right.value.low === 1;
  if (!decrements || !target?.term || target.dereferences === 0 || first.left !== target.term) return false;
  return code.facts.isLive(target.term, instruction.next) || code.ops[instruction.next].kind === "branch";
}
