import { isInObject } from "../code/ports.js";
import { isOpaque } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import type { SubjectCall } from "../subjects/calls.js";
import type { Exit, SubjectMachine } from "../subjects/exits.js";
import type { Passage } from "../subjects/holders.js";
import { UNWRITTEN } from "../subjects/subject.js";
import type { State } from "../walk/state.js";
import { tellsOutcome } from "../walk/way.js";
import { treatmentOf } from "./call-habits.js";
import { isHabituallyIgnored, presumedZeros } from "./refusals.js";
import { isHandedToChecker } from "./unfilled.js";

/** Whether the caller most likely knows that its callee does not leave by this exit. */
export function isGuessedExit(
  call: SubjectCall,
  machine: SubjectMachine,
  exit: Exit,
  state: State,
  isUnfilled: boolean,
): boolean {
  const { walk, op } = call;
  const { track } = walk.subjects;
  if (track.kind === "lock") {
    // A callee that only sometimes releases, and whose result does not say when, has other ways to tell its caller.
    const isMute = exit.standing.phase === "" && !(op.target && tellsOutcome(exit.way));
    return isMute && machine.occurring.has(track.birth === "lock" ? "unlock" : "lock");
  }
  if (track.kind === "object") return isTakenAsReplaced(call, machine, exit);
  if (track.kind !== "owned")
    return isUnfilled && (walk.arrival.isInTest || isTakenAsFilled(call, machine, exit, state));
  if (walk.arrival.isInTest && mayTakeOver(machine, exit)) return true;
  const needsNothing = (): boolean => presumedZeros(walk.code, op, exit.way, state).length > 0;
  return isSilentRefusal(machine, exit, op.target !== undefined) || (mayTakeOver(machine, exit) && needsNothing());
}

/** What the exit leaves as it was, though other paths of the callee fill it or take it over. */
export function leftUnfilled(
  { walk, op }: SubjectCall,
  machine: SubjectMachine,
  exit: Exit,
  entering: readonly Passage[],
  portCount: number,
): { cell: Path | undefined } | undefined {
  const { kind } = walk.subjects.track;
  if (kind === "owned")
    return op.target && exit.ports.length <= portCount && mayTakeOver(machine, exit) ? { cell: undefined } : undefined;
  if ((kind !== "storage" && kind !== "value") || !isUnfilled(machine, exit, entering)) return undefined;
  return { cell: kind === "value" ? entering[0].holder.parent : entering[0].holder };
}

/** Whether a callee that reports how it went may have left its out-parameter unset for reasons of its own. */
export function mayHaveReasons({ walk, op }: SubjectCall, { code }: SubjectMachine): boolean {
  if (walk.subjects.track.kind !== "storage" || !op.target) return false;
  return code.ops.some((each) => each.kind === "branch" && isOpaque(each));
}

/** Whether only another configuration of the caller sets a field. The callee's file may be built in that one alone. */
export function isSetInOtherConfiguration({ walk, site }: SubjectCall, holder: Path): boolean {
  const { procedure, ops } = walk.code;
  if (walk.subjects.track.kind !== "storage" || holder.length === 0) return false;
  const others = procedure.home.withKey(procedure.body.key)?.filter((other) => other !== procedure) ?? [];
  if (others.length === 0 || site.callees[0].procedure.file === procedure.file) return false;
  const steps = holder.stepsAfter(0);
  const sets = ({ target }: { target: Path | undefined }): boolean =>
    target?.root.variable.name === holder.root.variable.name &&
    target.length > 0 &&
    target.stepsAfter(0).every((step, at) => step === steps[at]);
  return !ops.some(sets) && others.some((other) => walk.summaries.code(other).ops.some(sets));
}

/** A caller that reuses a variable for a result, and does not ask how the call went, counts on its old value being gone. */
function isTakenAsReplaced({ walk, op, passages }: SubjectCall, machine: SubjectMachine, { ports }: Exit): boolean {
  const [passage] = passages;
  if (!passage || passage.direct || isInObject(passage.port) || machine.code.procedure.body.returns === "void")
    return false;
  const isUnasked = (): boolean => walk.arrival.isInTest || treatmentOf(walk.code, op) !== "checked";
  return machine.outcomes.some((other) => other.ports.length < ports.length) && isUnasked();
}

function isTakenAsFilled(call: SubjectCall, { code }: SubjectMachine, exit: Exit, state: State): boolean {
  const { walk, op } = call;
  // A caller that ignores a yes or no, unlike a status, knows the answer.
  const isUntold = op.target
    ? !tellsOutcome(exit.way) || isHandedToChecker(walk.code.ops, op)
    : code.procedure.body.returns === "boolean" && exit.standing.phase === UNWRITTEN;
  const isNullResult = code.procedure.body.returns === "pointer" && exit.way.value.isZero;
  return (
    isUntold ||
    (isNullResult && treatmentOf(walk.code, op) === "used") ||
    needsNull(call, exit, state) ||
    isHabituallyIgnored(walk.summaries.program, walk.code.procedure.file, op, code.procedure)
  );
}

/** Whether a callee leaves by this exit only when it is given a null pointer. */
function needsNull({ walk, op, site }: SubjectCall, { way }: Exit, state: State): boolean {
  const { variables } = site.callees[0].procedure.body;
  return presumedZeros(walk.code, op, way, state).some(
    (term) => variables[op.operands.indexOf(term)]?.type === "pointer",
  );
}

/** Whether a callee that writes an out-parameter on other paths has left it unset or null on this one. */
function isUnfilled({ occurring, outcomes }: SubjectMachine, { ports }: Exit, entering: readonly Passage[]): boolean {
  const [passage] = entering;
  if (!passage || passage.holder.root.isGlobal) return false;
  const mayBeFilled = occurring.has("escape") || occurring.has("guess");
  if (occurring.has("def") || (mayBeFilled && passage.holder.dereferences === 0)) return true;
  return !passage.direct && !isInObject(passage.port) && outcomes.some((other) => other.ports.length < ports.length);
}

function mayTakeOver({ occurring, outcomes }: SubjectMachine, { ports }: Exit): boolean {
  return (
    ["escape", "free", "close", "guess"].some((label) => occurring.has(label)) ||
    outcomes.some((other) => other.ports.length > ports.length)
  );
}

/** Whether a callee that can take the subject over has left it alone for reasons of its own, and its caller hears of no failure. */
function isSilentRefusal(machine: SubjectMachine, exit: Exit, isHeard: boolean): boolean {
  const { outcomes, code } = machine;
  const { way, standing } = exit;
  if (standing.phase !== UNWRITTEN || !mayTakeOver(machine, exit) || way.thrown) return false;
  const { returns } = code.procedure.body;
  if (!isHeard || !tellsOutcome(way)) return true;
  if (returns === "pointer") return !way.value.isZero && way.value.high > 0;
  const hasErrorCodes =
    outcomes.some((other) => other.way.value.high < 0) || code.ops.some(({ operands }) => operands[0]?.value.high < 0);
  return way.value.isZero && returns !== "boolean" && hasErrorCodes;
}
