import type { Code } from "./code/code.js";
import { DEREFERENCE, type Path } from "./facts/path.js";
import { TermKind } from "./facts/term.js";

const FILTER_WORDS = 32;

/** What a function can do, whatever it does it to. A bit each. */
export const Deed = {
  alloc: 1,
  free: 2,
  open: 4,
  close: 8,
  lock: 16,
  unlock: 32,
  divide: 64,
  monitor: 128,
  /** Calls code that cannot be seen, or fills memory wholesale. */
  opaque: 256,
} as const;

/** 0 for a proposition or an effect that is no deed. */
export function deedNamed(name: string): number {
  return Object.hasOwn(Deed, name) ? Deed[name as keyof typeof Deed] : 0;
}

/** What a function does to a field or a global, as a hash of both. */
export const Mark = {
  uses: (name: number): number => name,
  writes: (name: number): number => name ^ 0x1a2b3c4d,
  clears: (name: number): number => name ^ 0x2c9e71b3,
  follows: (name: number): number => name ^ 0x0f51d8e6,
  dividesBy: (name: number): number => name ^ 0x3764a52a,
} as const;

/** What a function's own text does. */
export interface Marks {
  readonly deeds: number;
  readonly marks: readonly number[];
}

export function marksOf(code: Code): Marks {
  const marks = new Set<number>();
  let deeds = code.calls.some((op) => !op.model && (op.link < 0 || op.isOpenCall)) ? Deed.opaque : 0;
  for (const { accesses, divisors, model, operands, target, kind, isMonitor } of code.ops) {
    for (const { path, mode } of accesses) {
      const isGlobal = path.root.isGlobal;
      if (isGlobal) marks.add(Mark.uses(path.variable.nameHash));
      for (let part: Path = path; part.parent; part = part.parent) {
        if (part.step === part.name) marks.add(Mark.uses(part.nameHash));
        else if (part.step === DEREFERENCE && part.parent.inMemory) marks.add(Mark.follows(part.nameHash));
      }
      if (mode !== "read" && (path.dereferences > 0 || isGlobal)) marks.add(Mark.writes(path.nameHash));
    }
    for (const { term } of divisors) {
      if (term.path) deeds |= Deed.divide;
      if (term.path?.inMemory) marks.add(Mark.dividesBy(term.path.nameHash));
    }
    if (target?.inMemory && kind === "assign") {
      if (operands[0].kind === TermKind.Constant && operands[0].value.isZero) marks.add(Mark.clears(target.nameHash));
      if (target.step === DEREFERENCE && operands[0].kind === TermKind.Read) deeds |= Deed.opaque;
    }
    if (isMonitor) deeds |= Deed.monitor;
    else if (model) {
      for (const { effects } of model.outcomes) {
        for (const { effect } of effects) deeds |= effect === "write" ? Deed.opaque : deedNamed(effect);
      }
    }
  }
  return { deeds, marks: [...marks] };
}

let searches = 0;

/** What a function and its callees can touch. A call that cannot touch the subject needs no box. */
export class Footprint {
  readonly deeds: number;
  private readonly marks: readonly number[];
  /** A Bloom filter over the callees too, so that most questions need no search. Leaves have none. */
  private readonly filter: number[] | undefined = undefined;
  private lastSearch = 0;
  /** The last mark that was searched for from here, negated if it was not found. */
  private lastAnswer = 0;

  constructor(
    own: Marks,
    private readonly callees: readonly Footprint[],
    callsUnknown: boolean,
  ) {
    this.marks = own.marks;
    this.deeds = callees.reduce((all, { deeds }) => all | deeds, own.deeds | (callsUnknown ? Deed.opaque : 0));
    if (callees.length === 0) return;
    const filter = new Array<number>(FILTER_WORDS).fill(0);
    enter(filter, own.marks);
    for (const callee of callees) {
      if (callee.filter) for (let word = 0; word < FILTER_WORDS; word++) filter[word] |= callee.filter[word];
      else enter(filter, callee.marks);
    }
    this.filter = filter;
  }

  does(deeds: number): boolean {
    return (this.deeds & deeds) !== 0;
  }

  has(mark: number): boolean {
    if (!this.filter) return this.marks.includes(mark);
    if (!isEntered(this.filter, mark)) return false;
    if (Math.abs(this.lastAnswer) !== mark + 1) this.lastAnswer = this.search(mark) ? mark + 1 : -mark - 1;
    return this.lastAnswer > 0;
  }

  private search(mark: number): boolean {
    const search = ++searches;
    const pending: Footprint[] = [this];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next.lastAnswer === mark + 1 || next.marks.includes(mark)) return true;
      for (const callee of next.callees) {
        if (callee.lastSearch === search) continue;
        callee.lastSearch = search;
        if (!callee.filter || isEntered(callee.filter, mark)) pending.push(callee);
      }
    }
    return false;
  }
}

function enter(filter: number[], marks: readonly number[]): void {
  for (const mark of marks) filter[(mark >> 5) % FILTER_WORDS] |= 1 << (mark & 31);
}

function isEntered(filter: readonly number[], mark: number): boolean {
  return (filter[(mark >> 5) % FILTER_WORDS] & (1 << (mark & 31))) !== 0;
}
