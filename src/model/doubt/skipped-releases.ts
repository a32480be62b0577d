import type { Guard, Op } from "../code/op.js";
import { guardsOf, isBlock, isOpaque, leavesEarly, opaqueBlocksOf, regionOf, testsState } from "../code/regions.js";
import { TermKind } from "../facts/term.js";
import type { Machine } from "../machine.js";
import type { Birth } from "../subjects/birth.js";
import { type Decision, decisionsOf, rootsRead } from "./decisions.js";

const RELEASES = ["free", "close", "unlock", "escape"];
/** A block with more ops than this is there for more than its release. */
const MAX_RELEASE_BLOCK = 8;

/** The decisions by which a path keeps a subject that it may well not have. */
export function skippedReleases(machine: Machine, birth: Birth | undefined): Decision[] {
  const decisions = decisionsOf(machine, birth?.op);
  if (decisions.length === 0) return decisions;
  const passing = passingRelease(machine, decisions, birth);
  if (!birth) return passing;
  const isShown = ({ op, node }: Decision): boolean =>
    !machine.notes[node]?.isForced || !guardsOneCall(machine.code.ops, op);
  return [
    ...passing,
    ...readingOtherResults(decisions.filter(isShown), birth),
    ...askingAgain(machine, decisions, birth),
  ];
}

/** Whether a branch has no more to decide than a release would be. */
export function guardsOneCall(ops: readonly Op[], branch: Op): boolean {
  const region = regionOf(ops, branch) ?? [];
  return region.length <= MAX_RELEASE_BLOCK && region.some(({ call }) => call);
}

/** Those that go round a release which has a condition of its own that cannot be judged. */
function passingRelease(machine: Machine, decisions: readonly Decision[], birth: Birth | undefined): Decision[] {
  const { ops } = machine.code;
  const releases = new Set<Op>();
  machine.labels.forEach(({ has }, node) => {
    if (RELEASES.some(has)) releases.add(machine.ops[node]);
  });
  for (const { callee, op } of machine.boxes) {
    if (op !== birth?.op && RELEASES.some((label) => callee.occurring.has(label))) releases.add(op);
  }
  const cell = birth?.holder?.parent;
  const stores = ops.filter(
    ({ kind, target, operands }) =>
      kind === "assign" && cell && !cell.root.isTemporary && operands[0].path === cell && target?.inMemory,
  );
  for (const op of stores) releases.add(op);

  if (releases.size === 0) return [];
  const blocks = birth ? opaqueBlocksOf(ops, birth.op) : [];
  const free = new Set(decisions.filter(({ node }) => !machine.notes[node]?.isForced).map(({ op }) => op.index));
  const dependsOnState = blocks.some(({ branch }) => testsState(branch));
  return decisions.filter(({ op, side, otherSide }) => {
    const [{ inMemory, left }] = op.operands;
    // Within the block of the birth, its condition is known to have held.
    const isConditional =
      isOpaque(op) && blocks.length > 0 && !guardsOf(ops, op).some(({ branch }) => branch === blocks[0].branch);
    if (!isOpaque(op) || !(isConditional || inMemory || left.kind === TermKind.Order)) return false;
    // In `held && other`, the first operand has said that there is something to release.
    const isFurtherOperand = op.predecessors.some(
      (index) => ops[index].kind === "branch" && ops[index].successors.includes(side) && !free.has(index),
    );
    if ((isFurtherOperand && !dependsOnState) || leavesEarly(ops, side) || leavesEarly(ops, otherSide)) return false;
    const region = regionOf(ops, op) ?? [];
    const isOneArmed =
      (!region.includes(ops[side]) ||
        region.every((inside) => !inside.call || releases.has(inside) || (!birth && inMemory))) &&
      region.length <= MAX_RELEASE_BLOCK;
    return (isOneArmed || isConditional) && region.some((inside) => releases.has(inside));
  });
}

/** When the subject is taken only in some state: those that look at the same field again, if only at other bits of it. */
function askingAgain({ code: { ops } }: Machine, decisions: readonly Decision[], birth: Birth): Decision[] {
  const blocks = guardsOf(ops, birth.op).filter((guard) => isBlock(ops, guard));
  const asked = blocks.flatMap(({ branch }) => branch.operands[0].reads.filter(({ dereferences }) => dereferences > 0));
  const inBlock = (op: Op): boolean =>
    blocks.some(({ branch }) => guardsOf(ops, op).some((guard) => guard.branch === branch));
  // What a configuration decides has no name, so two such conditions may well be one.
  const isNameless = ({ operands: [{ reads, vague }] }: Op): boolean => vague && reads.length === 0;
  const isAsked = (op: Op): boolean =>
    op.operands[0].reads.some((path) => asked.includes(path)) ||
    (isNameless(op) && blocks.some(({ branch }) => isNameless(branch)));
  return decisions.filter(({ op, side }) => isAsked(op) && leavesEarly(ops, side) && !inBlock(op));
}

/** When a callee only sometimes gives the subject: those that read its other results, which may tell when. */
function readingOtherResults(decisions: readonly Decision[], birth: Birth): Decision[] {
  const { target, operands } = birth.op;
  const results = [target, ...operands.map(({ kind, path }) => (kind === TermKind.Address ? path : undefined))].flatMap(
    (path) => (path?.length === 0 && path !== birth.holder?.parent ? [path.root] : []),
  );
  if (results.length === 0 || !isSometimes(birth)) return [];
  return decisions.filter(({ op }) => {
    const read = rootsRead(op, birth.op);
    return results.some((root) => read.has(root));
  });
}

/** Whether some callee on the way gives the subject inside a block, and not just after its early ways out. */
function isSometimes(birth: Birth): boolean {
  for (let { inner } = birth; inner; inner = inner.life.birth.inner) {
    const { ops } = inner.life.machine.code;
    const isOptional = ({ branch, otherSide }: Guard): boolean =>
      !leavesEarly(ops, otherSide) || branch.successors.every((side) => leavesEarly(ops, side));
    if (guardsOf(ops, inner.life.birth.op).some(isOptional)) return true;
  }
  return false;
}
