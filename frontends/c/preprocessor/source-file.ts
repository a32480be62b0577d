import {
  blankEnd,
  continuedWordEnd,
  directiveEnd,
  HASH,
  joined,
  startsDirective,
  stepOver,
  wordEnd,
} from "../characters.js";
import type { ConditionMemo } from "./conditions.js";
import type { Lookup } from "./header-search.js";
import { lex, type Token } from "./lexer.js";
import { Macro } from "./macro.js";
import type { Name, NameTable } from "./names.js";

type PartKind = "text" | "define" | "undef" | "include" | "pragma" | "if" | "elif" | "else" | "endif";
/** What a conditional directive tests: an expression, or whether a name is defined. */
type Test = "expression" | "defined" | "undefined";

const DIRECTIVES = new Map<string, [PartKind, Test?]>([
  ["define", ["define"]],
  ["undef", ["undef"]],
  ["include", ["include"]],
  ["include_next", ["include"]],
  ["import", ["include"]],
  ["pragma", ["pragma"]],
  ["if", ["if", "expression"]],
  ["ifdef", ["if", "defined"]],
  ["ifndef", ["if", "undefined"]],
  ["elif", ["elif", "expression"]],
  ["elifdef", ["elif", "defined"]],
  ["elifndef", ["elif", "undefined"]],
  ["else", ["else"]],
  ["endif", ["endif"]],
]);

/** A directive, or the text between two. */
export class Part {
  test: Test | undefined = undefined;
  /** The name that it defines, undefines or tests. */
  name: Name | undefined = undefined;
  macro: Macro | undefined = undefined;
  /** For `#if`, `#elif` and `#else`: the index of the directive that ends the branch. */
  branchEnd = 0;
  /** The `#if`, `#elif` or `#else` whose branch it lies in. */
  parent: Part | undefined = undefined;
  /** For `#elif` and `#else`: the directive of the branch before. */
  previousBranch: Part | undefined = undefined;
  /** An include guard or a default value: it tests the absence of the name that it goes on to define. */
  isGuard = false;
  condition: ConditionMemo | undefined = undefined;
  /** For `#include`: what it asked for last. */
  lookup: Lookup | undefined = undefined;
  /** For text: the last pass in which it was active, and its first index among that pass's active parts. */
  pass = 0;
  activeIndex = 0;

  constructor(
    readonly source: SourceFile,
    readonly index: number,
    readonly kind: PartKind,
    readonly start: number,
    /** Where a directive's operands start. */
    readonly operands: number,
    readonly end: number,
  ) {}

  get operandText(): string {
    return this.source.text.slice(this.operands, this.end);
  }

  tokens(clock: number, out?: Token[]): Token[] {
    return lex(this.source.text, this.operands, this.end, this.source.names, clock, out);
  }
}

const STOP = /[/"'#]/g;
const NOT_DEFINED = /^!\s*defined[\s(]+(\w+)[\s)]*(?:$|\/[*/])/;

/** A file cut into directives and text. It is cut once, whoever includes it. */
export class SourceFile {
  readonly parts: Part[] = [];
  readonly faults: { offset: number; message: string }[] = [];
  /** The macro whose definition makes the whole file inactive. */
  readonly guard: Name | undefined;
  /** Whether its declarations are among the `mentions` of their names. */
  outlined = false;
  /** The last pass that ran it. */
  pass = 0;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly names: NameTable,
  ) {
    this.cut();
    this.link();
    const [first] = this.parts;
    const spansFile =
      first?.isGuard && this.parts[first.branchEnd]?.kind === "endif" && first.branchEnd === this.parts.length - 1;
    this.guard = spansFile ? this.parts[1].name : undefined;
  }

  /** Takes its macros off their names, which would keep all of its text alive. */
  unbind(): void {
    for (const { name, macro } of this.parts) {
      if (!name || !macro) continue;
      name.macro = undefined;
      name.earlier = undefined;
    }
  }

  private cut(): void {
    const { text } = this;
    let textStart = 0;
    STOP.lastIndex = 0;
    while (STOP.test(text)) {
      const at = STOP.lastIndex - 1;
      const code = text.charCodeAt(at);
      if (code === HASH && startsDirective(text, at)) {
        this.addText(textStart, at);
        textStart = directiveEnd(text, at);
        this.addDirective(at, textStart);
        STOP.lastIndex = textStart;
      } else STOP.lastIndex = stepOver(text, at, code);
      if (STOP.lastIndex === text.length && text.startsWith("/*", at) && !text.endsWith("*/")) {
        this.faults.push({ offset: at, message: "a comment is not closed" });
      }
    }
    this.addText(textStart, text.length);
  }

  private addText(from: number, end: number): void {
    const start = blankEnd(this.text, from, end);
    if (start < end) this.parts.push(new Part(this, this.parts.length, "text", start, start, end));
  }

  private addDirective(start: number, end: number): void {
    const { text } = this;
    const keywordStart = blankEnd(text, start + 1, end);
    const keywordEnd = wordEnd(text, keywordStart);
    const directive = DIRECTIVES.get(text.slice(keywordStart, keywordEnd));
    if (!directive) return;
    const [kind, test] = directive;
    const operands = blankEnd(text, keywordEnd, end);
    const part = new Part(this, this.parts.length, kind, start, operands, end);
    part.test = test;
    if (kind === "define" || kind === "undef" || (test && test !== "expression")) {
      const lineEnd = wordEnd(text, operands);
      const nameEnd = continuedWordEnd(text, lineEnd);
      if (nameEnd > lineEnd) part.name = this.names.get(joined(text, operands, nameEnd));
      else if (nameEnd > operands) part.name = this.names.at(text, operands, nameEnd);
      if (kind === "define" && part.name) part.macro = new Macro(this, nameEnd, end);
    }
    this.parts.push(part);
  }

  private link(): void {
    const { parts } = this;
    const conditionalMacros = new Map<Name, Macro>();
    let open: Part | undefined;
    for (const part of parts) {
      const { kind, name, macro } = part;
      if (kind === "elif" || kind === "else" || kind === "endif") {
        if (!open) {
          this.faults.push({ offset: part.start, message: `#${kind} has no matching #if` });
          continue;
        }
        open.branchEnd = part.index;
        part.previousBranch = open;
        open = open.parent;
      }
      part.parent = open;
      if (kind === "if" || kind === "elif" || kind === "else") open = part;
      else if (open && name && macro) {
        if (open.index === part.index - 1) open.isGuard = testsAbsenceOf(open, name);
        if (open.isGuard && !open.parent) continue;
        const other = conditionalMacros.get(name);
        if (other) other.hasAlternative = macro.hasAlternative = true;
        else if (open.previousBranch && macro.takesArguments) {
          macro.follows = { start: open.previousBranch.start, end: open.start, name: name.text };
        }
        conditionalMacros.set(name, macro);
      }
    }
    for (; open; open = open.parent) {
      open.branchEnd = parts.length;
      this.faults.push({ offset: open.start, message: `#${open.kind} has no matching #endif` });
    }
  }
}

function testsAbsenceOf(conditional: Part, name: Name): boolean {
  if (conditional.test === "expression") return NOT_DEFINED.exec(conditional.operandText)?.[1] === name.text;
  return conditional.test === "undefined" && conditional.name === name;
}
