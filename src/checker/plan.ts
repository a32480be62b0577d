import { existsAlways, existsUntil, FALSE, type Formula, type Scope, type Temporal, TRUE } from "../logic/formula.js";

/** A subformula in negation normal form: `not` stands only before atoms and temporal operators. */
export class Subformula {
  /** For `until` its left side, for `next` and `always` the operand. */
  readonly hold: Subformula;
  /** For `until` its right side. */
  readonly goal: Subformula;
  /** Whether its value can depend on the call stack. */
  readonly contextual: boolean;
  /** Whether its operands' values, and so its summaries, can. */
  readonly nested: boolean;
  /** Whether it lies beneath a temporal operator. If not, only its summaries are needed outside the outermost frame. */
  inner = false;
  /** The operator whose summaries say how this one gets through a call. Only the abstract scope borrows another's. */
  passage: Subformula = this;
  /** The row of an instance's table that holds its values. */
  row = -1;
  /**
   * The row that says which nodes a path from the entry reaches while `hold` holds, or -1 if it has no summaries.
   * Operators with the same `hold` share it, and it comes after the row of the first of them.
   */
  reachRow = -1;
  /** For `always`: the row that says from where it holds on an infinite path that never leaves the frame. */
  divergeRow = -1;
  /** Its place in a context, or -1 if it never looks beyond the frame. */
  slot = -1;

  /** `true` is the `and` of nothing, and `false` the `or` of nothing. */
  constructor(
    readonly kind: "atom" | "not" | "and" | "or" | "next" | "until" | "always",
    readonly operands: readonly Subformula[],
    readonly scope: Scope | undefined,
    readonly proposition: string,
  ) {
    this.hold = operands[0] ?? this;
    this.goal = operands[1] ?? this;
    this.nested = operands.some((operand) => operand.contextual);
    this.contextual = this.nested || scope !== undefined;
  }
}

/** A formula compiled for checking: its distinct subformulas, operands first. */
export class Plan {
  readonly subformulas: Subformula[] = [];
  readonly contextual: readonly Subformula[];
  /** The subformulas that contexts speak of, by slot. */
  readonly slots: Subformula[] = [];
  /** Those of them that are `inner`. */
  readonly innerSlots: readonly Subformula[];
  readonly root: Subformula;
  rowCount = 0;
  private readonly byShape = new Map<string, Subformula>();
  private readonly compiled = [new Map<Formula, Subformula>(), new Map<Formula, Subformula>()];

  constructor(formula: Formula) {
    this.root = this.compile(formula, false);
    this.contextual = this.subformulas.filter((subformula) => subformula.contextual);
    for (const { inner, scope, operands } of this.subformulas.toReversed()) {
      if (inner || scope) for (const operand of operands) operand.inner = true;
    }
    this.innerSlots = this.slots.filter((subformula) => subformula.inner);
  }

  /** These subformulas and all that contain one, operands first. */
  containing(parts: readonly Subformula[]): Subformula[] {
    const found = new Set(parts);
    return this.contextual.filter((subformula) => {
      if (subformula.operands.some((operand) => found.has(operand))) found.add(subformula);
      return found.has(subformula);
    });
  }

  private compile(formula: Formula, negated: boolean): Subformula {
    const compiled = this.compiled[Number(negated)];
    const result = compiled.get(formula) ?? this.translate(formula, negated);
    compiled.set(formula, result);
    return result;
  }

  private translate(formula: Formula, negated: boolean): Subformula {
    switch (formula.kind) {
      case "constant":
        return this.intern(formula.value !== negated ? "and" : "or", []);
      case "not":
        return this.compile(formula.operand, !negated);
      case "and":
      case "or": {
        const operands = formula.operands.map((operand) => this.compile(operand, negated));
        return this.intern((formula.kind === "and") !== negated ? "and" : "or", operands);
      }
      default:
        if (negated) return this.intern("not", [this.compile(formula, false)]);
        return formula.kind === "atom" ? this.intern("atom", [], undefined, formula.name) : this.temporal(formula);
    }
  }

  private temporal(formula: Temporal): Subformula {
    const parts = formula.kind === "until" ? [formula.hold, formula.goal] : [formula.operand];
    const operands = parts.map((part) => this.compile(part, false));
    if (formula.scope !== "abstract") return this.intern(formula.kind, operands, formula.scope);
    const inCalls = formula.inCalls ?? TRUE;
    const passage = formula.kind === "always" ? existsAlways(inCalls, "frame") : existsUntil(inCalls, FALSE, "frame");
    return this.intern(formula.kind, operands, formula.scope, "", this.compile(passage, false));
  }

  private intern(
    kind: Subformula["kind"],
    operands: Subformula[],
    scope?: Scope,
    proposition = "",
    passage?: Subformula,
  ): Subformula {
    const shape = `${kind} ${scope} ${operands.map((operand) => operand.row)} ${passage?.row} ${proposition}`;
    const known = this.byShape.get(shape);
    if (known) return known;
    const subformula = new Subformula(kind, operands, scope, proposition);
    subformula.row = this.rowCount++;
    if (passage) subformula.passage = passage;
    if (kind !== "next" && (scope === "global" || scope === "frame")) {
      const sharer = this.subformulas.find(({ hold, reachRow }) => hold === subformula.hold && reachRow >= 0);
      subformula.reachRow = sharer?.reachRow ?? this.rowCount++;
    }
    if (kind === "always" && scope !== "caller") subformula.divergeRow = this.rowCount++;
    if (scope === "global" || scope === "caller") subformula.slot = this.slots.push(subformula) - 1;
    this.byShape.set(shape, subformula);
    this.subformulas.push(subformula);
    return subformula;
  }
}
