import {
  and,
  atom,
  existsAlways,
  existsNext,
  existsUntil,
  FALSE,
  type Formula,
  not,
  or,
  type Scope,
  TRUE,
} from "./formula.js";
import { FormulaError, type Token, tokenize } from "./tokens.js";

export { FormulaError };

/** Formulas are walked by recursion, so their depth is bounded. */
const MAX_NESTING = 250;
const SCOPES: readonly Scope[] = ["frame", "abstract", "caller"];

/** What follows a quantifier. `left` is `true` for the operators of one operand. */
interface Path {
  readonly operator: string;
  readonly scope: Scope | undefined;
  readonly left: Formula;
  readonly right: Formula;
}

/** Reads the syntax of rule files and RSMCheck's alike. Throws `FormulaError`. */
export function parseFormula(text: string): Formula {
  return new Parser(tokenize(text)).whole();
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): Formula {
    const formula = this.implication(this.unary());
    this.expect("end", "'&', '|', '->' or the end of the formula");
    return formula;
  }

  private implication(first: Formula): Formula {
    const parts = [this.disjunction(first)];
    while (this.accept("->")) parts.push(this.disjunction(this.unary()));
    const last = parts.length - 1;
    return joined(
      "or",
      parts.map((part, index) => (index < last ? not(part) : part)),
    );
  }

  private disjunction(first: Formula): Formula {
    const parts = [this.conjunction(first)];
    while (this.accept("|")) parts.push(this.conjunction(this.unary()));
    return joined("or", parts);
  }

  private conjunction(first: Formula): Formula {
    const parts = [first];
    while (this.accept("&")) parts.push(this.unary());
    return joined("and", parts);
  }

  private unary(): Formula {
    return this.nested(() => {
      const token = this.next;
      if (this.accept("name")) return atom(token.text, token.offset);
      if (this.accept("true")) return TRUE;
      if (this.accept("false")) return FALSE;
      if (this.accept("!")) return not(this.unary());
      if (this.accept("E") || this.accept("A")) return this.quantified(token.kind === "E");
      this.expect("(", "a formula");
      const inner = this.implication(this.unary());
      this.expect(")");
      return inner;
    });
  }

  private quantified(exists: boolean): Formula {
    const scope = this.scope();
    const start = this.pathOrOperand();
    const path = "operator" in start ? start : this.binaryPath(start, () => this.unary());
    return (exists ? somePath : everyPath)(path, path.scope ?? scope ?? "global");
  }

  /** After a quantifier, a bracket may enclose the whole path, `E (a U b)`, or only its left side, `E (a | b) U c`. */
  private pathOrOperand(): Path | Formula {
    const { kind } = this.next;
    if (this.accept("X") || this.accept("F") || this.accept("G")) {
      return { operator: kind, scope: this.scope(), left: TRUE, right: this.unary() };
    }
    if (!this.accept("(") && !this.accept("[")) return this.unary();
    let inner = this.nested(() => this.pathOrOperand());
    if (!("operator" in inner)) {
      inner = this.implication(inner);
      if (kind === "[" || this.next.kind !== ")") inner = this.binaryPath(inner, () => this.implication(this.unary()));
    }
    this.expect(kind === "[" ? "]" : ")");
    return inner;
  }

  private binaryPath(left: Formula, readRight: () => Formula): Path {
    const operator = this.next.kind;
    if (!this.accept("R")) this.expect("U");
    return { operator, scope: undefined, left, right: readRight() };
  }

  private scope(): Scope | undefined {
    const { text, offset } = this.next;
    if (!this.accept("scope")) return undefined;
    const scope = SCOPES.find((name) => `@${name}` === text);
    if (!scope) throw new FormulaError(`unknown scope '${text}': use @frame, @abstract or @caller`, offset);
    return scope;
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_NESTING) {
      throw new FormulaError(`the formula is nested more than ${MAX_NESTING} deep`, this.next.offset);
    }
    const result = read();
    this.depth--;
    return result;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept(kind: string): boolean {
    if (this.next.kind !== kind) return false;
    this.position++;
    return true;
  }

  private expect(kind: string, wanted = `'${kind}'`): void {
    const token = this.next;
    if (this.accept(kind)) return;
    const found = token.kind === "end" ? "the formula ends" : `found '${token.text}'`;
    const hint = /^[XFGUR]$/.test(token.kind) ? ", which needs an 'E' or 'A' of its own" : "";
    throw new FormulaError(`expected ${wanted}, but ${found}${hint}`, token.offset);
  }
}

function joined(kind: "and" | "or", operands: Formula[]): Formula {
  return operands.length === 1 ? operands[0] : { kind, operands };
}

function somePath({ operator, left, right }: Path, scope: Scope): Formula {
  switch (operator) {
    case "X":
      return existsNext(right, scope);
    case "G":
      return existsAlways(right, scope);
    case "R":
      return or(existsUntil(right, and(left, right), scope), existsAlways(right, scope));
    default:
      return existsUntil(left, right, scope);
  }
}

const DUALS: Record<string, string> = { X: "X", F: "G", G: "F", U: "R", R: "U" };

function everyPath({ operator, left, right }: Path, scope: Scope): Formula {
  const binary = operator === "U" || operator === "R";
  return not(somePath({ operator: DUALS[operator], scope, left: binary ? not(left) : left, right: not(right) }, scope));
}
