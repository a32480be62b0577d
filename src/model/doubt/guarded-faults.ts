import { groupBy } from "../../project/group-by.js";
import { type OpSet, reachableFrom } from "../code/control-flow.js";
import type { Guard, Op } from "../code/op.js";
import {
  asksState,
  guardsOf,
  isOpaque,
  leavesEarly,
  opaqueBlocksOf,
  pastAlternatives,
  sourceOf,
} from "../code/regions.js";
import type { Root } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import { ORIGIN } from "../labels.js";
import type { Machine } from "../machine.js";
import type { Birth } from "../subjects/birth.js";
import type { Track } from "../subjects/track.js";

import { type Decision, decisionsOf, rootsRead } from "./decisions.js";
import { isEmptySide, isNullForNothing, isZeroSide } from "./empty-counts.js";
import { gatheringLoops, matchesSentinel, roundsOf } from "./preconditions.js";
import { asksAfterwards } from "./questions.js";

/** Larger machines are not searched, as the search is quadratic. */
const MAX_DECISIONS = 500;
const MANY_CASES = 4;
const FAULTS = ["deref", "use", "divide", "free", "lock", "unlock"];

/**
 * The decisions that let a path get at a subject which an earlier condition has left in a bad state. Facts show two
 * conditions to agree only when they are the same term, and working code nearly always has an invariant that ties them.
 */
export function guardedFaults(machine: Machine, track: Track, birth: Birth): Decision[] {
  const faults = faultsOf(machine, track, birth);
  const decisions = faults.size === 0 ? [] : decisionsOf(machine, birth.op);
  if (decisions.length === 0) return [];
  const guards =
    track.kind === "value" || track.kind === "storage"
      ? enclosingGuards(machine.code.ops, birth, new Set(faults.values()))
      : [];
  const enclosing = decisions.filter(({ op, otherSide }) =>
    guards.some((guard) => guard.branch === op && guard.otherSide === otherSide),
  );
  return decisions.length > MAX_DECISIONS
    ? enclosing
    : [...enclosing, ...guardsOnPaths(machine, track, birth, faults, decisions)];
}

/** The conditions of the blocks that a fault lies in and that were entered after the subject may have been put right. */
function enclosingGuards(ops: readonly Op[], birth: Birth, faults: ReadonlySet<Op>): Guard[] {
  const isTested = birth.op.kind === "branch";
  const variable = isTested ? undefined : startedVariable(birth);
  const repairs = ops.filter((op) => variable && op !== birth.op && op.rank >= 0 && assigns(op, variable));
  if (!isTested && repairs.length === 0) return [];
  const since = isTested ? birth.op.rank : Math.min(...repairs.map(({ rank }) => rank));
  const causes = repairs.flatMap((repair) => guardsOf(ops, repair));
  // Callers that pass a null know which of the other arguments go with it.
  const isArgument = isTested && birth.holder?.length === 1 && birth.holder.root.variable.kind === "parameter";
  const counts = ({ branch, otherSide }: Guard): boolean =>
    branch.rank > since &&
    !branch.isLoopTest &&
    !branch.operands[0].reads.some((path) => path.root === birth.holder?.root && path.length === 0) &&
    (isArgument || asksState(branch) || (branch.isCase && causes.some((cause) => cause.branch.isCase))) &&
    (branch.isCase || !leavesEarly(ops, otherSide) || branch.successors.every((side) => leavesEarly(ops, side))) &&
    !causes.some((cause) => contradicts(cause, { branch, otherSide })) &&
    !branch.operands[0].reads.some((path) => repairs.includes(sourceOf(branch, path) as Op));
  return [...faults].flatMap((fault) => guardsOf(ops, fault).filter(counts));
}

function guardsOnPaths(
  machine: Machine,
  track: Track,
  birth: Birth,
  faults: Map<number, Op>,
  decisions: Decision[],
): Decision[] {
  const { code } = machine;
  const { ops } = code;
  const isConditional = birth.op.kind === "branch" || opaqueBlocksOf(ops, birth.op).length > 0;
  const variable = isConditional ? undefined : startedVariable(birth);
  const sides = new Sides(ops);
  // A variable's first value is a mistake only on a path that passes its proper assignment by.
  const bypasses = decisions.filter(
    (decision) => variable && sides.skipped(decision).some((op) => op !== birth.op && assigns(op, variable)),
  );
  const afterBypass = new Map(bypasses.map((bypass) => [bypass, machine.nodesAfter([bypass.node])]));
  const isReleased = track.kind === "object";
  const birthConditions = [
    ...(isReleased && isConditional ? [] : [birth.op]),
    ...guardsOf(ops, birth.op)
      .slice(0, 1)
      .map(({ branch }) => branch),
  ];
  let approaches: { fault: Op; nodes: number[] }[] | undefined;
  const faultsAfter = (node: number): Op[] => {
    approaches ??= [...groupBy([...faults.keys()], (at) => faults.get(at) as Op)].map(([fault, ends]) => ({
      fault,
      nodes: machine.nodesBefore(ends),
    }));
    return approaches.filter(({ nodes }) => nodes[node] === 1).map(({ fault }) => fault);
  };
  const isGuard = ({ node, op, side, otherSide }: Decision): boolean => {
    const past = pastAlternatives(ops, side, otherSide);
    const reached = faultsAfter(node);
    if (reached.length === 0) return false;
    if (!reached.some(({ index }) => sides.beyond(op, past).has(index))) return true;
    // The other side may get there too, but with a flag set that keeps it from the fault.
    const setsFlag =
      ops[side].kind === "assign" && ops[side].predecessors.length === 1 && ops[side].operands[0].value.isConstant;
    const opposite = setsFlag ? decisions.filter((other) => other.op === op && other.side === otherSide) : [];
    return opposite.length > 0 && opposite.every((other) => faultsAfter(other.node).length === 0);
  };
  const holdsFault = (loopTest: Op): boolean => {
    const rounds = roundsOf(ops, loopTest);
    return [...faults.values()].some(({ index }) => rounds.has(index));
  };
  const repairs = ops.filter((op) => variable && op !== birth.op && op.kind !== "declare" && assigns(op, variable));
  const isForNothing =
    isNullForNothing(ops, birth.op) ||
    (track.birth === "null" && bypasses.some(({ op, side }) => isEmptySide(op, side)));
  const gathering = code.procedure.isLocal ? gatheringLoops(ops, repairs, [...faults.values()]) : [];
  return decisions.filter((decision) => {
    const { node, op, side, otherSide } = decision;
    if (birth.inner && track.kind === "value" && asksAfterwards(birth.op, op)) return true;
    if (gathering.some((loop) => loop.has(op.index) && !loop.has(side))) return true;
    if (isForNothing && op.isLoopTest && side === op.successors[0] && isOpaque(op) && holdsFault(op)) return true;
    if (afterBypass.has(decision))
      return isPastAllCases(ops, decision) || matchesSentinel(ops, op, side === op.successors[0]);
    // Facts cannot hold all the cases that an earlier switch has ruled out.
    if (!isOpaque(op) && !(op.isCase && bypasses.some((bypass) => bypass.op.isCase))) return false;
    const passed = bypasses.filter((bypass) => afterBypass.get(bypass)?.has(node));
    const causes = passed.map((bypass) => bypass.op);
    // The very answer that passed the assignment by is no reason to think that it was made. The opposite one is.
    const repeated = passed.find((bypass) => isSameQuestion(bypass.op, op));
    if (repeated?.op === op) return false;

    if (repeated)
      return (
        isZeroSide(repeated.op, repeated.side) !== isZeroSide(op, side) &&
        (op.operands[0].inMemory || isGuard(decision))
      );
    if (!(variable ? causes.length > 0 : isConditional || birth.inner) || !isGuard(decision)) return false;
    // An early way out, and any guard after a release, counts only if it reads what the first condition did.
    if (
      (variable || (isConditional && !isReleased)) &&
      (op.isLoopTest || !leavesEarly(ops, pastAlternatives(ops, side, otherSide)))
    )
      return true;
    const read = rootsRead(op);
    if (birth.holder) read.delete(birth.holder.root);
    return [...causes, ...birthConditions].some((cause) => [...rootsRead(cause)].some((root) => read.has(root)));
  });
}

/** What can run after each side of a branch, until the branch runs again. */
class Sides {
  private readonly known = new Map<number, OpSet>();

  constructor(private readonly ops: readonly Op[]) {}

  beyond(branch: Op, side: number): OpSet {
    const key = branch.index * this.ops.length + side;
    const reached = this.known.get(key) ?? reachableFrom(this.ops, [side], (op) => op === branch);
    this.known.set(key, reached);
    return reached;
  }

  skipped({ op, side, otherSide }: Decision): Op[] {
    const own = this.beyond(op, side);
    return this.beyond(op, otherSide)
      .indexes.filter((index) => !own.has(index))
      .map((index) => this.ops[index]);
  }
}

/** The nodes at which, or beneath which, something happens that a formula takes for a fault. */
function faultsOf(machine: Machine, track: Track, birth: Birth): Map<number, Op> {
  const isOpposite = (label: string): boolean =>
    track.kind === "lock" && (label === "lock") !== (track.birth === "lock");
  const labels = FAULTS.filter((label) => track.reads(label) && machine.occurring.has(label) && !isOpposite(label));
  const faults = new Map<number, Op>();
  if (labels.length === 0) return faults;
  machine.labels.forEach(({ has }, node) => {
    if (!has(ORIGIN) && labels.some(has)) faults.set(node, machine.ops[node]);
  });
  for (const { callee, callPorts, op } of machine.boxes.slice(birth.inner ? 1 : 0)) {
    if (labels.some((label) => callee.occurring.has(label))) faults.set(callPorts[0], op);
  }
  return faults;
}

/** The local that the birth declares, or starts with a null or a zero. */
function startedVariable({ op: { instruction, target }, inner }: Birth): Root | undefined {
  return !inner && instruction.op !== "call" && target?.length === 0 ? target.root : undefined;
}

function assigns({ target, accesses }: Op, variable: Root): boolean {
  return target?.root === variable || accesses.some(({ path, mode }) => path.root === variable && mode === "locate");
}

/** A switch with no default and many cases most likely has all the cases that there are. */
function isPastAllCases(ops: readonly Op[], { op, side }: Decision): boolean {
  if (!op.isCase || side !== op.successors[1] || ops[side].predecessors.length === 1) return false;
  let cases = 0;
  for (let at: Op | undefined = op; at?.isCase; at = ops[at.predecessors[0]]) cases++;
  return cases >= MANY_CASES;
}

/** Whether two guards ask the same, and let paths in on opposite answers. */
function contradicts(one: Guard, other: Guard): boolean {
  if (one.branch === other.branch || !isSameQuestion(one.branch, other.branch)) return false;
  return isZeroSide(one.branch, one.otherSide) !== isZeroSide(other.branch, other.otherSide);
}

function isSameQuestion(first: Op, second: Op): boolean {
  const asked = (condition: Term): Term =>
    condition.kind === TermKind.Test ? asked(condition.left) : (condition.mirror ?? condition);
  return !first.isCase && !second.isCase && asked(first.operands[0]) === asked(second.operands[0]);
}
