import type { Procedure } from "../../program/procedure.js";
import { parentOf } from "../../project/paths.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { RESULT } from "../code/ports.js";
import { sourceOf } from "../code/regions.js";
import { type Term, TermKind } from "../facts/term.js";
import type { Birth, Export } from "../subjects/birth.js";
import type { Summaries } from "../summaries.js";
import { type Habit, habitsOf } from "./call-habits.js";
import { type Reason, reasonOf } from "./null-reasons.js";
import { hasAsked, isAssertedAfter } from "./questions.js";
import { isHandedToChecker } from "./unfilled.js";

const MIN_POLICY_CALLS = 8;

/** A call whose callee can return null. */
interface NullableCall {
  readonly code: Code;
  readonly op: Op;
  readonly callee: Procedure;
  readonly reason: Reason;
  /** The callee has the null from a call of its own. */
  readonly isRelayed: boolean;
  /** Of the calls of the callee in the caller's file and, where that tells anything, in its own. */
  readonly habits: readonly Habit[];
}

/**
 * Whether the project's own callers say that this callee's null does not come here. Many functions return null only in
 * states that their callers rule out, and how the other calls in the two files treat the result tells which.
 */
export function isTrustedCall(summaries: Summaries, caller: Procedure, { op, inner }: Birth): boolean {
  if (!inner || !op.call) return false;
  const reason = reasonAt(summaries, caller, op, inner);
  if (reason === "failure") return ignoresFailure(habitsOf(summaries, op.call, [caller.file], false));
  const code = summaries.code(caller);
  const callee = inner.life.reached.procedure;
  const isRelayed = inner.life.birth.inner !== undefined;
  if (
    hasAsked(code, op) ||
    isAssertedAfter(code.ops, op) ||
    reason === "accessor" ||
    (isAboutState(reason) && isRelayed)
  )
    return true;
  if (reason === "defensive") return op.operands.every(({ value }) => !value.isZero);
  const isOutParameter = inner.exit.ports.every(({ root }) => root !== RESULT);
  if (isOutParameter && isHandedToChecker(code.ops, op)) return true;
  if (isOutParameter && (op.target || callee.body.returns === "void")) return false;
  const files = [caller.file, isAboutState(reason) ? caller.file : callee.file];
  const call = { code, op, callee, reason, isRelayed, habits: habitsOf(summaries, op.call, files, isOutParameter) };
  if (isOutParameter) return count(call, false) > 1;
  return isMostlyTrusted(call) || (!takesAnyKey(summaries, call) && isKnownToSucceed(call));
}

/** A file that trusts an allocator so often has chosen to crash when memory runs out. */
function ignoresFailure(habits: readonly Habit[]): boolean {
  return habits.length >= MIN_POLICY_CALLS && habits.every(({ checks }) => !checks);
}

/** An annotation allows for every implementation and state. A file that hardly ever tests the result knows better. */
export function isTrustedDespiteAnnotation(summaries: Summaries, { file }: Procedure, { call }: Op): boolean {
  const habits = call?.nullable ? habitsOf(summaries, call, [file], false) : [];
  const checked = habits.filter(({ checks }) => checks).length;
  return habits.length - checked > 2 * checked + 4;
}

function reasonAt(summaries: Summaries, caller: Procedure, { operands, target }: Op, { life }: Export): Reason {
  const reason = reasonOf(summaries, life);
  // With nothing to look for, or a step from one element to the next, the answer depends on some state alone.
  const isKeyless = operands.length === 0 || (target !== undefined && operands[0].path === target);
  // A flag may tell a wrapper not to fail.
  if (reason === "wrapped failure")
    return operands.some(({ value }) => value.isConstant && value.low === 1) ? "other" : "failure";
  const isNear = reason === "accessor" && life.reached.procedure.file === caller.file;
  return isNear || (reason === "other" && isKeyless) ? "state" : reason;
}

function isAboutState(reason: Reason): boolean {
  return reason === "state" || reason === "bounds" || reason === "complaint";
}

function count({ habits }: NullableCall, checking: boolean): number {
  return habits.filter(({ checks }) => checks === checking).length;
}

function isMostlyTrusted(call: NullableCall): boolean {
  const { op, callee, reason, isRelayed, habits } = call;
  const { file } = call.code.procedure;
  const [checked, unchecked] = [count(call, true), count(call, false)];
  if (reason === "argument" && !isRelayed) return unchecked > 2 * checked + 2;
  // A fixed number, or a key that an object of the program holds, was mostly entered when things were set up.
  const isHeld = keysOf(op).every(({ kind, path }) => kind === TermKind.Read && path?.inMemory);
  const isFixed = keysOf(op).every(({ value }) => value.isConstant);
  const isNeverChecked = file !== callee.file && !habits.some((habit) => habit.checks && habit.file === file);
  if ((isHeld && unchecked > 1) || ((isHeld || isFixed) && isNeverChecked)) return true;
  // Nobody here takes the null of another part of the project seriously.
  if (checked === 0 && parentOf(file) !== parentOf(callee.file)) return true;
  return isAboutState(reason) || isRelayed ? unchecked > checked : unchecked > 2 * checked + 1;
}

/** Whether code that cannot be seen chooses what is looked for, so that nothing can have made sure that it is there. */
function takesAnyKey(summaries: Summaries, { code, op, callee }: NullableCall): boolean {
  const isOpen = !code.procedure.isLocal || code.procedure.body.key.includes("$lambda");
  return isOpen && op.operands.some(isParameter) && !isFoundByIdentity(summaries.code(callee), op);
}

/** An object that is looked up by its address is one of the program's own, and no input. */
function isFoundByIdentity({ ops, variables }: Code, { operands }: Op): boolean {
  const key = variables[operands.length - 1];
  const comparesKey = ({ kind, operands: [condition] }: Op): boolean =>
    kind === "branch" && condition.left.kind === TermKind.Order && condition.reads.includes(key);
  return operands.length > 1 && key?.root.type === "pointer" && ops.some(comparesKey);
}

/** For a call whose arguments the program has made itself. It is suspect only if it stands out among its like. */
function isKnownToSucceed({ code, op, reason, habits }: NullableCall): boolean {
  const others = habits.filter(({ site }) => site.instruction.span.join() !== op.instruction.span.join());
  if (others.some(({ checks }) => !checks)) return true;
  if (reason === "bounds") return false;
  // A constant mostly picks a mode, such as "create it if need be", of which calls with another one say nothing.
  if (others.length > 0 && !others.some(({ site }) => hasSameConstants(op, site))) return true;
  if (!code.procedure.isLocal || reason === "complaint") return false;
  if (reason === "state") return others.length > 0;
  const isStored = (term: Term): boolean => {
    const source = sourceOf(op, term.path);
    return term.kind !== TermKind.Read || term.inMemory || (source?.operands[0]?.inMemory === true && !source.call);
  };
  return !op.operands.some(isParameter) && (keysOf(op).every(isStored) || !canGiveUp(code));
}

function hasSameConstants(one: Op, other: Op): boolean {
  const flagsOf = (term: Term | undefined): Term | undefined => (term?.operator === "|" ? term.right : term);
  return one.operands.every((operand, at) => {
    const { kind, value } = flagsOf(operand) as Term;
    return kind !== TermKind.Constant || value.isZero || flagsOf(other.operands[at])?.value.equals(value);
  });
}

/** A function that returns nothing, and never early, was written for a job that cannot fail. */
function canGiveUp({ ops, procedure }: Code): boolean {
  const leaves = ({ instruction }: Op): boolean =>
    instruction.op === "throw" ? !instruction.implicit : instruction.op === "return" && !instruction.implicit;
  return procedure.body.returns !== "void" || ops.some(leaves);
}

function isParameter({ kind, path }: Term): boolean {
  if (kind !== TermKind.Read || path?.length !== 0) return false;
  return path.root.variable.kind === "parameter" && !path.isAssigned && path.name !== "this";
}

/** What a call looks for: its operands but for the first of several, which is where it looks. */
function keysOf({ operands }: Op): readonly Term[] {
  return operands.length > 1 ? operands.slice(1) : operands;
}
