import type { Op } from "../code/op.js";
import { isOpaque, isWrittenBefore, leavesEarly, regionOf, reportsFailure, sourceOf } from "../code/regions.js";
import { TermKind } from "../facts/term.js";
import { nullTest } from "../subjects/access-labels.js";
import type { Subject } from "../subjects/subject.js";
import type { Arrival } from "../subjects/subject-walk.js";
import { readsSibling } from "./unfilled.js";

const OWNER_NAME = /owner/i;
/** How far into a block an op is looked for. */
const NEARBY_OPS = 4;

/** Whether a side that a path is free to take is a guess, as far as that can be told without the rest of the machine. */
export function isGuessedSide(
  ops: readonly Op[],
  branch: Op,
  taken: boolean,
  subject: Subject,
  arrival: Arrival,
): boolean {
  const { track } = subject;
  if (track.kind === "address" && inspects(branch, subject)) return true;
  if (
    track.birth === "null" &&
    (isComparedWithPointer(branch, subject) || (readsSibling(branch, subject) && isInLocalStruct(subject)))
  )
    return true;
  if (track.birth === "null" && needsSecondNull(ops, branch, taken)) return true;
  if (arrival.born && track.birth === "null" && isTiedToNull(ops, branch, taken, subject)) return true;
  if (track.kind === "storage") {
    // A callee that cannot report a failure is asked only for the cases that fill what its caller needs.
    const isMute =
      !arrival.born && branch.isCase && ops.every(({ kind, operands }) => kind !== "return" || operands.length === 0);
    if (!arrival.born && readsOnRequest(ops, branch, taken, subject)) return true;
    return isMute || readsSibling(branch, subject) || skipsByType(ops, branch, taken, subject);
  }
  if (!isOpaque(branch)) {
    // What a caller passes beside a null tells the callee not to look there.
    const isChosen = track.kind === "value" && arrival.accompanied && !arrival.born;
    return (
      isChosen &&
      (branch.isCase || (regionOf(ops, branch) ?? armOf(ops, branch, taken)).some((op) => concerns(op, subject)))
    );
  }
  // A callee that locks only under a condition may be asking whether its caller holds the lock.
  if (track.kind === "lock" && !arrival.born && track.reads("reentrant")) {
    if (branch.operands[0].reads.some(({ name }) => OWNER_NAME.test(name))) return true;
    return regionOf(ops, branch)?.some((op) => op.hasEffect("lock") || (op.link >= 0 && wraps(op, subject))) ?? false;
  }
  return arrival.accompanied && (regionOf(ops, branch)?.some((op) => concerns(op, subject)) ?? true);
}

/** The first ops of a side, if it is one of two arms and not what follows an early way out. */
function armOf(ops: readonly Op[], { successors }: Op, taken: boolean): Op[] {
  const [side, other] = taken ? successors : successors.toReversed();
  const arm: Op[] = [];
  if (leavesEarly(ops, other)) return arm;
  for (
    let op = ops[side];
    op?.predecessors.length === 1 && op.successors.length === 1 && arm.length < NEARBY_OPS;
    op = ops[op.successors[0]]
  )
    arm.push(op);
  return arm;
}

/** Whether a path goes on past the test of a call's status, whose other side leaves. */
export function takesForSuccess(ops: readonly Op[], branch: Op, side: number): boolean {
  const isStatus = branch.operands[0].reads.some((path) => sourceOf(branch, path)?.call);
  const other = branch.successors.find((index) => index !== side);
  if (!isStatus || other === undefined || !leavesEarly(ops, other)) return false;
  if (!leavesEarly(ops, side)) return true;
  // Near the end of a function both sides soon leave. A test for a positive status lets the errors through.
  const { value, otherwise } = branch.operands[0];
  if ((other === branch.successors[0] ? value : otherwise).low > 0) return false;
  return (
    !reportsFailure(ops, branch, side) && (reportsFailure(ops, branch, other) || isWrittenBefore(ops[other], ops[side]))
  );
}

/** Whether a side passes an assignment by, on a macro's test of sizes or types that the compiler would have decided. */
function skipsByType(ops: readonly Op[], branch: Op, taken: boolean, { holders }: Subject): boolean {
  if (!branch.instruction.macro || branch.operands[0].reads.length > 0) return false;
  let op: Op | undefined = ops[branch.successors[taken ? 1 : 0]];
  for (let count = 0; op?.instruction.macro && count < NEARBY_OPS; count++, op = ops[op.successors[0]]) {
    const { target } = op;
    if (target && holders.some(({ root }) => root === target.root)) return true;
  }
  return false;
}

/** Whether a call gets the address of the struct that a lock is wrapped in. */
function wraps({ operands }: Op, { holders }: Subject): boolean {
  return operands.some(({ kind, path }) => kind === TermKind.Address && holders.some(({ parent }) => parent === path));
}

function concerns({ accesses, call, operands }: Op, { holders }: Subject): boolean {
  return holders.some(
    (holder) =>
      accesses.some(
        ({ path }) => path.startsWith(holder) || (path.name === holder.name && path.root === holder.root),
      ) ||
      (call !== undefined && operands.some(({ path }) => path && holder.startsWith(path))),
  );
}

/** Code that compares an address, or looks at what lies there, may well know where it points. */
function inspects({ operands: [condition] }: Op, { holders }: Subject): boolean {
  return condition.reads.some((path) => holders.some((holder) => holder.parent === path || path.startsWith(holder)));
}

/** Code that compares a null with another pointer mostly knows that one, and so which way the test goes. */
function isComparedWithPointer({ operands: [{ left }], isLoopTest }: Op, subject: Subject): boolean {
  if (left.kind !== TermKind.Order || isLoopTest) return false;
  return [left.left, left.right].some((term) => subject.holderRead(term));
}

function isInLocalStruct({ holders }: Subject): boolean {
  return holders.every(({ root, dereferences }) => root.type === "struct" && !root.isGlobal && dereferences === 1);
}

/** A second null that the function was given, where nothing shows that any caller passes it together with the first. */
export function needsSecondNull(ops: readonly Op[], branch: Op, taken: boolean): boolean {
  const test = nullTest(branch.restated ?? branch.operands[0]);
  const cell = nullTest(branch.operands[0])?.term.path;
  if (test?.whenZero !== taken || cell?.length !== 0 || cell.root.type !== "pointer" || branch.isLoopTest) return false;
  if (test.term.path?.length === 0 && test.term.path.root.variable.kind === "parameter") return true;
  const source = sourceOf(branch, cell);
  const isLoaded =
    test.term.path?.root.parameter !== undefined ||
    (source?.kind === "assign" && source.operands[0].kind === TermKind.Read && source.operands[0].inMemory);
  return isLoaded && !leavesEarly(ops, branch.successors[taken ? 0 : 1]);
}

/** Whether a branch belongs to an assertion that may only warn. */
export function isAsserted({ instruction: { macro } }: Op): boolean {
  return macro !== undefined && /assert|bug_?on|warn(_on|$|_once)/i.test(macro);
}

/** Whether an op is from a macro that returns when its function is called as it must not be. */
export function isInPrecondition({ instruction: { macro } }: Op): boolean {
  return macro !== undefined && /assert|return(_val)?_if_(fail|reached)/i.test(macro);
}

export function failsPrecondition(ops: readonly Op[], branch: Op, side: number): boolean {
  if (!isInPrecondition(branch)) return false;
  let op = ops[side];
  const isOwn = ({ instruction }: Op): boolean =>
    instruction.macro !== undefined && instruction.span[0] === branch.instruction.span[0];
  while (isOwn(op) && op.successors.length === 1 && ops[op.successors[0]].rank > op.rank) op = ops[op.successors[0]];
  return isOwn(op) && op.kind === "return";
}

/** Whether a callee reads what it is pointed to only for one special value of a parameter. */
function readsOnRequest(ops: readonly Op[], branch: Op, taken: boolean, { holders }: Subject): boolean {
  const [{ kind, value, otherwise }] = branch.operands;
  const wanted = taken ? value : otherwise;
  if (kind !== TermKind.Test || !wanted.isConstant || wanted.isZero || isOpaque(branch)) return false;
  return armOf(ops, branch, taken).some(({ accesses }) =>
    accesses.some(({ path, mode }) => mode === "read" && path.name === holders[0]?.name),
  );
}

/** In `if (!field && other) return;` the author has said that the null comes only with the other condition. */
function isTiedToNull(ops: readonly Op[], branch: Op, taken: boolean, { holders }: Subject): boolean {
  const before = branch.predecessors.length === 1 ? ops[branch.predecessors[0]] : undefined;
  const tested = before?.kind === "branch" ? nullTest(before.operands[0])?.term.path : undefined;
  if (!tested || !holders.some(({ parent }) => parent === tested)) return false;
  if (!tested.inMemory && !sourceOf(branch, tested)?.call) return false;
  const [{ kind, path, inMemory }] = branch.operands;
  const isFlag = kind === TermKind.Read && (inMemory || path?.root.type !== "pointer");
  return isFlag && !taken && before?.successors.includes(branch.successors[1]) === true;
}
