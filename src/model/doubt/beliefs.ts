import type { Call } from "../../ir/ir.js";
import type { Procedure } from "../../program/procedure.js";
import { parentOf } from "../../project/paths.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { RESULT } from "../code/ports.js";
import { asksState, guardsOf, isBlock, isOpaque, sourceOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import { nullTest } from "../subjects/access-labels.js";
import type { Birth, Life } from "../subjects/birth.js";
import type { Summaries } from "../summaries.js";
import { dropsReference, takesReference } from "./reference-counts.js";
import { isHandedToChecker } from "./unfilled.js";

/**
 * Why a function returns null: an allocation has failed; an object is in some state, or an exception was swallowed;
 * it is an accessor of the form `x ? x->part : NULL`; an argument is null, or out of range; or another, such as a search in vain.
 */
type Reason = "failure" | "state" | "accessor" | "defensive" | "argument" | "other";

/**
 * Whether the project's own callers say that this callee's null does not come here. Many functions return null only in
 * states that their callers rule out, and how the other calls in the two files treat the result tells which.
 */
export function isTrustedCall(summaries: Summaries, caller: Procedure, { op, inner }: Birth): boolean {
  if (!inner || !op.call) return false;
  const name = calleeKey(op.call);
  const own = reasonOf(inner.life);
  // With nothing to look for, or a step from one element to the next, the answer depends on some state alone.
  const isKeyless = op.operands.length === 0 || (op.target !== undefined && op.operands[0].path === op.target);
  const isNear = own === "accessor" && inner.life.reached.procedure.file === caller.file;
  const reason = isNear || (own === "other" && isKeyless) ? "state" : own;
  if (reason === "failure") return false;
  if (hasAsked(summaries.code(caller), op)) return true;

  const isRelayed = inner.life.birth.inner !== undefined;
  if (reason === "accessor" || (reason === "state" && isRelayed)) return true;
  if (reason === "defensive") return op.operands.every(({ value }) => !value.isZero);
  const isOutParameter = inner.exit.ports.every(({ root }) => root !== RESULT);
  if (isOutParameter && isHandedToChecker(summaries.code(caller).ops, op)) return true;
  if (isOutParameter && (op.target || inner.life.machine.code.procedure.body.returns === "void")) return false;
  let checkedHere = 0;
  let checked = 0;
  let unchecked = 0;
  for (const file of new Set([caller.file, reason === "state" ? caller.file : inner.life.reached.procedure.file])) {
    for (const procedure of summaries.program.proceduresOf(file)) {
      if (procedure.body.variant || !procedure.calls().some((call) => calleeKey(call) === name)) continue;
      const code = summaries.code(procedure);
      for (const site of code.ops) {
        if (!site.call || calleeKey(site.call) !== name) continue;
        const treatment = isOutParameter ? (site.target ? "checked" : "used") : treatmentOf(code, site);
        if (treatment === "checked" && file === caller.file) checkedHere++;
        if (treatment === "checked") checked++;
        else if (treatment === "used") unchecked++;
      }
    }
  }

  if (reason === "argument" && !isRelayed) return unchecked > 2 * checked + 2;
  if (isOutParameter) return unchecked > 1;
  // A fixed number, or a key that an object of the program holds, was mostly entered when things were set up.
  const isHeld = keysOf(op).every(({ kind, path }) => kind === TermKind.Read && path?.inMemory);
  const isFixed = keysOf(op).every(({ value }) => value.isConstant);
  const isNeverChecked = checkedHere === 0 && caller.file !== inner.life.reached.procedure.file;
  if ((isHeld && unchecked > 1) || ((isHeld || isFixed) && isNeverChecked)) return true;
  // Nobody here takes the null of another part of the project seriously.
  if (checked === 0 && parentOf(caller.file) !== parentOf(inner.life.reached.procedure.file)) return true;
  return reason === "state" || isRelayed ? unchecked > checked : unchecked > 2 * checked + 1;
}

/** What a call looks for: its operands but for the first of several, which is where it looks. */
function keysOf({ operands }: Op): readonly Term[] {
  return operands.length > 1 ? operands.slice(1) : operands;
}

export function calleeKey({ callee }: Call): string {
  return callee.kind === "method"
    ? callee.targets.map(({ file, key }) => `${file} ${key}`).join()
    : callee.kind === "named"
      ? callee.name
      : "";
}

function treatmentOf({ ops }: Code, site: Op): "checked" | "used" | undefined {
  const cells = new Set<Path | undefined>([site.target]);
  let used = false;
  for (const later of site.target ? ops.slice(site.index + 1) : []) {
    const { instruction, operands, accesses, target, model } = later;
    const isHeld = operands.some(({ kind, path }) => kind === TermKind.Read && cells.has(path));
    const tests = operands.some(
      (term) => term.kind !== TermKind.Read && term.left !== term && cells.has(term.left.path),
    );
    const position = operands.findIndex(({ path }) => cells.has(path));
    const isRequired =
      isHeld && model?.outcomes.some(({ requires }) => requires.some(({ operand }) => later.means(operand, position)));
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
  const isState = asksItself || asksState(ops, guard);
  if (test?.term.path?.root.variable.name === "this" && guard.operands[0] !== test.term) return "accessor";
  const isArm = op.kind === "assign" && op.target?.root.isTemporary;
  const asksProject = guard.operands[0].reads.some(
    (path) => sourceOf(ops, guard, path)?.call && !sourceOf(ops, guard, path)?.model,
  );
  const isInline = machine.code.procedure.file.endsWith(".h");
  // Whether so much is there is a question for each caller, unlike whether a part exists at all.
  const isBoundsCheck =
    guard.operands[0].left.kind === TermKind.Order &&
    guard.operands[0].reads.some(({ length, root }) => length === 0 && root.parameter !== undefined);
  if (isBoundsCheck && isState) return "state";
  if ((isArm || isInline) && (isState || (asksProject && (test || isInline)))) return "accessor";
  // A switch over all that can occur still ends in `return NULL`.
  if (guard.isCase) return "state";
  const isGivenNull =
    test?.term.path?.length === 0 &&
    test.term.path.root.parameter !== undefined &&
    test.term.path.root.type === "pointer";
  if (isGivenNull && birth === life.birth) return "defensive";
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
  if (isAboutArgument && isBlock(ops, nearest)) return true;
  return guards.some(({ branch }) =>
    branch.operands[0].reads.some((path) => {
      const question = sourceOf(ops, branch, path);
      const isSame =
        question?.call &&
        call.call &&
        calleeKey(question.call) === calleeKey(call.call) &&
        question.operands.every((term, at) => term === call.operands[at]);
      if (isSame && question !== call) return true;
      if (question && question !== call && hasSameKey(ops, question, call)) return true;
      const isYesOrNo = path.root.type !== "pointer";
      return (
        question?.call && isYesOrNo && object?.path && question.operands[0] === object && object.path.name !== "this"
      );
    }),
  );
}

/** Whether a call, or the one whose result it asks about, has looked up what `call` looks up. */
function hasSameKey(ops: readonly Op[], question: Op, call: Op): boolean {
  const key = call.operands.length > 1 ? call.operands.at(-1) : undefined;
  if (!question.call || key?.kind !== TermKind.Read) return false;
  const asked = sourceOf(ops, question, question.operands[0]?.path);
  const sameKey = ({ path }: Term, op: Op): boolean => {
    const [mine, theirs] = [sourceOf(ops, call, key.path), sourceOf(ops, op, path)];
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
export function asksAfterwards(ops: readonly Op[], call: Op, branch: Op): boolean {
  const [object] = call.operands;
  if (!object?.path || object.path.name === "this") return false;
  return branch.operands[0].reads.some((path) => {
    const question = sourceOf(ops, branch, path);
    return (
      question?.call &&
      !question.model &&
      question.rank > call.rank &&
      question.operands.length === 1 &&
      question.operands[0] === object
    );
  });
}
