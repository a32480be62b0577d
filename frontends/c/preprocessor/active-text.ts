import type { LineMap } from "../../line-map.js";
import { TokenList } from "../declarations/token-list.js";
import { isUpperCase } from "../declarations/word-shapes.js";
import type { DirectivePass } from "./directive-pass.js";
import { Expander, type MacroUse } from "./expander.js";
import { lex, Token } from "./lexer.js";
import type { Macro } from "./macro.js";
import type { Mention, Name, NameTable } from "./names.js";
import { isPrelude } from "./prelude.js";
import type { Part } from "./source-file.js";
import { closingParenthesis } from "./substitution.js";

/** Offsets in the main file, the end excluded. */
export type Range = readonly [start: number, end: number];

const BEFORE_STATEMENT = new Set([";", "{", "}", ")", ":", "else"]);

/** Expands, on demand, text that a pass found active. */
export class ActiveText {
  private readonly names: NameTable;
  private readonly expander: Expander;

  constructor(
    readonly pass: DirectivePass,
    lines: LineMap,
    private readonly ownFunctions: ReadonlySet<Name>,
  ) {
    this.names = pass.main.names;
    this.expander = new Expander(this.names, {
      macroFor: (name, clock) => this.macroFor(name, clock),
      lineAt: (offset) => lines.lineOf(offset),
    });
  }

  /** The main file's own text, without the ascending ranges in `omitted`. */
  ownTokens(omitted: readonly Range[]): TokenList {
    const tokens: Token[] = [];
    let gap = 0;
    let counted = 0;
    let depth = 0;
    for (const { part, from, to } of this.pass.own) {
      if (part.kind === "text") {
        const clock = this.pass.activeClocks[from];
        let { start } = part;
        for (; gap < omitted.length && omitted[gap][0] < part.end; gap++) {
          if (omitted[gap][0] < start) continue;
          lex(part.source.text, start, omitted[gap][0], this.names, clock, tokens);
          start = omitted[gap][1];
        }
        lex(part.source.text, start, part.end, this.names, clock, tokens);
        continue;
      }
      for (; counted < tokens.length; counted++) depth += braceStep(tokens[counted]);
      // A file that is included between braces is part of this file's function or table.
      if (depth > 0) this.appendIncluded(part, from, to, tokens);
    }
    this.markSilencedStatements(tokens);
    return this.expand(tokens);
  }

  /** The declaration around a mention in an active part of a header, with an empty body if it is a function's. */
  declarationTokens({ part, offset, declaration }: Mention): TokenList {
    const { active, activeClocks, table } = this.pass;
    const { parts } = part.source;
    let at = part.activeIndex;
    for (let index = part.index - 1; index >= 0 && parts[index].end > declaration; index--) {
      if (parts[index].pass === table.pass) at = Math.min(at, parts[index].activeIndex);
    }
    const tokens: Token[] = [];
    let depth = 0;
    let ended = false;
    const endsAt = (token: Token): boolean => {
      const opensBody = token.text === "{" && tokens.at(-2)?.text === ")";
      ended = depth <= 0 && token.start > offset && (opensBody || token.text === ";");
      if (ended && opensBody) tokens.push(token.replacedBy("punctuation", "}"));
      depth += braceStep(token);
      return ended;
    };
    for (; !ended && at < active.length && active[at].source !== this.pass.main; at++) {
      const { source, start, end } = active[at];
      if (source !== part.source) active[at].tokens(activeClocks[at], tokens);
      else lex(source.text, Math.max(start, declaration), end, this.names, activeClocks[at], tokens, endsAt);
    }
    return this.expand(tokens);
  }

  /** A statement such as `DEBUG(x);` still uses `x`, though this configuration defines the macro as nothing. */
  private markSilencedStatements(tokens: Token[]): void {
    let depth = 0;
    for (let at = 1; at < tokens.length - 1; at++) {
      const token = tokens[at];
      depth += braceStep(tokens[at - 1]);
      if (depth <= 0 || !token.name || tokens[at + 1].text !== "(") continue;
      const binding = this.pass.table.bindingAt(token.name, token.clock);
      if (binding?.standing !== "guessed" || !binding.macro?.isSilenced) continue;
      const isStatement =
        BEFORE_STATEMENT.has(tokens[at - 1].text) && tokens[closingParenthesis(tokens, at + 1) + 1]?.text === ";";
      if (isStatement && !this.names.isModelled(token.name)) tokens[at] = token.replacedBy("stub", token.text);
    }
  }

  private appendIncluded(directive: Part, from: number, to: number, tokens: Token[]): void {
    for (let at = from; at < to; at++) {
      const part = this.pass.active[at];
      const clock = this.pass.activeClocks[at];
      if (isPrelude(part.source)) continue;
      const site = new Token("word", "", undefined, directive.start, directive.end, false, clock, undefined);
      for (const token of part.tokens(clock)) tokens.push(token.movedTo(site));
    }
  }

  private expand(tokens: Token[]): TokenList {
    const uses: MacroUse[] = [];
    return new TokenList(this.expander.expand(tokens, uses), uses);
  }

  private macroFor(name: Name, clock: number): Macro | "stub" | "stub if called" | undefined {
    const binding = this.pass.table.bindingAt(name, clock);
    if (!binding?.macro) return undefined;
    const { macro, standing } = binding;
    // Where a header has a stand-in for a function of this file, the file is built only without it.
    if (this.ownFunctions.has(name) && (standing !== "certain" || macro.body.parameterCount >= 0)) return undefined;
    if (standing === "final" || standing === "default") return macro;
    // A name in lower case that is tested with `#ifdef` is a member or a function, and no number.
    if (this.names.isModelled(name) || (standing === "assumed" && !isUpperCase(name.text))) return undefined;
    if (standing !== "guessed" || !macro.isStub) return macro;
    if (macro.replacesFunction) return undefined;
    return macro.takesArguments ? "stub if called" : "stub";
  }
}

function braceStep({ text }: Token): number {
  return text === "{" ? 1 : text === "}" ? -1 : 0;
}
