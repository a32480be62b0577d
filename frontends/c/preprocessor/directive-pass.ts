import type { CompileFlags } from "../../../src/project/project.js";
import { LIMITS } from "../limits.js";
import { type ConditionContext, evaluateDirective } from "./conditions.js";
import { Expander } from "./expander.js";
import type { HeaderSearch } from "./header-search.js";
import type { Macro } from "./macro.js";
import { MacroTable, NOW, type Standing } from "./macro-table.js";
import type { Name } from "./names.js";
import { isPrelude } from "./prelude.js";
import type { Part, SourceFile } from "./source-file.js";
import { spelled } from "./substitution.js";

/** What a further configuration takes some names to be, whatever the directives say. */
export type Assumptions = ReadonlyMap<Name, Macro | undefined>;

/** Text of the main file, or one of its `#include`s, with the range of the active parts that it stands for. */
export interface OwnPart {
  part: Part;
  from: number;
  to: number;
}

const MACRO_STACK_PRAGMA = /^(push|pop)_macro\s*\(\s*"(\w+)"/;

/**
 * Runs the directives of a file and its headers in one configuration, and expands nothing else. The result is the
 * history of the macros and the list of the text that is active. The clock counts the parts that have been run.
 */
export class DirectivePass implements ConditionContext {
  readonly table = new MacroTable();
  readonly active: Part[] = [];
  /** The clock at each active part. */
  readonly activeClocks: number[] = [];
  readonly own: OwnPart[] = [];
  /** The headers that were run, each once. */
  readonly headers: SourceFile[] = [];
  readonly directIncludes = new Set<string>();
  /** Why includes were refused, by the offset of the main file's directive. */
  readonly refusals = new Map<number, string>();
  /** The clock at each of the main file's parts that the pass came to or jumped over. */
  readonly clockAt: number[] = [];
  private readonly stack: SourceFile[] = [];
  private readonly once = new Set<string>();
  /** The clocks of the `push_macro` pragmas that are not yet popped. */
  private readonly pushed = new Map<Name, number[]>();
  private clock = 0;
  private ownOffset = 0;
  /** Set when a condition consults a name that a build might define otherwise. */
  private guessing = false;

  constructor(
    readonly main: SourceFile,
    private readonly search: HeaderSearch,
    flags: CompileFlags,
    assumptions: Assumptions = new Map(),
  ) {
    for (const [name, macro] of assumptions) this.table.bind(name, macro, "assumed", 0);
    this.run(search.store.prelude.core, "default");
    this.run(search.store.flagSource(flags), "certain");
    this.run(main, "certain");
  }

  macroOf(name: Name): Macro | undefined {
    const binding = this.table.bindingAt(name, NOW);
    if (!binding || binding.standing === "guessed") this.guessing = true;
    return binding?.macro;
  }

  hasInclude(header: string, directive: Part): boolean {
    const found = this.search.find(header, directive.source);
    return (found !== undefined && !isPrelude(found)) || this.search.store.prelude.isSystemHeader(header.slice(1, -1));
  }

  private run(source: SourceFile, base: Standing): void {
    const { parts } = source;
    const { active, table } = this;
    const isOwn = source === this.main;
    if (!isOwn && source.pass !== table.pass) this.headers.push(source);
    source.pass = table.pass;
    this.stack.push(source);
    /** The standing around each open conditional. */
    const outer: Standing[] = [];
    let standing = base;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      this.clock++;
      if (isOwn) this.noteClock(part);
      switch (part.kind) {
        case "text":
          if (part.pass !== table.pass) part.activeIndex = active.length;
          part.pass = table.pass;
          if (isOwn) this.own.push({ part, from: active.length, to: active.length + 1 });
          active.push(part);
          this.activeClocks.push(this.clock);
          break;
        case "define":
        case "undef":
          if (part.name) table.bind(part.name, part.macro, standing, this.clock);
          break;
        case "include":
          this.include(part, isOwn, standing);
          break;
        case "pragma":
          standing = this.pragma(part) ?? standing;
          break;
        case "if":
          outer.push(standing);
          this.guessing = false;
          index = this.chooseBranch(part);
          if (parts[index]?.kind === "endif") outer.pop();
          else if (this.guessing && standing === "certain" && !(part.isGuard && index === part.index))
            standing = "guessed";
          break;
        case "elif":
        case "else":
          if (part.previousBranch) index = part.branchEnd - 1;
          break;
        case "endif":
          standing = outer.pop() ?? standing;
      }
    }
    if (isOwn) while (this.clockAt.length < parts.length) this.clockAt.push(this.clock);
    this.stack.pop();
  }

  private noteClock(part: Part): void {
    while (this.clockAt.length <= part.index) this.clockAt.push(this.clock - 1);
    this.ownOffset = part.start;
  }

  /** The index of the directive whose branch is taken, or of the `#endif`. */
  private chooseBranch(conditional: Part): number {
    const { parts } = conditional.source;
    let { index } = conditional;
    while (index < parts.length && parts[index].test && !holds(parts[index], this)) index = parts[index].branchEnd;
    return index;
  }

  private include(directive: Part, isOwn: boolean, standing: Standing): void {
    const header = this.search.included(directive, this.expandOperand);
    if (!header) return;
    if (isOwn && !isPrelude(header)) this.directIncludes.add(header.path);
    if (this.isGuardedOut(header) || (this.once.size > 0 && this.once.has(header.path))) return;
    const refusal = this.refusalOf(header);
    if (refusal) {
      if (!this.refusals.has(this.ownOffset)) this.refusals.set(this.ownOffset, refusal);
      return;
    }
    const from = this.active.length;
    // What a header says is as sure as its own conditions, whichever way led to it.
    this.run(header, isPrelude(header) ? "default" : standing === "guessed" && !header.guard ? standing : "certain");
    if (isOwn) this.own.push({ part: directive, from, to: this.active.length });
  }

  private isGuardedOut(header: SourceFile): boolean {
    return header.guard !== undefined && this.macroOf(header.guard) !== undefined;
  }

  private refusalOf(header: SourceFile): string | undefined {
    const { stack } = this;
    if (this.clock > LIMITS.directives) return `the headers hold more than ${LIMITS.directives} directives`;
    if (stack.length > LIMITS.includeDepth) return `includes are nested more than ${LIMITS.includeDepth} deep`;
    // A header may include itself to run its other branches, but not without end.
    if (header.pass === this.table.pass && this.timesOpen(header) > 2) {
      return `'${header.path}' includes itself without end`;
    }
    return undefined;
  }

  private timesOpen(header: SourceFile): number {
    return this.stack.filter((open) => open === header).length;
  }

  private readonly expandOperand = (directive: Part): string => {
    const context = { macroFor: (name: Name) => this.macroOf(name), lineAt: () => 0 };
    return spelled(new Expander(directive.source.names, context).expand(directive.tokens(0)));
  };

  /** Returns the standing of the definitions that follow, if it changes. */
  private pragma(directive: Part): Standing | undefined {
    const { source, operandText } = directive;
    if (isPrelude(source)) {
      return operandText === "varan final" ? "final" : operandText === "varan default" ? "default" : undefined;
    }
    if (/^once\b/.test(operandText)) this.once.add(source.path);
    const match = MACRO_STACK_PRAGMA.exec(operandText);
    if (match) {
      const name = source.names.get(match[2]);
      const saved = this.pushed.get(name) ?? [];
      this.pushed.set(name, saved);
      if (match[1] === "push") saved.push(this.clock);
      else if (saved.length > 0) {
        const binding = this.table.bindingAt(name, saved.pop() ?? 0);
        this.table.bind(name, binding?.macro, binding?.standing ?? "guessed", this.clock);
      }
    }
    return undefined;
  }
}

/** Whether the test of an `#if` or `#elif`, in any of their forms, succeeds. */
export function holds(directive: Part, context: ConditionContext): boolean {
  if (directive.test === "expression") return evaluateDirective(directive, context).holds;
  const defined = directive.name !== undefined && context.macroOf(directive.name) !== undefined;
  return defined === (directive.test === "defined");
}
