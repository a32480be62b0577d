import type { Facts } from "../facts/facts.js";
import type { Path, Root } from "../facts/path.js";
import { maskOf, type Term, TermKind } from "../facts/term.js";
import type { Op } from "./op.js";

/** Whether writing `target` changes the term. */
export function isChangedBy(term: Term, target: Path): boolean {
  for (const path of term.reads) {
    if (path.startsWith(target) || path.selectors.includes(target)) return true;
  }
  return false;
}

/** The operands whose values decide something: a branch, the outcome, an exception's type, a callee's branch. */
function decidingTerms(op: Op): readonly Term[] {
  switch (op.instruction.op) {
    case "branch":
      return op.restated ? [...op.operands, op.restated] : op.operands;
    case "return":
    case "throw":
      return op.operands;
    case "call": {
      const steering = op.model ? requiredOperands(op) : op.operands.flatMap(steeringPart);
      return op.pointer ? [...steering, op.pointer] : steering;
    }
    default:
      return [];
  }
}

function requiredOperands(op: Op): Term[] {
  const named = op.model?.outcomes.flatMap(({ requires, returns }) => [
    ...requires.map(({ operand }) => operand),
    ...(typeof returns === "object" ? [returns] : []),
  ]);
  return named?.length ? op.operands.filter((_, position) => named.some((operand) => op.means(operand, position))) : [];
}

function steeringPart(term: Term): Term | never[] {
  const { kind, path } = term;
  if (path?.length !== 0) return kind === TermKind.Test ? term : [];
  const { type } = path.root.variable;
  if (kind === TermKind.Address) return (type === "pointer" && path.term) || [];
  return type === "integer" || type === "boolean" || type === "unsigned" ? term : [];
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
  readonly masks = new Map<Term, Term[]>();
  private readonly live: Uint8Array[] = [];

  constructor(private readonly ops: readonly Op[]) {
    const uses: [Term, Op][] = [];
    const counts = new Map<Term, number>();
    const count = (term: Term): void => void counts.set(term, (counts.get(term) ?? 0) + 1);
    for (const op of ops) {
      if (op.rank < 0) continue;
      for (const term of decidingTerms(op)) eachPart(term, (part) => uses.push([part, op]));
      if (op.instruction.op === "assign") eachPart(op.operands[0], count);
      if (op.target?.term && op.instruction.op !== "declare") count(op.target.term);
      if (op.accessor) count(op.accessor);
      if (op.call)
        for (const { kind, path } of op.operands) if (kind === TermKind.Address && path?.term) count(path.term);
    }
    for (const [term] of uses) count(term);
    // A term that occurs once has nothing to be correlated with.
    const recurs = (term: Term): boolean =>
      (counts.get(term) ?? 0) > 1 || (maskOf(term) !== undefined && (counts.get(term.left) ?? 0) > 1);
    for (const [term, op] of uses) if (recurs(term)) this.spread(term, op, uses);
  }

  isLive(term: Term, at: number): boolean {
    return term.slot >= 0 && (this.live[term.slot][at >> 3] & (1 << (at & 7))) !== 0;
  }

  keepLive(facts: Facts, at: number): Facts {
    for (const known of facts.terms) {
      if (!this.isLive(known, at)) return facts.map((term, value) => (this.isLive(term, at) ? value : undefined));
    }
    return facts;
  }

  /** Marks the term live from `use` back to where it is written; what is written there is then used too. */
  private spread(term: Term, use: Op, uses: [Term, Op][]): void {
    if (term.slot < 0) {
      term.slot = this.live.push(new Uint8Array((this.ops.length >> 3) + 1)) - 1;
      if (maskOf(term) !== undefined) this.masks.set(term.left, [...(this.masks.get(term.left) ?? []), term]);
    }
    const bits = this.live[term.slot];
    const pending = [use];
    for (let op = pending.pop(); op; op = pending.pop()) {
      if (bits[op.index >> 3] & (1 << (op.index & 7))) continue;
      bits[op.index >> 3] |= 1 << (op.index & 7);
      for (const index of op.predecessors) {
        const before = this.ops[index];
        const thrown = before.call !== undefined && before.call.next !== op.index;
        if (thrown || !before.target || !isChangedBy(term, before.target)) {
          pending.push(before);
          continue;
        }
        const source = before.instruction.op === "assign" ? before.operands[0] : before.accessor;
        if (!source) continue;
        if (term.path === before.target) eachPart(source, (part) => uses.push([part, before]));
        else if (maskOf(term) !== undefined && source.left === term.left) pending.push(before);
      }
    }
  }
}

/** Tells where a variable may still be read. */
export class VariableLiveness {
  private readonly reads = new Map<Root, Op[]>();
  private readonly live = new Map<Root, Set<number>>();

  constructor(private readonly ops: readonly Op[]) {
    for (const op of ops) {
      for (const { path, mode } of op.accesses) {
        if (mode === "write" && path.length === 0) continue;
        const reads = this.reads.get(path.root);
        if (reads) reads.push(op);
        else this.reads.set(path.root, [op]);
      }
    }
  }

  isLive(root: Root, at: number): boolean {
    let live = this.live.get(root);
    if (!live) {
      live = new Set(this.reads.get(root)?.map((op) => op.index));
      for (const index of live) {
        for (const earlier of this.ops[index].predecessors) {
          const { target, call } = this.ops[earlier];
          if (target?.root !== root || target.length > 0 || (call && call.next !== index)) live.add(earlier);
        }
      }
      this.live.set(root, live);
    }
    return live.has(at);
  }
}
