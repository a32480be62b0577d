import { groupBy } from "../../project/group-by.js";
import type { Op } from "../code/op.js";
import { asksState, leavesEarly, sourceOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import type { Machine } from "../machine.js";
import type { Subject } from "../subjects/subject.js";
import { type Decision, decisionsOf } from "./decisions.js";

/** At `node`, a call has left the subject as it was, though on other paths it fills it or takes it over. */
export interface Unfilled {
  readonly node: number;
  readonly call: Op;
  readonly cell: Path | undefined;
}

/** The later decisions by which the caller may have learnt as much from the call's other results. */
export function revealingDecisions(machine: Machine, unfilled: readonly Unfilled[]): Decision[] {
  if (unfilled.length === 0 || !["use", "deref", "lost"].some((label) => machine.occurring.has(label))) return [];
  const free = decisionsOf(machine, undefined).filter(({ node }) => !machine.notes[node]?.isForced);
  // Many nodes stand for one call or one side, so each pair of those is judged once.
  const sides = [...groupBy(free, ({ op, side }) => `${op.index} ${side}`).values()];
  const calls = groupBy(unfilled, ({ call, cell }) => `${call.index} ${cell?.id}`);
  return [...calls.values()].flatMap((lefts) => {
    const revealing = sides.filter(([decision]) => mayReveal(machine.code.ops, lefts[0], decision)).flat();
    if (revealing.length === 0) return revealing;
    const later = machine.nodesAfter(lefts.map(({ node }) => node));
    return revealing.filter(({ node }) => later.has(node));
  });
}

function mayReveal(ops: readonly Op[], { call, cell }: Unfilled, decision: Decision): boolean {
  const { op } = decision;
  const outputs = call.operands.flatMap(({ kind, path }) =>
    kind === TermKind.Address && path && !cell?.startsWith(path) ? path : [],
  );
  if (readsAny(op, (path) => outputs.some((output) => path.startsWith(output)), call)) return true;
  const isResult = (path: Path): boolean => path.variable === call.target || sourceOf(op, path) === call;
  return readsAny(op, isResult, call) && !isFailureSide(ops, decision, call);
}

/** Looks through the calls whose results the branch tests, as in `if (check(&status))`. */
function readsAny(branch: Op, isWanted: (path: Path) => boolean, except: Op): boolean {
  return branch.operands[0].reads.some((path) => {
    const source = sourceOf(branch, path);
    const passed = source?.call && source !== except ? source.operands : [];
    return isWanted(path) || passed.some((operand) => operand.path !== undefined && isWanted(operand.path));
  });
}

/** A plain test of a status for zero or its sign, on the side that gives up. */
function isFailureSide(ops: readonly Op[], { op: branch, side, otherSide }: Decision, call: Op): boolean {
  const [condition] = branch.operands;
  const isDirect = condition.reads.every((path) => {
    const source = sourceOf(branch, path);
    return source === call || source?.model !== undefined;
  });
  return isDirect && comparesWithZero(condition) && leavesEarly(ops, side) && !leavesEarly(ops, otherSide);
}

function comparesWithZero({ kind, left, value, otherwise }: Term): boolean {
  if (kind !== TermKind.Test) return kind === TermKind.Read;
  const bounds = [value.low, value.high, otherwise.low, otherwise.high];
  return bounds.includes(0) && comparesWithZero(left);
}

/** Whether a branch reads another part of the struct that the subject lies in, which may say that it is not set. */
export function readsSibling(branch: Op, { holders }: Subject): boolean {
  const isSibling = (path: Path): boolean => {
    const pointed = path.dereferences > 0 ? sourceOf(branch, path.variable)?.operands[0] : undefined;
    const root = pointed?.kind === TermKind.Address ? pointed.path?.root : path.root;
    return holders.some(
      (holder) =>
        holder.name.startsWith(".") &&
        path !== (holder.step === holder.name ? holder : holder.parent) &&
        root === holder.root,
    );
  };
  return asksState(branch) && readsAny(branch, isSibling, branch);
}

/** Whether a call's status goes straight to another function, as in `check(parse(&tree))`, which may well abort. */
export function isHandedToChecker(ops: readonly Op[], { target, index }: Op): boolean {
  if (!target?.root.isTemporary) return false;
  return ops
    .slice(index + 1)
    .some(({ call, model, operands }) => call && !model && operands.some(({ path }) => path === target));
}
