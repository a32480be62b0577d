import type { Code } from "../code/code.js";
import { reachableFrom } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { guardsOf, isGuarded, isOpaque, leavesEarly, regionOf, sourceOf } from "../code/regions.js";
import type { Root } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { type Labels, ORIGIN } from "../labels.js";
import type { Machine, MachineBox } from "../machine.js";
import type { Birth } from "./birth.js";
import type { Subject } from "./subject.js";
import type { Track } from "./track.js";

/** Larger machines are not searched, as the search is quadratic. */
const MAX_DECISIONS = 2000;

const MANY_CASES = 4;

const FAULTS = ["deref", "use", "divide", "free", "lock", "unlock"];

/** One side of a branch that a path is free to take. */
interface Decision {
  readonly node: number;
  readonly op: Op;
  readonly side: number;
  readonly otherSide: number;
}

/**
 * Labels the decisions that a path has to guess. Facts show two conditions to agree only when they are the same term.
 * Code that goes wrong only if one condition leaves the subject in a bad state and a second, on memory or a call's
 * result, then lets a path get at it, nearly always has an invariant that ties the two.
 */
export function labelGuesses(machine: Machine, track: Track, birth: Birth | undefined): void {
  const isLeak = track.reads("lost") || track.reads("exit");
  const faults = FAULTS.filter(
    (label) => track.reads(label) && (track.kind !== "lock" || (label === "lock") === (track.birth === "lock")),
  );
  const isFault = (labels: Labels): boolean => !labels.has(ORIGIN) && faults.some(labels.has);
  const isFaulty = ({ callee, op }: MachineBox): boolean =>
    op !== birth?.op && faults.some((label) => callee.occurring.has(label));
  if (!isLeak && !machine.labels.some(isFault) && !machine.boxes.some(isFaulty)) return;
  if (!isLeak && !birth) return;
  if (isLeak && track.kind === "lock" && birth && machine.exits.length === 0) return;
  if (track.kind === "owned" && birth && !machine.occurring.has("lost")) return;
  const decisions = machine.notes.flatMap((note, node): Decision[] => {
    const op = machine.ops[node];
    if (note?.taken === undefined || op.instruction.op !== "branch" || op === birth?.op) return [];
    const { next, otherwise } = op.instruction;
    return [{ node, op, side: note.taken ? next : otherwise, otherSide: note.taken ? otherwise : next }];
  });
  if (decisions.length > MAX_DECISIONS) return;
  const guesses = isLeak
    ? [...skippedReleases(machine, decisions, birth), ...readingOtherResults(machine.code, decisions, birth)]
    : birth
      ? guardedFaults(machine, decisions, faults, birth, track.kind === "object")
      : [];
  for (const { node } of guesses) machine.label(node, "guess");
}

/** Whether a branch may settle what happens to the subject, on grounds that no fact covers. */
export function decidesFate({ ops }: Code, branch: Op, { holders, roots }: Subject): boolean {
  if (!isOpaque(branch)) return false;
  const concerns = (op: Op): boolean =>
    op.accesses.some(({ path }) => holders.some((holder) => holder.name === path.name && holder.root === path.root)) ||
    (op.call !== undefined &&
      (op.roots & roots) !== 0 &&
      op.operands.some(({ path }) => holders.some((holder) => path && holder.startsWith(path))));
  return regionOf(ops, branch)?.some(concerns) ?? true;
}

/** The decisions without which no fault after them is reached. */
function guardedFaults(
  machine: Machine,
  decisions: Decision[],
  faults: string[],
  birth: Birth,
  isReleased: boolean,
): Decision[] {
  const { code } = machine;
  const { ops } = code;
  const faultNodes = new Map<number, Op>();
  machine.labels.forEach((labels, node) => {
    if (!labels.has(ORIGIN) && faults.some(labels.has)) faultNodes.set(node, machine.ops[node]);
  });
  for (const { callee, callPorts, op } of machine.boxes) {
    if (faults.some((label) => callee.occurring.has(label))) faultNodes.set(callPorts[0], op);
  }
  const isConditional = birth.op.instruction.op === "branch" || isGuarded(ops, birth.op);
  const cell = !isConditional && isStartingValue(birth) ? (birth.holder?.parent ?? birth.holder)?.root : undefined;
  const writes = (op: Op): boolean =>
    op !== birth.op &&
    (op.target?.root === cell || op.accesses.some(({ path, mode }) => path.root === cell && mode === "locate"));
  const beyond = memoised((op: Op, side: number) => reachableFrom(ops, [side], (other) => other === op));
  // A variable's first value is a mistake only on a path that passes its proper assignment by.
  const bypasses = decisions.filter(({ op, side, otherSide }) => {
    const own = beyond(op, side);
    return cell !== undefined && [...beyond(op, otherSide)].some((index) => !own.has(index) && writes(ops[index]));
  });

  const afterBypass = new Map(bypasses.map((bypass) => [bypass, machine.nodesAfter(bypass.node)]));
  return decisions.filter((decision) => {
    const { node, op, otherSide } = decision;
    if (bypasses.includes(decision)) return isPastAllCases(ops, decision);
    // Facts cannot hold all the cases that an earlier switch has ruled out.
    if (!isOpaque(op) && !(isCase(op) && bypasses.some((bypass) => isCase(bypass.op)))) return false;
    const causes = cell
      ? bypasses.filter((bypass) => afterBypass.get(bypass)?.has(node)).map((bypass) => bypass.op)
      : [];
    if (cell && causes.length === 0) return false;
    const avoided = beyond(op, otherSide);
    const reached = [...machine.nodesAfter(node)].flatMap((after) => faultNodes.get(after) ?? []);
    if (reached.length === 0 || reached.some(({ index }) => avoided.has(index))) return false;
    const mayBeUnrelated = cell !== undefined || (isConditional && !isReleased);
    if (mayBeUnrelated && !leavesEarly(ops, otherSide)) return true;
    const subjects = rootsRead(code, op);
    if (birth.holder) subjects.delete(birth.holder.root);
    return (
      (cell || birth.inner || isConditional) &&
      [
        ...causes,
        ...(isReleased && isConditional ? [] : [birth.op]),
        ...guardsOf(ops, birth.op)
          .slice(0, 1)
          .map(({ branch }) => branch),
      ].some((cause) => [...rootsRead(code, cause)].some((root) => subjects.has(root)))
    );
  });
}

function isCase({ instruction }: Op): boolean {
  return instruction.op === "branch" && instruction.origin === "case";
}

/** A switch with no default and many cases most likely has all the cases that there are. */
function isPastAllCases(ops: readonly Op[], { op, side }: Decision): boolean {
  if (!isCase(op) || side !== op.successors[1] || ops[side].predecessors.length === 1) return false;
  let cases = 0;
  for (let at: Op | undefined = op; at && isCase(at); at = ops[at.predecessors[0]]) cases++;
  return cases >= MANY_CASES;
}

/** The decisions that pass a release by and join the other side again, where that side's condition cannot be judged. */
function skippedReleases(machine: Machine, decisions: Decision[], birth: Birth | undefined): Decision[] {
  const { ops } = machine.code;
  const releases = new Set<number>();
  const isRelease = (name: string): boolean =>
    name === "free" || name === "close" || name === "unlock" || name === "escape";
  machine.labels.forEach((labels, node) => {
    if (labels.names.some(isRelease)) releases.add(machine.ops[node].index);
  });
  for (const { callee, op } of machine.boxes) {
    if (op !== birth?.op && [...callee.occurring].some(isRelease)) releases.add(op.index);
  }
  const isConditional = birth !== undefined && isGuarded(ops, birth.op);
  return decisions.filter((decision) => {
    const { op, side, otherSide } = decision;
    if (!isOpaque(op) || !(isConditional || op.operands[0].inMemory || op.operands[0].left.kind === TermKind.Order))
      return false;
    // In `held && other`, the first operand has said that there is something to release.
    const isFurtherOperand = op.predecessors.some(
      (index) =>
        ops[index].instruction.op === "branch" &&
        ops[index].successors.includes(side) &&
        !decisions.some((other) => other.op.index === index),
    );
    if (isFurtherOperand || leavesEarly(ops, side)) return false;
    const own = reachableFrom(ops, [side], (other) => other === op);
    const skipped = reachableFrom(ops, [otherSide], (other) => other === op || own.has(other.index));
    const rejoins = [...skipped].some((index) => own.has(index));
    return rejoins && [...skipped].some((index) => !own.has(index) && releases.has(index));
  });
}

/** When a callee only sometimes gives the subject, the decisions that read its other results, which may tell when. */
function readingOtherResults(code: Code, decisions: Decision[], birth: Birth | undefined): Decision[] {
  let inner = birth?.inner;
  let isSometimes = false;
  for (; inner; inner = inner.life.birth.inner) {
    const { ops } = inner.life.machine.code;
    const { op } = inner.life.birth;
    isSometimes ||= guardsOf(ops, op).some(
      ({ branch, otherSide }) =>
        !leavesEarly(ops, otherSide) || leavesEarly(ops, branch.successors.find((side) => side !== otherSide) ?? 0),
    );
  }
  if (!birth || !isSometimes) return [];
  const { target, operands } = birth.op;
  const results = [target, ...operands.map(({ kind, path }) => (kind === TermKind.Address ? path : undefined))]
    .filter((path) => path && path !== birth.holder?.parent && path.length === 0)
    .map((path) => path?.root);
  return decisions.filter(({ op }) => {
    const roots = rootsRead(code, op, birth.op);
    return results.some((root) => root && roots.has(root));
  });
}

/** A declaration, or a null or zero that a local starts with. */
function isStartingValue({ op: { instruction, target }, inner }: Birth): boolean {
  return !inner && (instruction.op === "declare" || (instruction.op === "assign" && target?.length === 0));
}

/** The variables behind a condition or a call, looking through those that hold a call's result. */
function rootsRead({ ops }: Code, op: Op, except?: Op): Set<Root> {
  const calls = op.call
    ? []
    : op.operands.flatMap(({ reads }) => reads.flatMap((path) => sourceOf(ops, op, path) ?? []));
  const sources = [op, ...calls.filter((source) => source.call && source !== except)];
  const roots = sources.flatMap(({ accesses }) =>
    accesses.filter(({ mode }) => mode !== "write").map(({ path }) => path.root),
  );
  return new Set(roots.filter(({ variable }) => variable.name !== "this"));
}

function memoised<T>(compute: (op: Op, side: number) => T): (op: Op, side: number) => T {
  const known = new Map<string, T>();
  return (op, side) => {
    const value = known.get(`${op.index} ${side}`) ?? compute(op, side);
    known.set(`${op.index} ${side}`, value);
    return value;
  };
}
