import { LIMITS } from "../limits.js";
import { applyBinary, applyUnary, commonType, converted, type Typed, truth } from "./arithmetic.js";
import { DeclarationReader } from "./declaration-reader.js";
import { parseCharacter, parseNumber } from "./literals.js";
import { FileScope, type Scope } from "./scope.js";
import type { TokenList } from "./token-list.js";
import { type CType, calledType, INT, LONG, memberOf, pointerTo, SIZE, STRING, targetOf, UNKNOWN } from "./types.js";
import { isCast } from "./word-shapes.js";

const PRECEDENCE = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"].flatMap((level, index) =>
    level.split(" ").map((operator) => [operator, index + 1] as const),
  ),
);
const PREFIXES = new Set(["-", "+", "~", "!", "*", "&", "++", "--"]);
const NOTHING_KNOWN: Typed = { type: UNKNOWN, constant: undefined };

/**
 * The type and the constant value of an expression that is never run: an enumerator's value, an array's length,
 * the operand of `typeof`. What cannot be worked out is unknown.
 */
export function evaluate(list: TokenList, from: number, to: number, scope: Scope): Typed {
  return new Evaluator(list, scope, from, to).whole();
}

/** The outcome of an expanded `#if` expression. */
export function evaluateCondition(list: TokenList): boolean {
  const { constant } = new ConditionEvaluator(list, new FileScope(), 0, list.length).whole();
  return constant !== undefined && constant !== 0n;
}

/** The index after the unary expression at `from`, such as the operand of `sizeof`. */
export function unaryEnd(list: TokenList, from: number): number {
  let at = from;
  while (PREFIXES.has(list.text(at)) || list.keyword(at) === "sizeof") at++;
  for (at = list.after(at); ; ) {
    const text = list.text(at);
    if (text === "." || text === "->") at += 2;
    else if (text === "(" || text === "[" || text === "{" || text === "++" || text === "--") at = list.after(at);
    else return at;
  }
}

function ofType(type: CType): Typed {
  return { type, constant: undefined };
}

class Evaluator {
  constructor(
    protected readonly list: TokenList,
    private readonly scope: Scope,
    protected at: number,
    private end: number,
  ) {}

  whole(): Typed {
    let value = this.conditional();
    while (this.text === ",") {
      this.at++;
      value = this.conditional();
    }
    return this.at === this.end ? value : NOTHING_KNOWN;
  }

  protected get text(): string {
    return this.at < this.end ? this.list.text(this.at) : "";
  }

  /** Every intermediate result passes through here. */
  protected widened(value: Typed): Typed {
    return value;
  }

  protected startsCast(): boolean {
    return isCast(this.list, this.at, this.scope);
  }

  protected number(text: string): Typed {
    return parseNumber(text);
  }

  protected word(): Typed {
    const { list } = this;
    const keyword = list.keyword(this.at);
    if (keyword === "sizeof" || keyword === "offsetof") {
      this.at = unaryEnd(list, this.at + 1);
      return ofType(SIZE);
    }
    const name = list.identifier(this.at++);
    const entity = name && this.scope.lookup(name);
    if (!entity) return NOTHING_KNOWN;
    return entity.kind === "constant" || entity.kind === "variable" ? entity : ofType(entity.type);
  }

  private conditional(): Typed {
    const condition = this.binary(1);
    if (this.text !== "?") return condition;
    this.at++;
    const first = this.list.text(this.at) === ":" ? condition : this.deeper(() => this.conditional());
    if (this.list.text(this.at++) !== ":") return NOTHING_KNOWN;
    const second = this.deeper(() => this.conditional());
    const type = commonType(first.type, second.type);
    const chosen = condition.constant === undefined ? undefined : (condition.constant ? first : second).constant;
    return { type, constant: chosen === undefined ? undefined : converted(chosen, type) };
  }

  private binary(lowest: number): Typed {
    let left = this.widened(this.unary());
    for (;;) {
      const operator = this.text;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) return left;
      this.at++;
      const right = this.binary(precedence + 1);
      if (operator === "&&" || operator === "||") left = logical(operator === "||", left.constant, right.constant);
      else left = applyBinary(operator, left, right);
      left = this.widened(left);
    }
  }

  private unary(): Typed {
    const { list, text } = this;
    if (PREFIXES.has(text)) {
      this.at++;
      const operand = this.widened(this.deeper(() => this.unary()));
      if (text === "*") return ofType(targetOf(operand.type));
      if (text === "&") return ofType(pointerTo(operand.type));
      return text === "++" || text === "--" ? ofType(operand.type) : applyUnary(text, operand);
    }
    if (text !== "(" || !this.startsCast()) return this.postfix(this.primary());
    const reader = new DeclarationReader(list, this.scope, this.at + 1);
    const type = reader.nested(() => reader.typeName());
    this.at = list.after(this.at);
    if (this.text === "{") {
      this.at = list.after(this.at);
      return this.postfix(ofType(type));
    }
    const { constant } = this.deeper(() => this.unary());
    return { type, constant: constant === undefined ? undefined : converted(constant, type) };
  }

  private primary(): Typed {
    const { list, at, text, end } = this;
    const kind = at < end ? list.kind(at) : undefined;
    if (kind === "word") return this.word();
    this.at = list.after(at);
    if (kind === "number") return this.number(text);
    if (kind === "character") return parseCharacter(text);
    if (kind === "string") return ofType(STRING);
    if (text !== "(" || list.partner(at) < 0) return NOTHING_KNOWN;
    this.end = this.at - 1;
    this.at = at + 1;
    const inner = this.deeper(() => this.whole());
    this.at = list.after(at);
    this.end = end;
    return inner;
  }

  private postfix(operand: Typed): Typed {
    const { list } = this;
    for (let value = operand; ; this.at = list.after(this.at)) {
      const { text } = this;
      if (text === "[") value = ofType(targetOf(value.type));
      else if (text === "(") value = ofType(calledType(value.type)?.returns ?? UNKNOWN);
      else if (text === ".") value = ofType(memberOf(value.type, list.text(++this.at)));
      else if (text === "->") value = ofType(memberOf(targetOf(value.type), list.text(++this.at)));
      else if (text === "++" || text === "--") value = ofType(value.type);
      else return value;
    }
  }

  private deeper(read: () => Typed): Typed {
    const { file } = this.scope;
    if (file.depth >= LIMITS.nesting) {
      this.at = this.end + 1;
      return NOTHING_KNOWN;
    }
    file.depth++;
    try {
      return read();
    } finally {
      file.depth--;
    }
  }
}

function logical(decisive: boolean, left: bigint | undefined, right: bigint | undefined): Typed {
  if (left !== undefined && (left !== 0n) === decisive) return { type: INT, constant: truth(decisive) };
  return { type: INT, constant: left === undefined || right === undefined ? undefined : truth(right !== 0n) };
}

/** In `#if`, every word is 0 and every number has 64 bits. */
class ConditionEvaluator extends Evaluator {
  protected override widened({ type, constant }: Typed): Typed {
    return { type: type.kind === "unsigned" ? SIZE : LONG, constant };
  }

  protected override startsCast(): boolean {
    return false;
  }

  protected override number(text: string): Typed {
    const { constant } = parseNumber(text);
    return { type: /u/i.test(text) || (constant ?? 0n) >> 63n > 0n ? SIZE : LONG, constant };
  }

  protected override word(): Typed {
    const isTrue = this.text === "true";
    // An unknown macro with arguments is 0 as a whole.
    this.at = this.list.afterParentheses(this.at + 1);
    return { type: LONG, constant: truth(isTrue) };
  }
}
