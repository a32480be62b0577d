import { LIMITS, nestingFault, SourceFault } from "../limits.js";
import { Token } from "./lexer.js";
import type { Macro, MacroBody } from "./macro.js";
import type { Name, NameTable } from "./names.js";
import { substitute } from "./substitution.js";

/** What words mean where an expansion takes place. */
export interface ExpansionContext {
  /** The macro to expand the word by, or else whether to leave it as a stub token: always, or where it is called. */
  macroFor(name: Name, clock: number): Macro | "stub" | "stub if called" | undefined;
  lineAt(offset: number): number;
  /** Lets `#if` read its own operators, taking their operands unexpanded from `next`. */
  operator?(token: Token, next: () => Token | undefined): Token | undefined;
}

/** A macro that the user's text names, and the index in the output at which its expansion begins. */
export interface MacroUse {
  token: Token;
  at: number;
}

interface Frame {
  tokens: Token[];
  at: number;
  macro: Macro | undefined;
}

const NO_ARGUMENTS: Token[][] = [];

/** Expands macros by the rules of the C standard, with the GNU extensions. */
export class Expander {
  private readonly frames: Frame[] = [];
  /** Frames below this belong to the text around the argument that is being expanded. */
  private floor = 0;
  private depth = 0;
  private counter = 0;
  private made = 0;
  /** The value of `made` at which the current macro use is given up. */
  private allowance = 0;
  private readonly lineName: Name;
  private readonly counterName: Name;

  constructor(
    private readonly names: NameTable,
    private readonly context: ExpansionContext,
  ) {
    this.lineName = names.get("__LINE__");
    this.counterName = names.get("__COUNTER__");
  }

  /** A use that exceeds a limit becomes one fault token. */
  expand(tokens: Token[], uses?: MacroUse[]): Token[] {
    const out: Token[] = [];
    const input: Frame = { tokens, at: 0, macro: undefined };
    this.frames.push(input);
    while (input.at < tokens.length) {
      const token = tokens[input.at++];
      const at = out.length;
      this.allowance = Math.min(this.made + LIMITS.tokensPerMacroUse, LIMITS.tokensPerFile);
      try {
        if (!this.step(token, out)) continue;
        uses?.push({ token, at });
        while (this.dropSpentFrames() !== input) this.step(this.take(), out);
      } catch (error) {
        if (!(error instanceof SourceFault)) throw error;
        while (this.frames.length > 1) this.dropFrame();
        this.floor = this.depth = 0;
        out.length = at;
        out.push(token.replacedBy("fault", `the expansion of '${token.text}' is ${error.message}`));
      }
    }
    this.frames.pop();
    return out;
  }

  /** Puts out the token, or else queues its expansion and returns true. */
  private step(token: Token, out: Token[]): boolean {
    const { name } = token;
    if (!name || token.painted) {
      out.push(token);
      return false;
    }
    const macro = this.context.macroFor(name, token.clock);
    if (!macro) out.push(this.builtIn(token));
    else if (typeof macro === "string") {
      out.push(macro === "stub" || this.peek()?.text === "(" ? token.replacedBy("stub", token.text) : token);
    } else if (macro.active) out.push(painted(token));
    else if (this.invoke(token, macro)) return true;
    else out.push(token);
    return false;
  }

  private builtIn(token: Token): Token {
    if (token.name === this.lineName) return token.replacedBy("number", String(this.context.lineAt(token.start)));
    if (token.name === this.counterName) return token.replacedBy("number", String(this.counter++));
    return this.context.operator ? this.operated(token) : token;
  }

  /** Apart, because a function that may make a closure allocates on every call. */
  private operated(token: Token): Token {
    return this.context.operator?.(token, () => this.peek() && this.take()) ?? token;
  }

  private invoke(token: Token, macro: Macro): boolean {
    const { body } = macro;
    let last = token;
    let actual = NO_ARGUMENTS;
    if (body.parameterCount >= 0) {
      if (this.peek()?.text !== "(") return false;
      const consumed: Token[] = [];
      const collected = this.collectArguments(body, consumed);
      this.spend(consumed.length, token);
      if (!collected) {
        // A use that does not fit the definition stays as it is written.
        this.frames.push({ tokens: [painted(token), ...consumed], at: 0, macro: undefined });
        return true;
      }
      actual = collected;
      last = consumed[consumed.length - 1];
    }
    const start = Math.min(token.start, last.start);
    const end = Math.max(token.end, last.end);
    const site = new Token(
      "word",
      "",
      undefined,
      start,
      end,
      false,
      token.clock,
      token.macro ?? last.macro ?? token.text,
    );
    const isCopied = body.plain && body.parameterCount <= 0;
    const tokens = isCopied ? movedTo(site, body.tokens) : this.substituted(body, site, actual);
    let cost = tokens.length + 1;
    // Pasting and quoting can double the length of one token at every step.
    if (!body.plain) for (const { text } of tokens) cost += text.length >> 4;
    this.spend(cost, token);
    if (tokens.length > 0) tokens[0] = tokens[0].withSpacing(token.spaced);
    macro.active = true;
    this.frames.push({ tokens, at: 0, macro });
    return true;
  }

  private substituted(body: MacroBody, site: Token, actual: Token[][]): Token[] {
    const done = new Array<Token[] | undefined>(actual.length);
    const expanded = (parameter: number): Token[] => (done[parameter] ??= this.expandArgument(actual[parameter]));
    return substitute({ body, site, arguments: actual, expanded }, this.names, this.allowance - this.made);
  }

  private spend(cost: number, token: Token): void {
    this.made += cost;
    if (this.made > this.allowance) throw new SourceFault("too large", token.start);
  }

  /** Reads from the opening parenthesis to the closing one. Undefined if the arguments do not fit. */
  private collectArguments({ parameterCount, variadic }: MacroBody, consumed: Token[]): Token[][] | undefined {
    consumed.push(this.take());
    let current: Token[] = [];
    const collected = [current];
    let depth = 0;
    for (;;) {
      if (!this.peek()) return undefined;
      let token = this.take();
      consumed.push(token);
      if (token.name) {
        const macro = token.painted ? undefined : this.context.macroFor(token.name, token.clock);
        if (typeof macro === "object" && macro.active) token = painted(token);
      } else if (token.text === "(") depth++;
      else if (token.text === ")" && depth-- === 0) break;
      else if (token.text === "," && depth === 0 && !(variadic && collected.length === parameterCount)) {
        current = [];
        collected.push(current);
        continue;
      }
      current.push(token);
    }
    if (parameterCount === 0) return consumed.length === 2 ? NO_ARGUMENTS : undefined;
    if (variadic && collected.length === parameterCount - 1) collected.push([]);
    return collected.length === parameterCount ? collected : undefined;
  }

  private expandArgument(tokens: Token[]): Token[] {
    if (!tokens.some((token) => this.mayExpand(token))) return tokens;
    if (++this.depth > LIMITS.nesting) throw nestingFault(tokens[0].start);
    const { floor } = this;
    const out: Token[] = [];
    this.floor = this.frames.push({ tokens, at: 0, macro: undefined }) - 1;
    while (this.peek()) this.step(this.take(), out);
    this.frames.pop();
    this.floor = floor;
    this.depth--;
    return out;
  }

  private mayExpand({ name, clock }: Token): boolean {
    if (!name) return false;
    return name === this.lineName || name === this.counterName || this.context.macroFor(name, clock) !== undefined;
  }

  private peek(): Token | undefined {
    const frame = this.dropSpentFrames();
    return frame.at < frame.tokens.length ? frame.tokens[frame.at] : undefined;
  }

  /** The token that `peek` has just found. */
  private take(): Token {
    const frame = this.frames[this.frames.length - 1];
    return frame.tokens[frame.at++];
  }

  /** Returns the frame that is then on top. */
  private dropSpentFrames(): Frame {
    for (;;) {
      const top = this.frames.length - 1;
      const frame = this.frames[top];
      if (frame.at < frame.tokens.length || top === this.floor) return frame;
      this.dropFrame();
    }
  }

  private dropFrame(): void {
    const macro = this.frames.pop()?.macro;
    if (macro) macro.active = false;
  }
}

function movedTo(site: Token, tokens: readonly Token[]): Token[] {
  const moved = tokens.slice();
  for (let at = 0; at < moved.length; at++) moved[at] = moved[at].movedTo(site);
  return moved;
}

function painted(token: Token): Token {
  const copy = token.replacedBy(token.kind, token.text, token.name);
  copy.painted = true;
  return copy;
}
