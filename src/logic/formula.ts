/**
 * Which paths a temporal operator speaks of:
 * - `global`: the runs of the machine;
 * - `frame`: runs until the current function returns;
 * - `abstract`: the current function's own states, stepping over calls;
 * - `caller`: the entries of the calls in progress, innermost first.
 */
export type Scope = "global" | "frame" | "abstract" | "caller";

export interface Atom {
  readonly kind: "atom";
  readonly name: string;
  /** Where the name stands in the formula's text. */
  readonly offset: number;
}

interface Paths {
  readonly scope: Scope;
  /** With the `abstract` scope: what must hold throughout a call that is stepped over. It has no temporal operator. */
  readonly inCalls?: Formula;
}

export type Temporal =
  | (Paths & { readonly kind: "next" | "always"; readonly operand: Formula })
  | (Paths & { readonly kind: "until"; readonly hold: Formula; readonly goal: Formula });

/** CTL in existential form: `next`, `always` and `until` are EX, EG and EU. Subformulas may be shared. */
export type Formula =
  | Atom
  | Temporal
  | { readonly kind: "constant"; readonly value: boolean }
  | { readonly kind: "not"; readonly operand: Formula }
  | { readonly kind: "and" | "or"; readonly operands: readonly Formula[] };

export const TRUE: Formula = { kind: "constant", value: true };
export const FALSE: Formula = { kind: "constant", value: false };

export function atom(name: string, offset = 0): Formula {
  return { kind: "atom", name, offset };
}

export function not(operand: Formula): Formula {
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function and(...operands: Formula[]): Formula {
  return { kind: "and", operands };
}

export function or(...operands: Formula[]): Formula {
  return { kind: "or", operands };
}

export function existsNext(operand: Formula, scope: Scope = "global"): Formula {
  return { kind: "next", scope, operand };
}

export function existsAlways(operand: Formula, scope: Scope = "global"): Formula {
  return { kind: "always", scope, operand };
}

export function existsUntil(hold: Formula, goal: Formula, scope: Scope = "global"): Formula {
  return { kind: "until", scope, hold, goal };
}

export function operandsOf(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case "constant":
    case "atom":
      return [];
    case "and":
    case "or":
      return formula.operands;
    case "until":
      return [formula.hold, formula.goal];
    default:
      return [formula.operand];
  }
}

/** Every occurrence of a proposition, in the order of the text. */
export function atomsOf(formula: Formula): { name: string; offset: number }[] {
  const parts = new Set([formula]);
  const atoms: { name: string; offset: number }[] = [];
  for (const part of parts) {
    if (part.kind === "atom") atoms.push({ name: part.name, offset: part.offset });
    for (const operand of operandsOf(part)) parts.add(operand);
  }
  return atoms.sort((a, b) => a.offset - b.offset);
}

export function isTemporal(formula: Formula): boolean {
  return "scope" in formula || operandsOf(formula).some(isTemporal);
}

/** Rebuilds a formula from its atoms up, passing each part through `change`. */
export function rewrite(formula: Formula, change: (part: Formula) => Formula): Formula {
  const done = new Map<Formula, Formula>();
  const visit = (part: Formula): Formula => {
    const result = done.get(part) ?? change(mapOperands(part, visit));
    done.set(part, result);
    return result;
  };
  return visit(formula);
}

export function mapOperands<Part extends Formula>(formula: Part, change: (operand: Formula) => Formula): Part {
  if ("operands" in formula) return { ...formula, operands: formula.operands.map((operand) => change(operand)) };
  if ("operand" in formula) return { ...formula, operand: change(formula.operand) };
  if ("goal" in formula) return { ...formula, hold: change(formula.hold), goal: change(formula.goal) };
  return formula;
}

/** Replaces the atoms that have a definition. Atoms inside the definitions are left as they are. */
export function substitute(formula: Formula, definitions: ReadonlyMap<string, Formula>): Formula {
  return rewrite(formula, (part) => (part.kind === "atom" ? (definitions.get(part.name) ?? part) : part));
}
