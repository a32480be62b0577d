import type { LibraryModel } from "../../program/library-model.js";
import type { Facts } from "../facts/facts.js";
import { type Path, type Root, rootBit } from "../facts/path.js";
import { maskOf, type Term, TermKind } from "../facts/term.js";
import type { Access, Op } from "./op.js";

const FEW_VARIABLES = 16;

/** Whether writing `target` changes the term. */
export function isChangedBy(term: Term, target: Path): boolean {
  if (!(term.roots & rootBit(target))) return false;
  for (const path of term.reads) {
    if (path.startsWith(target) || path.selectors.includes(target)) return true;
  }
  return false;
}

/** Visits the terms whose values decide something: a branch, the outcome, an exception's type, a callee's branch. */
function eachDecidingPart(op: Op, visit: (part: Term) => void): void {
  const { kind, operands, model, restated, pointer } = op;
  if (kind === "assign" || kind === "evaluate") return;
  for (let position = 0; position < operands.length; position++) {
    const operand = operands[position];
    const deciding =
      kind !== "call" ? operand : model ? isRequired(op, model, position) && operand : steeringPart(operand);
    if (deciding) eachPart(deciding, visit);
    const base = kind === "return" && operand.kind === TermKind.Address ? operand.path?.variable.term : undefined;
    if (base) visit(base);
  }
  if (restated) eachPart(restated, visit);
  if (pointer) eachPart(pointer, visit);
}

function isRequired(op: Op, { outcomes }: LibraryModel, position: number): boolean {
  return outcomes.some(
    ({ requires, returns }) =>
      (typeof returns === "object" && op.means(returns, position)) ||
      requires.some(({ operand }) => op.means(operand, position)),
  );
}

function steeringPart(term: Term): Term | undefined {
  const { kind, path } = term;
  if (path?.length !== 0) return kind === TermKind.Test ? term : undefined;
  const { type } = path.root;
  if (kind === TermKind.Address) return type === "pointer" ? path.term : undefined;
  return type === "integer" || type === "boolean" || type === "unsigned" ? term : undefined;
}

function count(term: Term): void {
  term.occurrences++;
}

/** A term that occurs once has nothing to be correlated with. */
function recurs(term: Term): boolean {
  return term.occurrences > 1 || (maskOf(term) !== undefined && term.left.occurrences > 1);
}

function eachPart(term: Term, visit: (part: Term) => void): void {
  if (term.kind === TermKind.Constant || term.kind === TermKind.Address) return;
  if (term.kind !== TermKind.Test && !term.vague) visit(term);
  if (term.kind === TermKind.Read) return;
  eachPart(term.left, visit);
  if (term.right !== term.left) eachPart(term.right, visit);
}

/** Tells where a fact can still decide something. Dropping the others is what lets states merge. */
export class FactLiveness {
  /** The terms `x & constant` that are tested, by the term `x`. */
  masks: Map<Term, Term[]> | undefined;
  /** A bit for each term with a slot and each op. */
  private readonly live: number[] = [];

  constructor(private readonly ops: readonly Op[]) {
    const terms: Term[] = [];
    const users: Op[] = [];
    let user = ops[0];
    const use = (term: Term): void => {
      terms.push(term);
      users.push(user);
    };
    for (const op of ops) {
      if (op.rank < 0) continue;
      user = op;
      eachDecidingPart(op, use);
      if (op.kind === "assign") eachPart(op.operands[0], count);
      if (op.target?.term && op.kind !== "declare") count(op.target.term);
      if (op.accessor) count(op.accessor);
      if (op.call)
        for (const { kind, path } of op.operands) if (kind === TermKind.Address && path?.term) count(path.term);
    }
    terms.forEach(count);
    const useAt = (source: Term, op: Op): void => {
      user = op;
      eachPart(source, use);
    };
    for (let at = 0; at < terms.length; at++) if (recurs(terms[at])) this.spread(terms[at], users[at], useAt);
  }

  isLive({ slot }: Term, at: number): boolean {
    return slot >= 0 && (this.live[slot + (at >> 5)] & (1 << at)) !== 0;
  }

  keepLive(facts: Facts, at: number): Facts {
    let kept = facts;
    for (let fact = facts; fact.rest; fact = fact.rest) if (!this.isLive(fact.term, at)) kept = kept.without(fact.term);
    return kept;
  }

  /** Marks the term live from `use` back to where it is written; what is written there is then used too. */
  private spread(term: Term, use: Op, useAt: (source: Term, op: Op) => void): void {
    const { live } = this;
    if (term.slot < 0) {
      term.slot = live.length;
      for (let words = (this.ops.length >> 5) + 1; words > 0; words--) live.push(0);
      if (maskOf(term) !== undefined) {
        this.masks ??= new Map();
        this.masks.set(term.left, [...(this.masks.get(term.left) ?? []), term]);
      }
    }
    const pending = [use];
    for (let op = pending.pop(); op; op = pending.pop()) {
      if (this.isLive(term, op.index)) continue;
      live[term.slot + (op.index >> 5)] |= 1 << op.index;
      for (const index of op.predecessors) {
        const before = this.ops[index];
        const thrown = before.call !== undefined && before.call.next !== op.index;
        if (thrown || !before.target || !isChangedBy(term, before.target)) {
          pending.push(before);
          continue;
        }
        const source = before.kind === "assign" ? before.operands[0] : before.accessor;
        if (!source) continue;
        if (term.path === before.target) useAt(source, before);
        else if (maskOf(term) !== undefined && source.left === term.left) pending.push(before);
      }
    }
  }
}

/** Tells where a variable may still be read. */
export class VariableLiveness {
  /** For each root that has been asked about, a bit for each op. An `OpSet` would keep a list of them too. */
  private readonly live = new Map<Root, number[]>();
  private reads: Map<Root, Op[]> | undefined;

  constructor(private readonly ops: readonly Op[]) {}

  isLive(root: Root, at: number): boolean {
    let live = this.live.get(root);
    if (!live) {
      live = this.spread(root);
      this.live.set(root, live);
    }
    return (live[at >> 5] & (1 << at)) !== 0;
  }

  private spread(root: Root): number[] {
    const { ops } = this;
    const live = new Array<number>((ops.length >> 5) + 1).fill(0);
    const pending = this.readersOf(root);
    for (let op = pending.pop(); op; op = pending.pop()) {
      const { index, predecessors } = op;
      if (live[index >> 5] & (1 << index)) continue;
      live[index >> 5] |= 1 << index;
      for (const earlier of predecessors) {
        const { target, call } = ops[earlier];
        if (target?.root !== root || target.length > 0 || (call && call.next !== index)) pending.push(ops[earlier]);
      }
    }
    return live;
  }

  /** Most functions are asked about a few variables only, which is not worth a table. */
  private readersOf(root: Root): Op[] {
    if (this.live.size < FEW_VARIABLES) {
      const bit = 1 << root.index;
      return this.ops.filter((op) => op.roots & bit && op.accesses.some((access) => rootRead(access) === root));
    }
    if (!this.reads) {
      this.reads = new Map();
      for (const op of this.ops) {
        for (const read of op.accesses.map(rootRead))
          if (read && this.reads.get(read)?.push(op) === undefined) this.reads.set(read, [op]);
      }
    }
    return this.reads.get(root) ?? [];
  }
}

function rootRead({ path, mode }: Access): Root | undefined {
  return mode === "write" && path.length === 0 ? undefined : path.root;
}
