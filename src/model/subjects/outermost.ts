import type { Op } from "../code/op.js";
import { RESULT } from "../code/ports.js";
import { guardsOf } from "../code/regions.js";
import { DEREFERENCE } from "../facts/path.js";
import { maskOf, TermKind } from "../facts/term.js";
import { NO_LABELS } from "../labels.js";
import { isHandedOut, mentionsLock } from "../locks/wrappers.js";
import { Machine } from "../machine.js";
import type { Proposition } from "../propositions.js";
import type { Life } from "./birth.js";
import type { Subjects } from "./subjects.js";

/** Whether a proposition can hold anywhere in the `outermost` machine of a life. Cheaper than building it. */
export function canOccur(subjects: Subjects, life: Life, proposition: string): boolean {
  if (life.machine.occurring.has(proposition) || proposition === "handover") return true;
  return life.machine.outcomes.some((_, index) =>
    exitLabels(subjects, life, index).includes(proposition as Proposition),
  );
}

/** A machine that calls the subject's function as a program's outermost one, so that its exits are final. */
export function outermost(subjects: Subjects, life: Life): Machine {
  const { track, locks } = subjects;
  const inner = life.machine;
  const machine = new Machine(inner.code, "outermost");
  const box = machine.addBox(machine.addNode(life.birth.op), life.birth.op, inner);
  const lock = track.reads("handover") ? life.birth.holder : undefined;
  const isHandedOver =
    lock !== undefined &&
    inner.outcomes.some(({ standing }) => standing.holds > 0) &&
    (isRelayed(life) ||
      isMeantToKeep(life) ||
      isLeftWithKeeper(subjects, life) ||
      locks.wrappers.isHandedOver(life.reached, lock));
  inner.exits.forEach((node, index) => {
    const names = exitLabels(subjects, life, index);
    if (isHandedOver && names.length > 0) names.push("handover");
    const labels = names.reduce((known, name) => track.add(known, name), NO_LABELS);
    machine.exits.push(machine.append(machine.returnPort(box, index), inner.ops[node], labels));
  });
  return machine;
}

function exitLabels({ track }: Subjects, { machine }: Life, index: number): Proposition[] {
  if (machine.isIdle(index)) return [];
  const { way, ports } = machine.outcomes[index];
  const { returns } = machine.code.procedure.body;
  const labels: Proposition[] = ["exit"];
  if (way.thrown) labels.push("throw");
  else if (way.value.high < 0 || (way.value.isZero && (returns === "pointer" || returns === "boolean"))) {
    labels.push("failure");
  }
  // What lies behind a second dangling pointer is the same fault.
  if (ports.some(({ steps }) => steps.filter((step) => step === DEREFERENCE).length <= 2)) labels.push("outlives");
  const isHandedOn = track.kind === "owned" ? ports.length > 0 : ports.some(({ root }) => root === RESULT);
  if (isHandedOn && track.kind !== "lock") labels.push("escape");
  return labels;
}

/** Whether the function returns the very object that its callee gave it locked. */
function isRelayed({ birth: { inner, op }, machine: { code } }: Life): boolean {
  const returnsIt = ({ instruction, operands }: Op): boolean =>
    instruction.op === "return" && operands[0]?.path === op.target;
  return inner !== undefined && op.target !== undefined && code.ops.some(returnsIt);
}

/** The function never succeeds without the lock, and its name mentions locks, it hands the locked object out, or it picks
 * locks by flags, which it can hand on. */
function isMeantToKeep({ birth: { inner, holder }, machine }: Life): boolean {
  const { procedure, ops } = machine.code;
  const isReleased = machine.outcomes.some(
    ({ way, standing }) => standing.holds === 0 && way.value.isZero && procedure.body.returns === "integer",
  );
  if (isReleased || (procedure.body.returns === "void" && machine.occurring.has("unlock"))) return false;
  const isAnnounced = mentionsLock(procedure) || (holder !== undefined && isHandedOut(ops, holder));
  if (!inner || isAnnounced) return isAnnounced && procedure.body.returns === "integer";
  const { birth, machine: callee } = inner.life;
  return guardsOf(callee.code.ops, birth.op).some(({ branch }) => maskOf(branch.operands[0]) !== undefined);
}

/** Whether a function that never releases the lock gives the object around it to one that keeps it, such as a transaction. */
function isLeftWithKeeper({ summaries, sinks }: Subjects, { birth, machine, reached }: Life): boolean {
  const object = birth.holder?.variable;
  if (machine.occurring.has("unlock") || !object || object.root.isGlobal || machine.code.procedure.language !== "c")
    return false;
  return machine.code.calls.some((op) => {
    const position = op.operands.findIndex(({ kind, path }) => kind === TermKind.Read && path === object);
    return (
      position > 0 && summaries.callees(reached, op).some((callee) => sinks.takes(callee, position, "memory", false))
    );
  });
}
