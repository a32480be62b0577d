import type { Code } from "./code/code.js";
import { DEREFERENCE } from "./facts/path.js";
import { TermKind } from "./facts/term.js";

const FILTER_WORDS = 32;

/** What a footprint records besides the names of the fields and globals that are used. */
export const Mark = {
  writes: (name: string): string => `=${name}`,
  clears: (name: string): string => `0${name}`,
  follows: (name: string): string => `*${name}`,
  dividesBy: (name: string): string => `/${name}`,
  effect: (effect: string): string => `!${effect}`,
  monitor: "!monitor",
  /** Calls code that cannot be seen, or fills memory wholesale. */
  opaque: "?",
} as const;

function bitOf(mark: string): number {
  let hash = 0;
  for (let index = 0; index < mark.length; index++) hash = Math.imul(hash ^ mark.charCodeAt(index), 0x01000193);
  return (hash >>> 12) % (FILTER_WORDS * 32);
}

/** The marks of a function's own text. */
export function marksOf(code: Code): Set<string> {
  const marks = new Set<string>();
  for (const { accesses, divisors, model, operands, target, instruction, isMonitor } of code.ops) {
    for (const { path, mode } of accesses) {
      if (path.root.variable.kind === "global") marks.add(path.root.variable.key ?? path.root.variable.name);
      for (let part = path; part.parent; part = part.parent) {
        if (part.step === part.name) marks.add(part.name);
        else if (part.step === DEREFERENCE && part.parent.inMemory) marks.add(Mark.follows(part.name));
      }
      if (mode !== "read" && (path.dereferences > 0 || path.root.variable.kind === "global")) {
        marks.add(Mark.writes(path.name));
      }
    }
    for (const { term } of divisors) {
      if (term.path) marks.add(Mark.effect("divide"));
      if (term.path?.inMemory) marks.add(Mark.dividesBy(term.path.name));
    }
    if (instruction.op === "assign" && target?.inMemory) {
      if (operands[0].kind === TermKind.Constant && operands[0].value.isZero) marks.add(Mark.clears(target.name));
      if (target.step === DEREFERENCE && operands[0].kind === TermKind.Read) marks.add(Mark.opaque);
    }
    if (isMonitor) marks.add(Mark.monitor);
    for (const { effects } of (!isMonitor && model?.outcomes) || []) {
      for (const { effect } of effects) marks.add(effect === "write" ? Mark.opaque : Mark.effect(effect));
    }
  }
  return marks;
}

/** What a function and its callees can touch. A call that cannot touch the subject needs no box. */
export class Footprint {
  /** A Bloom filter over the callees too, so that most questions need no search. */
  private readonly filter = new Int32Array(FILTER_WORDS);
  private answers: Map<string, boolean> | undefined;
  readonly opaque: boolean;

  constructor(
    private readonly marks: ReadonlySet<string>,
    private readonly callees: readonly Footprint[],
    callsUnknown: boolean,
  ) {
    for (const mark of marks) {
      const bit = bitOf(mark);
      this.filter[bit >> 5] |= 1 << bit;
    }
    for (const { filter } of callees) for (let word = 0; word < FILTER_WORDS; word++) this.filter[word] |= filter[word];
    this.opaque = callsUnknown || marks.has(Mark.opaque) || callees.some((callee) => callee.opaque);
  }

  has(mark: string): boolean {
    const bit = bitOf(mark);
    if (!this.mayHave(bit)) return false;
    if (this.marks.has(mark)) return true;
    this.answers ??= new Map();
    const found = this.answers.get(mark) ?? this.search(mark, bit);
    this.answers.set(mark, found);
    return found;
  }

  private mayHave(bit: number): boolean {
    return (this.filter[bit >> 5] & (1 << bit)) !== 0;
  }

  private search(mark: string, bit: number): boolean {
    const reached = new Set<Footprint>(this.callees);
    for (const footprint of reached) {
      if (!footprint.mayHave(bit)) continue;
      const known = footprint.marks.has(mark) || footprint.answers?.get(mark);
      if (known) return true;
      if (known === undefined) for (const callee of footprint.callees) reached.add(callee);
    }
    return false;
  }
}
