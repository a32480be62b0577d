import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { leadsTo } from "./control-flow.js";
import { type Guard, type Op, Shape } from "./op.js";

/** How many ops an early way out may run before it leaves. */
const EARLY_EXIT_OPS = 12;
const MAX_REGION_OPS = 80;

/** Whether a branch's condition is more than a test of a parameter, of which every value is possible. */
export function isOpaque({ operands: [condition], restated }: Op): boolean {
  const isParameter = (path: Path): boolean => path.length === 0 && path.root.parameter !== undefined;
  const { vague, reads, left } = restated ?? condition;
  return vague || left.kind === TermKind.Order || !reads.every(isParameter);
}

/** Whether a side of a branch does no more than clean up and leave the function or the round of its loop. */
export function leavesEarly(ops: readonly Op[], side: number): boolean {
  let op = ops[side];
  if (op.isCase) return false;
  for (let count = 0; count < EARLY_EXIT_OPS; count++) {
    const { instruction } = op;
    const leaves =
      instruction.op === "return" ? !instruction.implicit : instruction.op === "jump" && instruction.keyword;
    // The operands of `a || b` share their block.
    const isOwn = count > 0 || op.predecessors.every((index) => ops[index].kind === "branch");
    if (!isOwn) return false;
    if (leaves || instruction.op === "throw" || instruction.op === "halt") return true;
    const next = ops[op.successors.at(instruction.op === "branch" ? -1 : 0) ?? 0];
    if (next.predecessors.length > 1 && !instruction.macro) return false;
    op = next;
  }
  return false;
}

/** The ops between a branch and where its sides meet again. Undefined when one side leaves, or the way is long. */
export function regionOf(ops: readonly Op[], branch: Op): readonly Op[] | undefined {
  const shape = shapeOf(branch);
  if (shape.region === undefined) shape.region = findRegion(ops, branch) ?? null;
  return shape.region ?? undefined;
}

function shapeOf(op: Op): Shape {
  op.shape ??= new Shape();
  return op.shape;
}

function findRegion(ops: readonly Op[], branch: Op): Op[] | undefined {
  const region: Op[] = [];
  const open = [...new Set(branch.successors)].map((index) => ops[index]);
  while (open.length > 1) {
    let nearest = 0;
    for (let at = 1; at < open.length; at++) if (open[at].rank <= open[nearest].rank) nearest = at;
    const [first] = open.splice(nearest, 1);
    if (first.kind === "return" || region.length >= MAX_REGION_OPS) return undefined;
    region.push(first);
    for (const index of first.successors) {
      const next = ops[index];
      if (next.rank > branch.rank && !open.includes(next) && !region.includes(next)) open.push(next);
    }
  }
  return region;
}

/** The branches that let paths go round an op, nearest first, each with the side that does. */
export function guardsOf(ops: readonly Op[], op: Op): readonly Guard[] {
  const shape = shapeOf(op);
  shape.guards ??= findGuards(ops, op);
  return shape.guards;
}

function findGuards(ops: readonly Op[], op: Op): Guard[] {
  const guards: Guard[] = [];
  for (let at = op, before = nearestBefore(ops, at); before; at = before, before = nearestBefore(ops, at)) {
    const { kind, successors, rank } = before;
    const otherSide = successors[successors[0] === at.index ? 1 : 0];
    if (kind !== "branch" || otherSide === at.index) continue;
    if (!leadsTo(ops, otherSide, op, rank) && !halts(ops, otherSide)) guards.push({ branch: before, otherSide });
  }
  return guards;
}

/** Of several ways to one op, the nearest speaks for all. */
function nearestBefore(ops: readonly Op[], { predecessors, rank }: Op): Op | undefined {
  let nearest: Op | undefined;
  for (const index of predecessors)
    if (ops[index].rank < rank && ops[index].rank > (nearest?.rank ?? -1)) nearest = ops[index];
  return nearest;
}

/** Whether the program stops a few ops on, as after a failed assertion. */
function halts(ops: readonly Op[], side: number): boolean {
  let op = ops[side];
  for (let count = 0; count < EARLY_EXIT_OPS && op.successors.length === 1 && op.model?.outcomes.length !== 0; count++)
    op = ops[op.successors[0]];
  return op.kind === "halt" || op.model?.outcomes.length === 0;
}

/** Whether the guard encloses a block, and is neither a loop's test nor an early way out. */
export function isBlock(ops: readonly Op[], { branch, otherSide }: Guard): boolean {
  return !branch.isLoopTest && !leavesEarly(ops, otherSide);
}

/** The blocks around an op that an opaque condition lets paths go round, innermost first. */
export function opaqueBlocksOf(ops: readonly Op[], op: Op): Guard[] {
  return guardsOf(ops, op).filter((guard) => isOpaque(guard.branch) && isBlock(ops, guard));
}

/** The op before `user` that gave the location its value, looking through copies. */
export function sourceOf(user: Op, cell: Path | undefined): Op | undefined {
  if (!cell?.isAssigned) return undefined;
  let source: Op | undefined = cell.lastWriter;
  while (source && (source.rank < 0 || source.rank >= user.rank)) source = source.earlierWriter;
  const copied = source?.kind === "assign" ? source.operands[0].path : undefined;
  return source && copied && !copied.inMemory ? (sourceOf(source, copied) ?? source) : source;
}

/** Whether a branch asks what state some object is in, and not how a call went or what an argument is. */
export function testsState(branch: Op): boolean {
  return branch.operands[0].reads.some((path) => {
    const source = sourceOf(branch, path);
    return source?.call ? false : path.inMemory || (source?.operands[0]?.inMemory ?? false);
  });
}

/** Like `testsState`, but also for a yes-or-no question that a call puts to an object. */
export function asksState(branch: Op): boolean {
  const isQuestion = (path: Path): boolean => {
    const source = sourceOf(branch, path);
    if (!source?.call || source.model || source.accessor) return source?.accessor !== undefined;
    const isAboutPart = source.operands.some(
      ({ kind, path: part }) => kind === TermKind.Address && part && part.dereferences > 0,
    );
    return path.root.isTemporary && (isAboutPart || path.root.type === "boolean");
  };
  const shape = shapeOf(branch);
  shape.asksState ??= testsState(branch) || branch.operands[0].reads.some(isQuestion);
  return shape.asksState;
}

/** Where the path goes when all of a condition fails, given that its operand `branch` may yet be saved by `|| other`. */
export function pastAlternatives(ops: readonly Op[], side: number, otherSide: number): number {
  let past = otherSide;
  for (let op = ops[past], count = 0; count < EARLY_EXIT_OPS && op.predecessors.length === 1; count++) {
    if (op.kind === "branch" && op.successors.includes(side) && !op.isCase) {
      past = op.successors[op.successors[0] === side ? 1 : 0];
      op = ops[past];
    } else if (op.target?.root.isTemporary) op = ops[op.successors[0]];
    else break;
  }
  return past;
}

export function isWrittenBefore({ instruction: first }: Op, { instruction: second }: Op): boolean {
  return first.span[0] < second.span[0];
}

/** Whether a side that leaves does so for a negative status, or returns a constant that is none of 0, null and true. */
export function reportsFailure(ops: readonly Op[], { operands: [condition], successors }: Op, side: number): boolean {
  if ((side === successors[0] ? condition.value : condition.otherwise).high < 0) return true;
  let op = ops[side];
  while (op.successors.length > 0 && ops[op.successors[0]].rank > op.rank) op = ops[op.successors[0]];
  const value = op.kind === "return" ? op.operands[0]?.value : undefined;
  return value !== undefined && (value.high < 0 || value.low > 1);
}
