import type { BinaryOperator } from "../../ir/ir.js";
import { type Path, rootBit } from "./path.js";
import { ANYTHING, addressNamed, BOOLEAN, constant, NONNEGATIVE, NONZERO, POSITIVE, Value, ZERO } from "./value.js";

export enum TermKind {
  /** Has a fixed `value`, which may be anything. */
  Constant,
  Read,
  Address,
  /** 1 when `left` lies in `value`, 0 when it lies in `otherwise`. */
  Test,
  /** The sign of `left - right`, so that all comparisons of one pair share one fact. */
  Order,
  Arithmetic,
  /** True only of a `left` that is not null. */
  Instance,
}

const NO_READS: readonly Path[] = [];

/** An expression of one function. Equal expressions are one term, so that a fact about one holds of all. */
export class Term {
  left: Term = this;
  right: Term = this;
  value: Value = ANYTHING;
  otherwise: Value = ANYTHING;
  operator = "";
  path: Path | undefined;
  reads: readonly Path[] = NO_READS;
  /** The bits of the variables that its `reads` start from or are selected by. */
  roots = 0;
  /** Where its bits start in the liveness table, or -1 when no decision depends on it. */
  slot = -1;
  /** How often it is tested, assigned or copied. */
  occurrences = 0;
  /** Depends on something that has no name, so two evaluations may differ. */
  vague = false;
  inMemory = false;
  /** Callers can name it, and it decides something here. */
  fromCaller = false;
  /** The function assigns it, after which it says nothing about the caller. */
  isRewritten = false;
  /** For the result of an accessor: the location that it reads. */
  mirror: Term | undefined;

  constructor(
    readonly id: number,
    readonly kind: TermKind,
  ) {}
}

const FLIPPED: Partial<Record<BinaryOperator, BinaryOperator>> = { "<": ">", ">": "<", "<=": ">=", ">=": "<=" };

/** The values of `x` for which `x operator bound` is true, and those for which it is false. */
function split(operator: BinaryOperator, bound: number): [Value, Value] | undefined {
  switch (operator) {
    case "==":
      return [constant(bound), new Value(-Infinity, Infinity, bound)];
    case "!=":
      return [new Value(-Infinity, Infinity, bound), constant(bound)];
    case "<":
      return [new Value(-Infinity, bound - 1), new Value(bound, Infinity)];
    case "<=":
      return [new Value(-Infinity, bound), new Value(bound + 1, Infinity)];
    case ">":
      return [new Value(bound + 1, Infinity), new Value(-Infinity, bound)];
    case ">=":
      return [new Value(bound, Infinity), new Value(-Infinity, bound - 1)];
    default:
      return undefined;
  }
}

const SIGNS = new Map(
  (["==", "!=", "<", "<=", ">", ">="] as BinaryOperator[]).map((operator) => [operator, split(operator, 0)]),
);

function numberOf(term: Term): number | undefined {
  return term.kind === TermKind.Constant && term.value.isConstant ? term.value.low : undefined;
}

/** Makes the terms of one function. */
export class Terms {
  readonly all: Term[] = [];
  readonly unknown: Term = this.vague(ANYTHING);
  private readonly constants = new Map<string | number, Term>();
  private addresses: Map<Path, Term> | undefined;
  /** By the ids of their operands. */
  private compounds: Map<number, Term[]> | undefined;

  /** A value of which only the range is known. */
  vague(value: Value): Term {
    const term = this.create(TermKind.Constant);
    term.value = value;
    term.vague = true;
    return term;
  }

  constant(value: Value): Term {
    const key = value.symbol ?? value.low;
    let term = this.constants.get(key);
    if (!term) {
      term = this.create(TermKind.Constant);
      term.value = value;
      this.constants.set(key, term);
    }
    return term;
  }

  number(value: number): Term {
    return this.constants.get(value) ?? this.constant(constant(value));
  }

  read(path: Path): Term {
    if (!path.term) {
      path.term = this.create(TermKind.Read);
      locate(path.term, path);
      path.term.inMemory = path.inMemory;
      const { type } = path.root.variable;
      if (path.length === 0 && (type === "unsigned" || type === "boolean")) {
        path.term.value = type === "boolean" ? BOOLEAN : NONNEGATIVE;
      }
    }
    return path.term;
  }

  address(path: Path): Term {
    this.addresses ??= new Map();
    let term = this.addresses.get(path);
    if (!term) {
      term = this.create(TermKind.Address);
      locate(term, path);
      const isFixed = path.dereferences === 0 && path.selectors.length === 0 && !path.vague;
      term.value = isFixed ? addressNamed(`&${path.variable.name}${path.stepsAfter(0).join("")}`) : POSITIVE;
      this.addresses.set(path, term);
    }
    return term;
  }

  not(operand: Term): Term {
    return this.test(operand, [ZERO, NONZERO]);
  }

  instance(operand: Term, type: string): Term {
    return this.compound(TermKind.Instance, type, operand, operand);
  }

  binary(operator: BinaryOperator, left: Term, right: Term): Term {
    const sign = SIGNS.get(operator);
    if (!sign) {
      // Setting other bits changes nothing that a mask lets through.
      const set = operator === "&" && left.operator === "|" ? numberOf(left.right) : undefined;
      if (set !== undefined && (set & (numberOf(right) ?? set)) === 0) return this.binary("&", left.left, right);
      const swap = (operator === "&" || operator === "|") && numberOf(left) !== undefined;
      return this.compound(TermKind.Arithmetic, operator, swap ? right : left, swap ? left : right);
    }
    const bound = numberOf(right);
    if (bound !== undefined) return this.test(left, (bound === 0 ? sign : split(operator, bound)) ?? sign);
    if (numberOf(left) !== undefined || left.id > right.id)
      return this.binary(FLIPPED[operator] ?? operator, right, left);
    return this.test(this.compound(TermKind.Order, "?", left, right), sign);
  }

  test(operand: Term, [value, otherwise]: [Value, Value]): Term {
    const term = this.compound(TermKind.Test, "", operand, operand, value);
    term.otherwise = otherwise;
    return term;
  }

  private compound(kind: TermKind, operator: string, left: Term, right: Term, value: Value = ANYTHING): Term {
    const key = (Math.imul(left.id, 0x9e37) + right.id) & 0x3fffffff;
    this.compounds ??= new Map();
    const alike = this.compounds.get(key);
    const known = alike?.find(
      (term) => term.left === left && term.right === right && term.operator === operator && term.value.equals(value),
    );
    if (known) return known;
    const term = this.create(kind);
    term.operator = operator;
    term.left = left;
    term.right = right;
    term.value = value;
    term.reads = left === right || right.reads.length === 0 ? left.reads : left.reads.concat(right.reads);
    term.roots = left.roots | right.roots;
    term.vague = left.vague || right.vague;
    term.inMemory = left.inMemory || right.inMemory;
    if (alike?.push(term) === undefined) this.compounds.set(key, [term]);
    return term;
  }

  private create(kind: TermKind): Term {
    const term = new Term(this.all.length, kind);
    this.all.push(term);
    return term;
  }
}

function locate(term: Term, path: Path): void {
  term.path = path;
  term.reads = [path];
  term.roots = rootBit(path);
  for (const selector of path.selectors) term.roots |= rootBit(selector);
  term.vague = path.vague;
}

/** The constant of a term `x & constant`. */
export function maskOf(term: Term): number | undefined {
  return term.kind === TermKind.Arithmetic && term.operator === "&" ? numberOf(term.right) : undefined;
}
