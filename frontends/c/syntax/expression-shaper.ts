import { isAssignment } from "../../direct-parser.js";
import { DeclarationReader } from "../declarations/declaration-reader.js";
import type { Scope } from "../declarations/scope.js";
import { evaluate, unaryEnd } from "../declarations/static-expression.js";
import type { TokenList } from "../declarations/token-list.js";
import { decayed, isSameType } from "../declarations/types.js";
import { isCast, startsTypeName } from "../declarations/word-shapes.js";
import { LIMITS, nestingFault } from "../limits.js";
import { NAME, OPERAND, type Skeleton } from "./skeleton.js";

const OPERATORS = new Set(
  "= += -= *= /= %= &= |= ^= <<= >>= + - * / % & | ^ ~ ! < > <= >= == != << >> && || ? : , ++ --".split(" "),
);
const STARTS_EXPRESSION = new Set("( * & - + ~ ! ++ -- &&".split(" "));

/** Whether a call's argument can only be a macro's: a type, a statement, an operator, or nothing at all. */
export function isOddArgument(list: TokenList, from: number, to: number, scope: Scope): boolean {
  if (from === to || list.keyword(from) === "statement" || startsTypeName(list, from, scope)) return true;
  if (list.kind(from) === "punctuation" && (to === from + 1 || !STARTS_EXPRESSION.has(list.text(from)))) return true;
  return to > from + 1 && list.find(";", from, to) < to;
}

/**
 * Writes the skeleton of expressions. An operand is shown as a number, which the grammar cannot take for a type, so
 * that it never has two readings to weigh. One operand stands for a literal, a name with the members selected from
 * it, or anything whose inside is not run, such as `sizeof x`. A cast is shown as a unary operator.
 */
export abstract class ExpressionShaper {
  private depth = 0;

  constructor(
    protected readonly list: TokenList,
    protected scope: Scope,
    protected readonly out: Skeleton,
  ) {}

  /** Returns the index after the block. */
  protected abstract block(open: number): number;

  /** Returns the index of the closing bracket. */
  protected enter(open: number): number {
    if (++this.depth > LIMITS.nesting) throw nestingFault(this.list.offset(open));
    return this.list.close(open);
  }

  protected leave(close: number): number {
    this.depth--;
    return close + 1;
  }

  protected expression(from: number, to: number): void {
    const { list, out } = this;
    let afterOperand = false;
    for (let at = from; at < to; ) {
      const { kind, text } = list.tokens[at];
      if (kind !== "punctuation") {
        at = this.operand(at, to);
        afterOperand = true;
      } else if (text === "(" && !afterOperand && isCast(list, at, this.scope)) at = this.cast(at);
      else if (text === "(" || text === "[" || text === "{") {
        if (text === "(") at = afterOperand ? this.callArguments(at) : this.parenthesized(at);
        else at = text === "[" ? this.subscript(at) : this.initializerList(at);
        afterOperand = true;
      } else if (text === "." || text === "->") {
        if (list.kind(at + 1) !== "word" && list.kind(at + 1) !== "stub") throw list.fault(at + 1);
        out.add("->", at);
        out.add(NAME, at + 1);
        at += 2;
      } else if (text === "&&" && !afterOperand) {
        out.add(OPERAND, at, at + 1);
        at += 2;
        afterOperand = true;
      } else if (text === "^" && !afterOperand) {
        // Clang's blocks are values whose code runs elsewhere.
        at = this.addOperand(at, list.after(list.find("{", at, to)));
        afterOperand = true;
      } else if (OPERATORS.has(text)) {
        out.add(text, at++);
        afterOperand &&= text === "++" || text === "--";
      } else throw list.fault(at);
    }
  }

  private operand(at: number, to: number): number {
    const { list } = this;
    const { kind, name } = list.tokens[at];
    if (name?.keyword === "generic") return this.genericSelection(at + 1);
    let end = at + 1;
    if (name?.keyword === "sizeof") end = unaryEnd(list, end);
    else if (name?.keyword === "offsetof") end = list.afterParentheses(end);
    else if (name?.keyword || kind === "fault") throw list.fault(at);
    else if (kind !== "number" && kind !== "character") {
      end = this.stringEnd(at, to);
      if (end === at) end = kind === "stub" ? list.afterParentheses(at + 1) : this.membersEnd(at + 1);
    }
    return this.addOperand(at, end);
  }

  /** The grammar assigns to names only. */
  private addOperand(from: number, to: number): number {
    this.out.add(isAssignment(this.list.text(to)) ? NAME : OPERAND, from, to - 1);
    return to;
  }

  /** The end of adjacent strings, among which unknown macros such as `PRIu64` may stand; `from` if there are none. */
  private stringEnd(from: number, to: number): number {
    const { list } = this;
    let strings = 0;
    let at = from;
    while (at < to) {
      if (list.kind(at) === "string") {
        strings++;
        at++;
      } else if (list.identifier(at) || list.kind(at) === "stub") at = list.afterParentheses(at + 1);
      else break;
    }
    return strings > 0 ? at : from;
  }

  private membersEnd(from: number): number {
    const { list } = this;
    let at = from;
    while ((list.text(at) === "->" || list.text(at) === ".") && list.identifier(at + 1)) at += 2;
    return at;
  }

  private parenthesized(open: number): number {
    const { list, out } = this;
    const nameEnd = this.parenthesizedNameEnd(open);
    if (nameEnd > open) return this.addOperand(open, nameEnd);
    const close = this.enter(open);
    // Macros pile up parentheses, and one pair does the work of all.
    let inner = open;
    while (list.text(inner + 1) === "(" && list.partner(inner + 1) === list.partner(inner) - 1) inner++;
    out.add("(", open);
    if (list.text(inner + 1) === "{") this.expression(this.block(inner + 1), list.close(inner));
    else this.expression(inner + 1, list.close(inner));
    out.add(")", close);
    return this.leave(close);
  }

  /** The end of an operand such as `((p)->next)->id`, or `open` if the parentheses hold more than that. */
  private parenthesizedNameEnd(open: number): number {
    const { list } = this;
    let at = open;
    while (list.text(at) === "(" && at - open < LIMITS.nesting) at++;
    let unclosed = at - open;
    if (!list.identifier(at) && list.kind(at) !== "number") return open;
    for (at = this.membersEnd(at + 1); unclosed > 0; unclosed--) {
      if (list.text(at) !== ")") return open;
      at = this.membersEnd(at + 1);
    }
    return at;
  }

  private cast(open: number): number {
    const { list, out } = this;
    const close = list.close(open);
    if (list.text(close + 1) === "{") {
      out.add("(", open);
      out.add("int", open + 1, close - 1);
      out.add(")", close);
    } else out.add("~", open, close);
    return close + 1;
  }

  private subscript(open: number): number {
    const { list, out } = this;
    const close = this.enter(open);
    const hasComma = list.find(",", open + 1, close) < close;
    out.add("[", open);
    if (hasComma) out.add("(", open);
    this.expression(open + 1, close);
    if (hasComma) out.add(")", close);
    out.add("]", close);
    return this.leave(close);
  }

  private callArguments(open: number): number {
    const { list, out } = this;
    const close = this.enter(open);
    out.add("(", open);
    for (let from = open + 1; from < close; ) {
      const to = list.find(",", from, close);
      if (from > open + 1) out.add(",", from - 1);
      if (isOddArgument(list, from, to, this.scope)) out.add("true", from, to - 1);
      else this.expression(from, to);
      from = to + 1;
    }
    out.add(")", close);
    return this.leave(close);
  }

  /** Designators are left out: lowering reads them from the tokens. */
  private initializerList(open: number): number {
    const { list, out } = this;
    const close = this.enter(open);
    out.add("{", open);
    for (const [from, to] of list.items(open)) {
      let value = list.identifier(from) && list.text(from + 1) === ":" ? from + 2 : from;
      while (list.text(value) === "." || list.text(value) === "[")
        value = list.text(value) === "." ? value + 2 : list.after(value);
      if (value > from && list.text(value) === "=") value++;
      this.expression(value, to);
      out.add(",", to);
    }
    out.add("}", close);
    return this.leave(close);
  }

  /** Shows only the association that the type selects; when that is unknown, the default or else the first. */
  private genericSelection(open: number): number {
    const { list, scope, out } = this;
    const close = this.enter(open);
    const [control, ...associations] = list.items(open);
    if (associations.length === 0) throw list.fault(open);
    const type = decayed(evaluate(list, control[0], control[1], scope).type);
    const isDefault = ([from]: [number, number]): boolean => list.text(from) === "default";
    const matches = (item: [number, number]): boolean =>
      !isDefault(item) && isSameType(type, new DeclarationReader(list, scope, item[0]).typeName());
    const [from, to] = associations.find(matches) ?? associations.find(isDefault) ?? associations[0];
    out.add("(", open - 1);
    this.expression(list.find(":", from, to) + 1, to);
    out.add(")", close);
    return this.leave(close);
  }
}
