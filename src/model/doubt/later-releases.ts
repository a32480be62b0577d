import type { Op } from "../code/op.js";
import { leavesEarly, regionOf, reportsFailure, sourceOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { nullTest } from "../subjects/access-labels.js";

const MAX_DISTANCE = 200;

/**
 * Whether the function goes on, when all is well, to release the pointer in `cell` that it has passed to `call`. Then
 * that call only borrows it, whatever its code is.
 */
export function isReleasedLater(ops: readonly Op[], call: Op, cell: Path, releases: (op: Op) => boolean): boolean {
  const seen = new Set([call]);
  for (let op: Op | undefined = ops[call.successors[0]]; op && !seen.has(op) && seen.size < MAX_DISTANCE; ) {
    seen.add(op);
    if (op.call && releases(op)) return true;
    if (op.target === cell || op.kind === "throw") return false;
    op = op.kind === "branch" ? whenAllIsWell(ops, op, call, cell) : ops[op.successors[0]];
  }
  return false;
}

/** The op after a branch on the way that gives nothing up and is under no further condition. */
function whenAllIsWell(ops: readonly Op[], branch: Op, call: Op, cell: Path): Op | undefined {
  const [taken, other] = branch.successors;
  const test = nullTest(branch.operands[0]);
  if (branch.isLoopTest) return ops[other];
  if (test?.term.path === cell) return ops[test.whenZero ? other : taken];
  const [leaving, both] = branch.successors.filter((side) => leavesEarly(ops, side));
  if (both !== undefined) {
    const succeeding = branch.successors.filter((side) => !reportsFailure(ops, branch, side));
    return succeeding.length === 1 ? ops[succeeding[0]] : undefined;
  }
  if (leaving === undefined) return pastRegion(ops, branch, cell);
  const readsResult = branch.operands[0].reads.some((path) => sourceOf(branch, path) === call);
  return readsResult && !reportsFailure(ops, branch, leaving) ? undefined : ops[leaving === taken ? other : taken];
}

function pastRegion(ops: readonly Op[], branch: Op, cell: Path): Op | undefined {
  const region = regionOf(ops, branch);
  if (!region || region.some(({ target }) => target === cell)) return undefined;
  const last = Math.max(branch.rank, ...region.map(({ rank }) => rank));
  return [branch, ...region]
    .flatMap(({ successors }) => successors.map((index) => ops[index]))
    .find(({ rank }) => rank > last);
}
