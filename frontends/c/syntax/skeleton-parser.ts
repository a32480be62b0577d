import { DirectParser, isAssignment, precedenceOf } from "../../direct-parser.js";
import { NAME, OPERAND } from "./skeleton.js";

const ASSIGNABLE = new Set([
  "identifier",
  "call_expression",
  "field_expression",
  "pointer_expression",
  "subscript_expression",
  "parenthesized_expression",
]);

/** Parses the pieces of a skeleton. The offsets of its nodes count pieces. */
export class SkeletonParser extends DirectParser {
  protected root(): void {
    this.block();
  }

  protected startOf(piece: number): number {
    return piece;
  }

  protected endOf(piece: number): number {
    return piece + 1;
  }

  private block(): void {
    const { at, height } = this;
    this.expect("{");
    while (!this.accept("}")) this.blockItem();
    this.finish("compound_statement", at, height);
  }

  private blockItem(): void {
    if (this.token === "int") this.declaration();
    else this.statement();
  }

  private declaration(): void {
    const { at, height } = this;
    this.take("int", "primitive_type");
    do this.declarator();
    while (this.accept(","));
    this.expect(";");
    this.finish("declaration", at, height);
  }

  private declarator(): void {
    const { at, height } = this;
    this.take(NAME, "identifier");
    if (this.token !== "=") return;
    this.keep("=");
    this.initializer();
    this.finish("init_declarator", at, height);
  }

  private initializer(): void {
    if (this.token === "{") this.initializerList();
    else this.assignment();
  }

  private initializerList(): void {
    const { at, height } = this;
    this.descend();
    this.expect("{");
    while (!this.accept("}")) {
      this.initializer();
      this.expect(",");
    }
    this.ascend();
    this.finish("initializer_list", at, height);
  }

  private statement(): void {
    const { at, height, token } = this;
    this.descend();
    if (token === "{") this.block();
    else this.finish(this.statementParts(token), at, height);
    this.ascend();
  }

  /** Returns the type of the statement. */
  private statementParts(token: string): string {
    switch (token) {
      case "if":
        this.keep(token);
        this.parenthesized();
        this.statement();
        if (this.token === "else") this.elseClause();
        return "if_statement";
      case "while":
        this.keep(token);
        this.parenthesized();
        this.statement();
        return "while_statement";
      case "do":
        this.keep(token);
        this.statement();
        this.keep("while");
        this.parenthesized();
        this.expect(";");
        return "do_statement";
      case "for":
        this.forParts();
        return "for_statement";
      case "switch":
        this.keep(token);
        this.parenthesized();
        this.block();
        return "switch_statement";
      case "case":
      case "default":
        this.keep(token);
        if (token === "case") this.assignment();
        this.keep(":");
        while (this.token !== "case" && this.token !== "default" && this.token !== "}") this.blockItem();
        return "case_statement";
      case "return":
        this.keep(token);
        this.expressionUpTo(";");
        return "return_statement";
      case "break":
      case "continue":
        this.keep(token);
        this.expect(";");
        return token === "break" ? "break_statement" : "continue_statement";
      case "goto":
        this.keep(token);
        this.take(NAME, "statement_identifier");
        this.expect(";");
        return "goto_statement";
    }
    if (token === NAME && this.tokenAt(this.at + 1) === ":") {
      this.take(NAME, "statement_identifier");
      this.keep(":");
      this.blockItem();
      return "labeled_statement";
    }
    this.expressionUpTo(";");
    return "expression_statement";
  }

  private elseClause(): void {
    const { at, height } = this;
    this.keep("else");
    this.statement();
    this.finish("else_clause", at, height);
  }

  /** Only here does lowering need the fields. */
  private forParts(): void {
    this.keep("for");
    this.expect("(");
    if (this.token === "int") {
      this.declaration();
      this.label("initializer");
    } else this.expressionUpTo(";", "initializer");
    this.expressionUpTo(";", "condition");
    this.expressionUpTo(")", "update");
    this.statement();
  }

  /** The expression may be left out. */
  private expressionUpTo(closer: string, field = ""): void {
    if (this.accept(closer)) return;
    this.expression();
    this.label(field);
    this.expect(closer);
  }

  private expression(): void {
    const { at, height } = this;
    this.descend();
    this.assignment();
    if (this.accept(",")) {
      this.expression();
      this.finish("comma_expression", at, height);
    }
    this.ascend();
  }

  private assignment(): void {
    const { at, height } = this;
    this.descend();
    this.binary(1);
    const { token } = this;
    if (token === "?") {
      this.keep(token);
      if (this.token !== ":") this.expression();
      this.keep(":");
      this.assignment();
      this.finish("conditional_expression", at, height);
    } else if (isAssignment(token)) {
      if (!ASSIGNABLE.has(this.top.type)) this.decline();
      this.keep(token);
      this.assignment();
      this.finish("assignment_expression", at, height);
    }
    this.ascend();
  }

  private binary(loosest: number): void {
    const { at, height } = this;
    this.unary();
    for (let precedence = precedenceOf(this.token); precedence >= loosest; precedence = precedenceOf(this.token)) {
      this.keep(this.token);
      this.binary(precedence + 1);
      this.finish("binary_expression", at, height);
    }
  }

  private unary(): void {
    const { at, height, token } = this;
    const type = token === OPERAND ? undefined : prefixedType(token);
    if (type === undefined) {
      this.postfix();
      return;
    }
    this.descend();
    this.keep(token);
    this.unary();
    this.ascend();
    this.finish(type, at, height);
  }

  private postfix(): void {
    const { at, height } = this;
    this.primary();
    for (;;) {
      const { token } = this;
      if (token === "(") {
        this.argumentList();
        this.finish("call_expression", at, height);
      } else if (token === "->") {
        this.keep(token);
        this.take(NAME, "field_identifier");
        this.finish("field_expression", at, height);
      } else if (token === "[") {
        this.keep(token);
        this.assignment();
        this.keep("]");
        this.finish("subscript_expression", at, height);
      } else if (token === "++" || token === "--") {
        this.keep(token);
        this.finish("update_expression", at, height);
      } else return;
    }
  }

  private primary(): void {
    const { token } = this;
    if (token === OPERAND) this.take(token, "number_literal");
    else if (token === NAME) this.take(token, "identifier");
    else if (token === "true") this.take(token, token);
    else if (this.tokenAt(this.at + 1) === "int") this.compoundLiteral();
    else this.parenthesized();
  }

  private compoundLiteral(): void {
    const { at, height } = this;
    this.expect("(");
    this.take("int", "primitive_type");
    this.finish("type_descriptor", at + 1, height);
    this.expect(")");
    this.initializerList();
    this.finish("compound_literal_expression", at, height);
  }

  private parenthesized(): void {
    const { at, height } = this;
    this.expect("(");
    if (this.token === "{") this.block();
    else this.expression();
    this.expect(")");
    this.finish("parenthesized_expression", at, height);
  }

  private argumentList(): void {
    const { at, height } = this;
    this.expect("(");
    if (this.token !== ")") {
      do this.assignment();
      while (this.accept(","));
    }
    this.expect(")");
    this.finish("argument_list", at, height);
  }
}

function prefixedType(operator: string): string | undefined {
  if (operator === "*" || operator === "&") return "pointer_expression";
  if (operator === "++" || operator === "--") return "update_expression";
  return operator === "~" || operator === "!" || operator === "-" || operator === "+" ? "unary_expression" : undefined;
}
