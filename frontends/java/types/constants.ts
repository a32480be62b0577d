import { Lexer } from "../outline/lexer.js";
import type { ClassOutline, FieldOutline } from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import { type Constant, castConstant, foldBinary, foldUnary, literalConstant } from "./arithmetic.js";
import type { Field, Members } from "./members.js";
import type { Memo } from "./memo.js";
import { isPrimitiveName, primitive } from "./type.js";
import type { TypeNames } from "./type-names.js";

/** Of a string constant, only that it is one matters. */
export type FieldConstant = Constant | "string";

const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >> >>>", "+ -", "* / %"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, i) => level.split(" ").map((operator) => [operator, i] as const)));
const OPERATOR = /\|\||&&|[=!<>]=|<<|>>>?|[-+*/%|^&<>]/y;
/** An initialiser nested deeper than this is taken for no constant. */
const MAX_DEPTH = 12;

/** Evaluates an initialiser's text. Each method gives undefined for what is no constant. */
class Evaluator extends Lexer {
  private readonly named = new Map<string, FieldConstant>();

  /** Names are looked up first, so that a chain of constants does not pile up the stack of each expression. */
  evaluate(constantNamed: (name: string) => FieldConstant | undefined): FieldConstant | undefined {
    while (!this.at("")) {
      if (!this.atName()) {
        this.take();
        continue;
      }
      const name = this.name();
      const constant = this.at("(") ? undefined : constantNamed(name);
      if (!constant) return undefined;
      this.named.set(name, constant);
    }
    this.seek(0);
    const value = this.expression(0);
    return this.at("") ? value : undefined;
  }

  private atName(): boolean {
    return this.isWord && !/^(\d|true$|false$)/.test(this.token) && !isPrimitiveName(this.token);
  }

  private name(): string {
    let name = this.take();
    while (this.accept(".")) name += `.${this.take()}`;
    return name;
  }

  private expression(depth: number): FieldConstant | undefined {
    const condition = this.binary(0, depth);
    if (typeof condition !== "object" || !this.accept("?")) return condition;
    const first = this.expression(depth + 1);
    const second = first && this.accept(":") ? this.expression(depth + 1) : undefined;
    return second && (condition.value === 0n ? second : first);
  }

  private binary(lowest: number, depth: number): FieldConstant | undefined {
    let left = this.unary(depth);
    while (left) {
      OPERATOR.lastIndex = this.start;
      const operator = OPERATOR.exec(this.text)?.[0] ?? "";
      const precedence = PRECEDENCE.get(operator) ?? -1;
      if (precedence < lowest) break;
      this.seek(this.start + operator.length);
      const right = this.binary(precedence + 1, depth);
      if (left === "string" || right === "string") left = right && operator === "+" ? "string" : undefined;
      else left = right && foldBinary(operator, left, right);
    }
    return left;
  }

  private unary(depth: number): FieldConstant | undefined {
    if (depth > MAX_DEPTH) return undefined;
    if (this.atName()) return this.named.get(this.name());
    const token = this.take();
    if (token.startsWith('"')) return "string";
    if (/^[-+~!]$/.test(token)) {
      const operand = this.unary(depth + 1);
      return typeof operand === "object" ? foldUnary(token, operand) : undefined;
    }
    if (token !== "(") return literalConstant(token);
    if (isPrimitiveName(this.token)) {
      const type = primitive(this.take());
      const operand = this.accept(")") ? this.unary(depth + 1) : undefined;
      return typeof operand === "object" ? castConstant(operand.value, type) : undefined;
    }
    const inner = this.expression(depth + 1);
    return this.accept(")") ? inner : undefined;
  }
}

/** Makes the function that gives a field's compile-time value, if it has one. */
export function fieldConstants(
  names: TypeNames,
  members: Members,
  memo: Memo,
): (field: FieldOutline) => FieldConstant | undefined {
  function fieldNamed(name: string, owner: ClassOutline): Field | undefined {
    const dot = name.lastIndexOf(".");
    if (dot >= 0) {
      const type = names.resolve({ name: name.slice(0, dot), args: NONE, dimensions: 0 }, { owner });
      return type.kind === "class" && type.declaration
        ? members.field(type.declaration, name.slice(dot + 1))
        : undefined;
    }
    for (let around: ClassOutline | undefined = owner; around; around = around.outer?.owner) {
      const field = members.field(around, name);
      if (field) return field;
    }
    return members.importedField(owner.source, name);
  }

  const evaluate = memo.ofLink(undefined, (field: FieldOutline): FieldConstant | undefined => {
    const value = new Evaluator(field.constantText ?? "").evaluate((name) => {
      const other = fieldNamed(name, field.owner);
      return other && constantOf(other.outline);
    });

    return typeof value === "object" ? castConstant(value.value, primitive(field.type.name)) : value;
  });

  function constantOf(field: FieldOutline): FieldConstant | undefined {
    return field.constantText === undefined ? undefined : evaluate(field);
  }
  return constantOf;
}
