import { isAssignment, precedenceOf } from "../../direct-parser.js";
import { IDENTIFIER } from "./tokens.js";
import { primitiveType, TypeParser } from "./type-parser.js";

const FROM_GREATER = [">>>=", ">>>", ">>=", ">>", ">=", ">"];
const ASSIGNABLE = new Set([IDENTIFIER, "field_access", "array_access"]);
/** With literals and primitive types, what shows that the parentheses before it are a cast. */
const AFTER_CAST = new Set([IDENTIFIER, "(", "!", "~", "this", "super", "new", "switch", "true", "false", "null"]);

/** The second layer of the direct parser of Java: expressions. It declines record patterns. */
export abstract class ExpressionParser extends TypeParser {
  protected abstract block(field: string): void;
  protected abstract switchExpression(): void;
  protected abstract formalParameters(): void;
  protected abstract classBody(field: string): void;

  protected expression(field = ""): void {
    this.descend();
    if (this.isAtLambda()) this.lambda();
    else this.assignment();
    this.ascend();
    this.label(field);
  }

  protected initializer(field = ""): void {
    const { at, height } = this;
    if (!this.accept("{")) {
      this.expression(field);
      return;
    }
    this.descend();
    while (this.token !== "}") {
      this.initializer();
      if (!this.accept(",")) break;
    }
    this.expect("}");
    this.ascend();
    this.finish("array_initializer", at, height, field);
  }

  protected parenthesized(field = ""): void {
    const { at, height } = this;
    this.expect("(");
    this.expression();
    this.expect(")");
    this.finish("parenthesized_expression", at, height, field);
  }

  protected argumentList(): void {
    const { at, height } = this;
    this.expect("(");
    this.expressionsUpTo(")");
    this.finish("argument_list", at, height, "arguments");
  }

  protected expressionsUpTo(closer: string, field = ""): void {
    if (this.accept(closer)) return;
    do this.expression(field);
    while (this.accept(","));
    this.expect(closer);
  }

  private isAtLambda(): boolean {
    const { at, token } = this;
    if (token === IDENTIFIER) return this.tokenAt(at + 1) === "->";
    if (token !== "(") return false;
    const end = this.afterType(at + 1);
    const next = this.tokenAt(end);
    if (next === ")") return this.tokenAt(end + 1) === "->";
    return end === at + 1 ? next === "final" || next === "@" : next === "," || next === IDENTIFIER || next === "...";
  }

  private lambda(): void {
    const { at, height } = this;
    const third = this.tokenAt(at + 2);
    if (this.token === IDENTIFIER) this.identifier("parameters");
    else if (third === "," || third === ")") {
      this.expect("(");
      do this.identifier();
      while (this.accept(","));
      this.expect(")");
      this.finish("inferred_parameters", at, height, "parameters");
    } else this.formalParameters();
    this.keep("->");
    if (this.token === "{") this.block("body");
    else this.expression("body");
    this.finish("lambda_expression", at, height);
  }

  private assignment(): void {
    const { at, height } = this;
    this.binary(1);
    const operator = this.operator();
    if (operator === "?") {
      this.label("condition");
      this.keep("?");
      this.expression("consequence");
      this.keep(":");
      this.expression("alternative");
      this.finish("ternary_expression", at, height);
    } else if (isAssignment(operator)) {
      if (!ASSIGNABLE.has(this.top.type)) this.decline();
      this.label("left");
      this.keepOperator(operator);
      this.expression("right");
      this.finish("assignment_expression", at, height);
    }
  }

  /** The next token, joined to those after it if it is a `>`. */
  private operator(): string {
    if (this.token !== ">") return this.token;
    const start = this.startOf(this.at);
    const operator = FROM_GREATER.find((candidate) => this.text.startsWith(candidate, start)) ?? "";
    // In `a >== b`, the `=` is part of another token.
    return this.endOf(this.at + operator.length - 1) === start + operator.length ? operator : this.decline();
  }

  private keepOperator(operator: string): void {
    this.leaf(operator, false, "operator", this.token === ">" ? operator.length : 1);
  }

  protected binary(loosest: number): void {
    const { at, height } = this;
    this.unary();
    for (;;) {
      const operator = this.operator();
      const precedence = precedenceOf(operator);
      if (precedence < loosest) return;
      this.label("left");
      if (operator === "instanceof") {
        this.keep(operator);
        if (this.token === "final") this.keep("final");
        this.type("right");
        if (this.token === IDENTIFIER) this.identifier("name");
        this.finish("instanceof_expression", at, height);
      } else {
        this.keepOperator(operator);
        this.binary(precedence + 1);
        this.label("right");
        this.finish("binary_expression", at, height);
      }
    }
  }

  private unary(): void {
    const { at, height, token } = this;
    this.descend();
    if (token === "!" || token === "-" || token === "~" || token === "+") {
      this.keep(token, "operator");
      this.unary();
      this.label("operand");
      this.finish("unary_expression", at, height);
    } else if (token === "++" || token === "--") {
      this.keep(token);
      this.unary();
      this.finish("update_expression", at, height);
    } else if (token === "(" && this.isAtCast()) {
      this.expect("(");
      this.typesJoinedBy("&", "type");
      this.expect(")");
      if (this.isAtLambda()) this.lambda();
      else this.unary();
      this.label("value");
      this.finish("cast_expression", at, height);
    } else if (token === "switch") this.switchExpression();
    else this.postfix();
    this.ascend();
  }

  private isAtCast(): boolean {
    const first = this.at + 1;
    let end = this.afterType(first);
    if (end === first) return false;
    while (this.tokenAt(end) === "&") end = this.afterType(end + 1);
    if (this.tokenAt(end) !== ")") return false;
    const next = this.tokenAt(end + 1);
    if (this.tokenAt(first) !== IDENTIFIER || AFTER_CAST.has(next)) return true;
    return next.endsWith("_literal") || primitiveType(next) !== undefined;
  }

  private postfix(): void {
    const { at, height } = this;
    this.primary();
    for (;;) {
      const { token } = this;
      if (this.accept(".")) this.finish(this.selection(), at, height);
      else if (token === "[") {
        this.label("array");
        this.keep("[");
        this.expression("index");
        this.keep("]");
        this.finish("array_access", at, height);
      } else if (token === "::") {
        this.keep(token);
        if (this.token === "<") this.typeArguments();
        if (this.token === "new") this.keep("new");
        else this.identifier();
        this.finish("method_reference", at, height);
      } else if (token === "++" || token === "--") {
        this.keep(token);
        this.finish("update_expression", at, height);
        return;
      } else return;
    }
  }

  /** Reads what follows a dot, and returns the type of the whole. */
  private selection(): string {
    if (this.token === "new") return this.creation();
    this.label("object");
    if (this.token === "super") {
      this.take("super", "super");
      this.expect(".");
    }
    if (this.token !== "<" && this.tokenAt(this.at + 1) !== "(") {
      if (this.token === "this") this.take("this", "this", "field");
      else this.identifier("field");
      return "field_access";
    }
    if (this.token === "<") this.typeArguments("type_arguments");
    this.identifier("name");
    this.argumentList();
    return "method_invocation";
  }

  private primary(): void {
    const { at, height, token } = this;
    const next = this.tokenAt(at + 1);
    if (token === IDENTIFIER && next === "(") {
      this.identifier("name");
      this.argumentList();
      this.finish("method_invocation", at, height);
    } else if (token === IDENTIFIER) {
      if ((next === "." || next === "[" || next === "<") && this.isAtTypeOperand()) this.typeOperand();
      else this.identifier();
    } else if (token === "(") this.parenthesized();
    else if (token === "new") this.finish(this.creation(), at, height);
    else if (token === "null") this.take(token, "null_literal");
    else if (token === "this" || token === "true" || token === "false") this.take(token, token);
    else if (token.endsWith("_literal") || (token === "super" && (next === "." || next === "::")))
      this.take(token, token);
    else this.typeOperand();
  }

  /** As in `Map.Entry.class` and `String[]::new`. A plain name before `::` counts as an expression. */
  private isAtTypeOperand(): boolean {
    const end = this.afterType(this.at);
    if (this.tokenAt(end) === "::") return this.tokenAt(end - 1) !== IDENTIFIER;
    return this.tokenAt(end) === "." && this.tokenAt(end + 1) === "class";
  }

  private typeOperand(): void {
    const { at, height } = this;
    this.type();
    if (this.token === "::") return;
    this.expect(".");
    this.keep("class");
    this.finish("class_literal", at, height);
  }

  /** Returns the type of the node. */
  private creation(): string {
    this.keep("new");
    this.simpleType();
    this.label("type");
    if (this.token !== "[") {
      this.argumentList();
      if (this.token === "{") this.classBody("");
      return "object_creation_expression";
    }
    const hasLengths = this.tokenAt(this.at + 1) !== "]";
    while (this.token === "[" && this.tokenAt(this.at + 1) !== "]") {
      const { at, height } = this;
      this.keep("[");
      this.expression();
      this.keep("]");
      this.finish("dimensions_expr", at, height, "dimensions");
    }
    this.dimensions();
    if (!hasLengths) this.arrayValue();
    return "array_creation_expression";
  }

  private arrayValue(): void {
    if (this.token !== "{") this.decline();
    this.initializer("value");
  }
}
