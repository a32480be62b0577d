import { ExpressionParser } from "./expression-parser.js";
import { IDENTIFIER } from "./tokens.js";

const STARTS_DECLARATION = new Set(["final", "@", "class", "interface", "enum", "abstract", "static", "strictfp"]);

/** The third layer of the direct parser of Java: statements. It declines patterns in a `switch`. */
export abstract class StatementParser extends ExpressionParser {
  protected abstract modifiers(): void;
  /** Reads a class, an interface, an enum or a record if one is next, and returns the type of its node. */
  protected abstract typeDeclaration(): string | undefined;

  protected block(field = ""): void {
    const { at, height } = this;
    this.expect("{");
    while (!this.accept("}")) this.statement();
    this.finish("block", at, height, field);
  }

  /** An empty statement makes no node. */
  protected statement(field = ""): void {
    if (this.accept(";")) return;
    const { at, height, token } = this;
    this.descend();
    if (token === "{") this.block();
    else if (token === "switch") this.switchExpression();
    else this.finish(this.keywordStatement(token) ?? this.otherStatement(), at, height);
    this.ascend();
    this.label(field);
  }

  /** Like the other rules that return a string, it reads the parts of a node and returns its type. */
  private keywordStatement(token: string): string | undefined {
    switch (token) {
      case "if":
        this.keep(token);
        this.parenthesized("condition");
        this.statement("consequence");
        if (this.token === "else") {
          this.keep("else");
          this.statement("alternative");
        }
        return "if_statement";
      case "return":
        this.keep(token);
        if (this.token !== ";") this.expression();
        return this.ended("return_statement");
      case "throw":
        this.keep(token);
        this.expression();
        return this.ended("throw_statement");
      case "for":
        return this.forStatement();
      case "while":
        this.keep(token);
        this.parenthesized("condition");
        this.statement("body");
        return "while_statement";
      case "do":
        this.keep(token);
        this.statement("body");
        this.keep("while");
        this.parenthesized("condition");
        return this.ended("do_statement");
      case "break":
      case "continue":
        this.keep(token);
        if (this.token === IDENTIFIER) this.identifier();
        return this.ended(token === "break" ? "break_statement" : "continue_statement");
      case "try":
        return this.tryStatement();
      case "synchronized":
        this.keep(token);
        this.parenthesized();
        this.block("body");
        return "synchronized_statement";
      case "assert":
        this.keep(token);
        this.expression();
        if (this.token === ":") {
          this.keep(":");
          this.expression();
        }
        return this.ended("assert_statement");
      default:
        return undefined;
    }
  }

  private ended(type: string): string {
    this.expect(";");
    return type;
  }

  private otherStatement(): string {
    const next = this.tokenAt(this.at + 1);
    if (this.token === IDENTIFIER && next === ":") {
      this.identifier();
      this.keep(":");
      this.statement();
      return "labeled_statement";
    }
    if (this.isAtWord("yield")) {
      // In old code, it is a call.
      if (next === "(") this.decline();
      this.leaf("yield", false, "", 1);
      this.expression();
      return this.ended("yield_statement");
    }
    if (!this.isAtDeclaration()) {
      this.expression();
      return this.ended("expression_statement");
    }
    this.modifiers();
    const declared = this.typeDeclaration();
    if (declared) return declared;
    this.type("type");
    this.declarators();
    return "local_variable_declaration";
  }

  private isAtDeclaration(): boolean {
    const end = this.afterType(this.at);
    return end > this.at ? this.tokenAt(end) === IDENTIFIER : STARTS_DECLARATION.has(this.token);
  }

  protected declarators(): void {
    do {
      const { at, height } = this;
      this.declaredName();
      if (this.token === "=") {
        this.keep("=");
        this.initializer("value");
      }
      this.finish("variable_declarator", at, height, "declarator");
    } while (this.accept(","));
    this.expect(";");
  }

  protected declaredName(): void {
    this.identifier("name");
    this.dimensions();
  }

  private forStatement(): string {
    this.keep("for");
    this.expect("(");
    if (this.isAtDeclaration()) {
      const { at, height } = this;
      this.modifiers();
      this.type("type");
      if (this.tokenAt(this.at + 1) === ":") return this.enhancedForRest();
      this.declarators();
      this.finish("local_variable_declaration", at, height, "init");
    } else this.expressionsUpTo(";", "init");
    if (this.token !== ";") this.expression("condition");
    this.expect(";");
    this.expressionsUpTo(")", "update");
    this.statement("body");
    return "for_statement";
  }

  private enhancedForRest(): string {
    this.declaredName();
    this.keep(":");
    this.expression("value");
    this.expect(")");
    this.statement("body");
    return "enhanced_for_statement";
  }

  private tryStatement(): string {
    this.keep("try");
    const hasResources = this.token === "(";
    if (hasResources) this.resources();
    this.block("body");
    const bodyEnd = this.at;
    while (this.token === "catch") this.catchClause();
    if (this.token === "finally") {
      const { at, height } = this;
      this.keep("finally");
      this.block();
      this.finish("finally_clause", at, height);
    }
    if (hasResources) return "try_with_resources_statement";
    return this.at > bodyEnd ? "try_statement" : this.decline();
  }

  private resources(): void {
    const { at, height } = this;
    this.expect("(");
    do this.resource();
    while (this.accept(";") && this.token !== ")");
    this.expect(")");
    this.finish("resource_specification", at, height, "resources");
  }

  private resource(): void {
    const { at, height } = this;
    if (this.isAtDeclaration()) {
      this.modifiers();
      this.type("type");
      this.declaredName();
      this.keep("=");
      this.expression("value");
    } else this.identifier();
    this.finish("resource", at, height);
  }

  private catchClause(): void {
    const { at, height } = this;
    this.keep("catch");
    this.expect("(");
    this.modifiers();
    const { at: typeAt, height: typeHeight } = this;
    this.typesJoinedBy("|");
    this.finish("catch_type", typeAt, typeHeight);
    this.declaredName();
    this.finish("catch_formal_parameter", at + 2, height + 1);
    this.expect(")");
    this.block("body");
    this.finish("catch_clause", at, height);
  }

  protected switchExpression(): void {
    const { at, height } = this;
    this.keep("switch");
    this.parenthesized("condition");
    const open = this.at;
    this.expect("{");
    let form: string | undefined;
    while (!this.accept("}")) {
      this.switchArm();
      form ??= this.top.type;
      if (form !== this.top.type) this.decline();
    }
    this.finish("switch_block", open, height + 2, "body");
    this.finish("switch_expression", at, height);
  }

  private switchArm(): void {
    const { at, height } = this;
    this.switchLabel();
    if (this.token === "->") {
      this.keep("->");
      this.ruleBody();
      this.finish("switch_rule", at, height);
      return;
    }
    this.keep(":");
    while (!this.isAtArmEnd()) this.statement();
    this.finish("switch_block_statement_group", at, height);
  }

  private isAtArmEnd(): boolean {
    return this.token === "case" || this.token === "default" || this.token === "}";
  }

  private ruleBody(): void {
    const { at, height, token } = this;
    if (token === "{" || token === "throw") this.statement();
    else {
      this.expression();
      this.finish(this.ended("expression_statement"), at, height);
    }
  }

  private switchLabel(): void {
    const { at, height } = this;
    if (this.token === "default") this.keep("default");
    else {
      this.keep("case");
      do {
        this.binary(1);
        // It is a record pattern.
        if (this.top.type === "method_invocation") this.decline();
      } while (this.accept(","));
    }
    this.finish("switch_label", at, height);
  }
}
