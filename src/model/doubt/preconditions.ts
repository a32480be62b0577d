import type { Code } from "../code/code.js";
import { OpSet, reachableFrom } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { leavesEarly, sourceOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";

/** How many ops may lie between two tests of one chain, such as the call that compares two strings. */
const MAX_GAP = 3;

/**
 * Whether a path leaves an `else if` chain or a switch on some state with no arm taken. The callers of a function that
 * is private to its file see to it that one is.
 */
export function isPastAllArms({ ops, procedure }: Code, branch: Op, taken: boolean): boolean {
  if (!procedure.isLocal || branch.isLoopTest) return false;
  const side = branch.successors[taken ? 0 : 1];
  const arm = branch.successors[taken ? 1 : 0];
  const isEmptyDefault = branch.isCase && !taken && ops[side].kind === "jump";
  if (ops[side].predecessors.length === 1 && !isEmptyDefault) return false;
  let before = branch;
  for (let gap = 0; gap < MAX_GAP && before.predecessors.length === 1; gap++) {
    const after = before;
    before = ops[after.predecessors[0]];
    if (before.kind !== "branch") continue;
    const earlierArm = before.successors.find((index) => index !== after.index) ?? arm;
    if (earlierArm === arm || earlierArm === side || before.isLoopTest) return false;
    if (!branch.isCase && leavesEarly(ops, earlierArm)) return false;
    return askedOf(branch).some((path) => askedOf(before).includes(path) && isState(path));
  }
  return false;
}

/** What a branch tests, looking through a call whose result it asks about at once. */
function askedOf(branch: Op): readonly Path[] {
  return branch.operands[0].reads.flatMap((path) => {
    const source = path.root.isTemporary ? sourceOf(branch, path) : undefined;
    return source ? source.operands.flatMap(({ reads }) => reads) : [path];
  });
}

function isState({ inMemory, root }: Path): boolean {
  return inMemory || root.variable.kind !== "parameter";
}

/**
 * The loops that go on after one of the `assignments`, as after finding the best so far, and whose result is used once
 * they are done. Unlike a search, such a loop is not expected to end with nothing.
 */
export function gatheringLoops(ops: readonly Op[], assignments: readonly Op[], uses: readonly Op[]): OpSet[] {
  if (assignments.length === 0) return [];
  const gathers = (loop: OpSet): boolean =>
    assignments.some(({ index }) => loop.has(index)) && !uses.some(({ index }) => loop.has(index));
  return ops
    .filter(({ isLoopTest }) => isLoopTest)
    .map((test) => roundsOf(ops, test))
    .filter(gathers);
}

/** The ops from which a loop can come to its test again without having ended. */
export function roundsOf(ops: readonly Op[], test: Op): OpSet {
  const [start, exit] = test.successors;
  const body = reachableFrom(ops, [start], (op) => op === test || op.index === exit);
  const rounds = new OpSet(ops, [test.index]);
  for (const index of rounds.indexes) {
    for (const earlier of ops[index].predecessors) if (earlier !== exit && body.has(earlier)) rounds.add(earlier);
  }
  return rounds;
}

/** Whether a path takes a value for the one of the loop's last round, though that still has its first, impossible, value. */
export function matchesSentinel(ops: readonly Op[], branch: Op, taken: boolean): boolean {
  const { kind, left, value, otherwise } = branch.operands[0];
  if (kind !== TermKind.Test || left.kind !== TermKind.Order || !(taken ? value : otherwise).isZero) return false;
  return [
    [left.left, left.right],
    [left.right, left.left],
  ].some(
    ([last, current]) =>
      last.path?.length === 0 &&
      sourceOf(branch, last.path)?.operands[0]?.kind === TermKind.Constant &&
      ops.some(({ target, operands, rank }) => target === last.path && operands[0] === current && rank > branch.rank),
  );
}
