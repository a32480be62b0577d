import type { Call } from "../../ir/ir.js";
import type { Procedure } from "../../program/procedure.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { guardsOf, isOpaque, leavesEarly, sourceOf, testsState } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { nullTest } from "../subjects/access-labels.js";
import type { Birth, Life } from "../subjects/birth.js";
import type { Summaries } from "../summaries.js";
import { dropsReference, takesReference } from "./reference-counts.js";

/**
 * Why a function returns null: an allocation has failed; an object is in some state, or an exception was swallowed;
 * it is an accessor of the form `x ? x->part : NULL`; an argument is out of range; or another, such as a search in vain.
 */
type Reason = "failure" | "state" | "accessor" | "argument" | "other";

/**
 * Whether the project's own callers say that this callee's null does not come here. Many functions return null only in
 * states that their callers rule out, and how the other calls in the two files treat the result tells which.
 */
export function isTrustedCall(summaries: Summaries, caller: Procedure, { op, inner }: Birth): boolean {
  if (!inner || !op.call || !op.target) return false;
  const name = calleeKey(op.call);
  const own = reasonOf(inner.life);
  const reason = own === "accessor" && inner.life.reached.procedure.file === caller.file ? "state" : own;
  if (reason === "failure") return false;
  if (hasAsked(summaries.code(caller), op)) return true;
  if (reason === "argument" && !inner.life.birth.inner) return false;
  const isRelayed = inner.life.birth.inner !== undefined;
  if (reason === "accessor" || (reason === "state" && isRelayed)) return true;
  let checked = 0;
  let unchecked = 0;
  for (const file of new Set([caller.file, reason === "state" ? caller.file : inner.life.reached.procedure.file])) {
    for (const procedure of summaries.program.proceduresOf(file)) {
      if (procedure.body.variant || !procedure.calls().some((call) => calleeKey(call) === name)) continue;
      const code = summaries.code(procedure);
      for (const site of code.ops) {
        if (!site.target || !site.call || calleeKey(site.call) !== name) continue;
        const treatment = treatmentOf(code, site);
        if (treatment === "checked") checked++;
        else if (treatment === "used") unchecked++;
      }
    }
  }
  // Nobody here takes the null of another part of the project seriously.
  if (checked === 0 && directoryOf(caller.file) !== directoryOf(inner.life.reached.procedure.file)) return true;
  return reason === "state" || isRelayed ? unchecked > checked : unchecked > 2 * checked + 1;
}

function directoryOf(file: string): string {
  return file.slice(0, file.lastIndexOf("/") + 1);
}

function calleeKey({ callee }: Call): string {
  return callee.kind === "method"
    ? callee.targets.map(({ file, key }) => `${file} ${key}`).join()
    : callee.kind === "named"
      ? callee.name
      : "";
}

function treatmentOf({ ops }: Code, site: Op): "checked" | "used" | undefined {
  const cells = new Set<Path | undefined>([site.target]);
  let used = false;
  for (const { instruction, operands, accesses, target, model } of ops.slice(site.index + 1)) {
    const isHeld = operands.some(({ kind, path }) => kind === TermKind.Read && cells.has(path));
    const tests = operands.some(
      (term) => term.kind !== TermKind.Read && term.left !== term && cells.has(term.left.path),
    );
    const isRequired = isHeld && model?.outcomes.some(({ requires }) => requires.length > 0);
    if (tests || isRequired || (instruction.op === "branch" && isHeld)) return used ? "used" : "checked";
    if (accesses.some(({ path }) => path.dereferences > 0 && cells.has(path.variable))) return "used";
    used ||= isHeld && instruction.op === "call";
    if (isHeld && instruction.op === "assign") cells.add(target);
  }
  return used ? "used" : undefined;
}

function reasonOf(life: Life): Reason {
  let { birth, machine } = life;
  while (birth.inner) ({ birth, machine } = birth.inner.life);
  const { ops } = machine.code;
  const { op } = birth;
  const guard = op.kind === "branch" ? op : (guardsOf(ops, op)[0]?.branch ?? undefined);
  const isSearch = ops.some(({ isLoopTest }) => isLoopTest);
  if (!guard || ops[op.predecessors[0]]?.kind === "catch") {
    return isSearch || (op.kind === "return" && !ops.some(({ instruction }) => instruction.op === "catch"))
      ? "other"
      : "state";
  }
  if (guard.isLoopTest) return "other";
  if (dropsReference(machine.code) || takesReference(machine.code)) return "accessor";
  const test = nullTest(guard.operands[0]);
  const source = sourceOf(ops, guard, test?.term.path);
  if (source?.hasEffect("alloc") || source?.hasEffect("open")) return "failure";
  const asksItself = guard.operands[0].reads.some((path) => {
    const question = sourceOf(ops, guard, path);
    return question?.call && question.operands.every(({ path: operand }) => operand?.root.variable.name === "this");
  });
  const isState = asksItself || testsState(ops, guard);
  if (test?.term.path?.root.variable.name === "this" && guard.operands[0] !== test.term) return "accessor";
  const isArm = op.kind === "assign" && op.target?.root.isTemporary;
  const asksProject = guard.operands[0].reads.some(
    (path) => sourceOf(ops, guard, path)?.call && !sourceOf(ops, guard, path)?.model,
  );
  const isInline = machine.code.procedure.file.endsWith(".h");
  if ((isArm || isInline) && (isState || (asksProject && (test || isInline)))) return "accessor";
  // A switch over all that can occur still ends in `return NULL`.
  if (guard.isCase) return "state";
  return isState ? "state" : isOpaque(guard) || test ? "other" : "argument";
}

/** Whether the caller has first tested the same call or an argument, or put another question to the object, as in `if (m.find()) m.group()`. */
function hasAsked({ ops }: Code, call: Op): boolean {
  const [object] = call.operands;
  const guards = guardsOf(ops, call);
  const [nearest] = guards;
  const passed = call.operands.slice(call.firstArgument).flatMap(({ reads }) => reads);
  const isAboutArgument = nearest?.branch.operands[0].reads.some((path) =>
    passed.some((argument) => path.startsWith(argument)),
  );
  if (isAboutArgument && !nearest.branch.isLoopTest && !leavesEarly(ops, nearest.otherSide)) return true;
  return guards.some(({ branch }) =>
    branch.operands[0].reads.some((path) => {
      const question = sourceOf(ops, branch, path);
      const isSame =
        question?.call &&
        call.call &&
        calleeKey(question.call) === calleeKey(call.call) &&
        question.operands.every((term, at) => term === call.operands[at]);
      if (isSame && question !== call) return true;
      const isYesOrNo = path.root.type !== "pointer";
      return (
        question?.call && isYesOrNo && object?.path && question.operands[0] === object && object.path.name !== "this"
      );
    }),
  );
}
