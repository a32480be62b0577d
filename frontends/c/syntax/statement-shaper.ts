import type { LineMap } from "../../line-map.js";
import { DeclarationReader } from "../declarations/declaration-reader.js";
import type { FunctionDefinition } from "../declarations/file-reader.js";
import { Scope } from "../declarations/scope.js";
import type { TokenList } from "../declarations/token-list.js";
import type { CType } from "../declarations/types.js";
import { afterAttributes, isUpperCase, startsDeclaration } from "../declarations/word-shapes.js";
import type { Name } from "../preprocessor/names.js";
import { ExpressionShaper } from "./expression-shaper.js";
import { NAME, OPERAND, type Skeleton } from "./skeleton.js";

const LOOP_NAME = /for_?each|for_?all|iterate|_loop/i;

/**
 * Writes the skeleton of a function's body. The grammar knows neither typedefs nor macros, so it is shown no types,
 * and unknown macros are repaired by shape:
 *
 * | source | skeleton |
 * | --- | --- |
 * | `T *p = e, q;` | `int a = e, a;` |
 * | `FOR_EACH(x) {` | `while (FOR_EACH(x)) {` |
 * | `MACRO(x)` with no semicolon | `MACRO(x);` |
 * | `goto *e;` | `return e;` |
 * | `case a ... b:` | `case a \|\| b:` |
 * | `asm("" : "=r"(x) : "r"(y));` | `asm((x), (y));` |
 */
export class StatementShaper extends ExpressionShaper {
  constructor(
    list: TokenList,
    scope: Scope,
    out: Skeleton,
    private readonly lines: LineMap,
  ) {
    super(list, new Scope(scope), out);
  }

  body({ parameters, body }: FunctionDefinition): void {
    for (const { name, type } of parameters) this.declare(name, type, false);
    this.block(body);
  }

  protected block(open: number): number {
    const { out, scope } = this;
    const close = this.enter(open);
    this.scope = new Scope(scope);
    out.add("{", open);
    for (let at = open + 1; at < close; ) at = this.step(at, close);
    out.add("}", close);
    this.scope = scope;
    return this.leave(close);
  }

  /** Shapes a simple statement, or the head of a compound one. Which head owns what is left to the grammar. */
  private step(from: number, end: number): number {
    const { list, out } = this;
    const at = afterAttributes(list, from);
    if (at >= end) return end;
    const keyword = list.keyword(at);
    if (keyword === "statement") return this.keywordStatement(at, end);
    if (keyword === "asm") return this.assembly(at);
    if (keyword === "static_assert") return list.afterParentheses(at + 1);
    if (list.text(at) === "{") return this.block(at);
    const name = list.identifier(at);
    if (name && list.text(at + 1) === ":") {
      out.add(NAME, at);
      return this.labelEnd(at + 1);
    }
    if (name && this.isLoneMacro(name, at)) return at + 1;
    if (startsDeclaration(list, at, this.scope)) return this.declaration(from, end);
    const callEnd = list.afterParentheses(at + 1);
    if (callEnd > at + 1 && (name || list.kind(at) === "stub") && this.startsStatement(callEnd, at)) {
      return this.macroStatement(at, callEnd);
    }
    return this.expressionStatement(at, end);
  }

  private expressionStatement(from: number, end: number): number {
    const semicolon = this.list.find(";", from, end);
    this.expression(from, semicolon);
    if (semicolon === end) throw this.list.fault(end, "a ';' is missing");
    this.out.add(";", semicolon);
    return semicolon + 1;
  }

  private keywordStatement(at: number, end: number): number {
    const { list, out } = this;
    const text = list.text(at);
    if (text === "__label__") return this.localLabels(at, end);
    const isComputed = text === "goto" && list.text(at + 1) === "*";
    out.add(isComputed ? "return" : text, at);
    switch (text) {
      case "if":
      case "while":
      case "switch":
        return this.condition(at + 1);
      case "for":
        return this.forHead(at + 1);
      case "case":
        return this.caseLabel(at + 1, end);
      case "default":
        return this.labelEnd(at + 1);
      case "return":
        return this.expressionStatement(at + 1, end);
      case "goto":
        if (isComputed) return this.expressionStatement(at + 2, end);
        out.add(NAME, at + 1);
        return at + 2;
      default:
        return at + 1;
    }
  }

  /** A macro may supply the parentheses, as in `if IS_SET(x) {`. */
  private condition(open: number): number {
    const { list, out } = this;
    const bare = list.text(open) !== "(";
    const end = bare ? list.afterParentheses(open + 1) : list.close(open) + 1;
    out.add("(", open);
    this.expression(bare ? open : open + 1, bare ? end : end - 1);
    out.add(")", end - 1);
    return end;
  }

  private forHead(open: number): number {
    const { list, out } = this;
    if (list.text(open) !== "(") throw list.fault(open);
    const close = list.close(open);
    out.add("(", open);
    const declares = startsDeclaration(list, afterAttributes(list, open + 1), this.scope);
    const test = declares ? this.declaration(open + 1, close) : this.expressionStatement(open + 1, close);
    this.expression(this.expressionStatement(test, close), close);
    out.add(")", close);
    return close + 1;
  }

  private caseLabel(from: number, end: number): number {
    const { list } = this;
    let colon = from;
    for (let open = 0; colon < end && (list.text(colon) !== ":" || open-- > 0); colon = list.after(colon)) {
      if (list.text(colon) === "?") open++;
    }
    const dots = list.find("...", from, colon);
    this.expression(from, dots);
    if (dots < colon) {
      this.out.add("||", dots);
      this.expression(dots + 1, colon);
    }
    return this.labelEnd(colon);
  }

  private labelEnd(colon: number): number {
    const { list, out } = this;
    if (list.text(colon) !== ":") throw list.fault(colon);
    out.add(":", colon);
    if (list.text(afterAttributes(list, colon + 1)) === "}") out.add(";", colon);
    return colon + 1;
  }

  private localLabels(at: number, end: number): number {
    const semicolon = this.list.find(";", at, end);
    this.out.add("int", at);
    this.out.add(NAME, at);
    this.out.add(";", semicolon);
    return semicolon + 1;
  }

  /** Only the initialisers are shown. Lowering reads the rest from the tokens. */
  private declaration(from: number, end: number): number {
    const { list, out } = this;
    const reader = new DeclarationReader(list, this.scope, from);
    const specifiers = reader.specifiers(false);
    out.add("int", from);
    for (;;) {
      const { name, type, at } = reader.declarator(specifiers);
      this.declare(name, type, specifiers.storage === "typedef");
      out.add(NAME, at, reader.at - 1);
      if (reader.text === "{") throw list.fault(at, "nested functions are not supported");
      if (reader.text === "=") {
        const value = reader.at + 1;
        out.add("=", reader.at);
        reader.at = list.itemEnd(value, end);
        this.expression(value, reader.at);
      }
      if (reader.text !== "," && reader.text !== ";") throw list.fault(reader.at);
      out.add(reader.text, reader.at);
      if (!reader.accept(",")) return reader.at + 1;
    }
  }

  private declare(name: Name | undefined, type: CType, isTypedef: boolean): void {
    if (!name) return;
    if (isTypedef) this.scope.declare(name, { kind: "typedef", type });
    else this.scope.declare(name, { kind: "variable", type, constant: undefined, volatile: false, key: undefined });
  }

  private assembly(at: number): number {
    const { list, out } = this;
    let open = at + 1;
    while (list.kind(open) === "word") open++;
    const close = list.close(open);
    out.add(OPERAND, at);
    out.add("(", open);
    let operands = 0;
    for (let index = list.find(":", open + 1, close); index < close; index = list.after(index)) {
      if (list.text(index) !== "(" || list.kind(index - 1) !== "string") continue;
      if (operands++ > 0) out.add(",", index);
      this.condition(index);
    }
    out.add(")", close);
    return close + 1;
  }

  /** An unknown word that is a whole statement with no semicolon, such as `BEGIN_CRITICAL`. */
  private isLoneMacro(name: Name, at: number): boolean {
    const { list, scope } = this;
    const next = list.text(at + 1);
    if (next === "{" || next === "}" || list.keyword(at + 1) === "statement") return !scope.lookup(name);
    if (list.kind(at + 1) !== "word" || scope.lookup(name)) return false;
    const follower = list.identifier(at + 1);
    if (!follower || !this.startsLine(at + 1)) return false;
    return isUpperCase(name.text) || !"=;,[".includes(list.text(at + 2));
  }

  /** Whether a new statement starts at `at`, straight after the call at `call`. */
  private startsStatement(at: number, call: number): boolean {
    const { list } = this;
    const text = list.text(at);
    if (list.kind(at) === "word" || list.kind(at) === "stub" || text === "{" || text === "}") return true;
    if (text === "++" || text === "--") return list.kind(at + 1) === "word";
    return (
      (text === "*" || text === "(") &&
      this.startsLine(at) &&
      (LOOP_NAME.test(list.text(call)) || isUpperCase(list.text(call)))
    );
  }

  private macroStatement(at: number, end: number): number {
    const { list, out, lines } = this;
    const next = list.text(end);
    const indented = this.startsLine(end) && lines.columnOf(list.offset(end)) > lines.columnOf(list.offset(at));
    const isLoop = next === "{" || (next !== "}" && next !== "else" && (indented || LOOP_NAME.test(list.text(at))));
    if (isLoop) {
      out.add("while", at);
      this.condition(at);
    } else {
      this.expression(at, end);
      out.add(";", end - 1);
    }
    return end;
  }

  private startsLine(at: number): boolean {
    const { list, lines } = this;
    return lines.lineOf(list.offset(at)) > lines.lineOf(list.tokens[at - 1].end);
  }
}
