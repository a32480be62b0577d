import { SourceFault } from "../limits.js";
import type { MacroUse } from "../preprocessor/expander.js";
import type { Token } from "../preprocessor/lexer.js";
import type { Keyword, Name } from "../preprocessor/names.js";

/** Expanded tokens with their brackets paired. Readers hold indices into it, and may look past its ends. */
export class TokenList {
  private readonly partners: number[];

  constructor(
    readonly tokens: readonly Token[],
    readonly uses: readonly MacroUse[] = [],
  ) {
    this.partners = pairBrackets(tokens);
  }

  get length(): number {
    return this.tokens.length;
  }

  text(at: number): string {
    return at >= 0 && at < this.tokens.length ? this.tokens[at].text : "";
  }

  keyword(at: number): Keyword | undefined {
    return at >= 0 && at < this.tokens.length ? this.tokens[at].name?.keyword : undefined;
  }

  /** The name at `at`, unless it is a keyword. */
  identifier(at: number): Name | undefined {
    const name = at >= 0 && at < this.tokens.length ? this.tokens[at].name : undefined;
    return name?.keyword ? undefined : name;
  }

  kind(at: number): Token["kind"] | undefined {
    return at >= 0 && at < this.tokens.length ? this.tokens[at].kind : undefined;
  }

  /** The index of the bracket that closes the one at `at`, or -1. */
  partner(at: number): number {
    return at < this.partners.length ? this.partners[at] : -1;
  }

  close(open: number): number {
    const close = this.partner(open);
    if (close < 0) throw this.fault(open, `'${this.text(open)}' is not closed`);
    return close;
  }

  /** The index after the token at `at`, or after the whole group that it opens. */
  after(at: number): number {
    return Math.max(this.partner(at), at) + 1;
  }

  /** The index after the parenthesised group at `at`; `at` itself if there is none. */
  afterParentheses(at: number): number {
    return this.text(at) === "(" ? this.after(at) : at;
  }

  /** The first `text` outside brackets, or `to`. */
  find(text: string, from: number, to: number): number {
    let at = from;
    while (at < to && this.tokens[at].text !== text) at = this.after(at);
    return Math.min(at, to);
  }

  /** The first `,` or `;` outside brackets, or `to`. */
  itemEnd(from: number, to: number): number {
    let at = from;
    while (at < to && this.tokens[at].text !== "," && this.tokens[at].text !== ";") at = this.after(at);
    return Math.min(at, to);
  }

  /** The ranges between the commas of the group at `open`. */
  items(open: number): [from: number, to: number][] {
    const close = this.close(open);
    const items: [number, number][] = [];
    for (let from = open + 1; from < close; ) {
      const to = this.find(",", from, close);
      items.push([from, to]);
      from = to + 1;
    }
    return items;
  }

  offset(at: number): number {
    return this.tokens[Math.min(at, this.tokens.length - 1)]?.start ?? 0;
  }

  fault(at: number, message?: string): SourceFault {
    const found = this.text(at);
    const usual = this.kind(at) === "fault" ? found : `syntax error${found && ` at '${found.slice(0, 40)}'`}`;
    return new SourceFault(message ?? usual, this.offset(at));
  }
}

/** A closing brace overrides open parentheses, so that a stray one spoils only its own block. */
function pairBrackets(tokens: readonly Token[]): number[] {
  const partners: number[] = new Array(tokens.length);
  const open: number[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { kind, text } = tokens[at];
    partners[at] = -1;
    if (kind !== "punctuation") continue;
    if (text === "(" || text === "[" || text === "{") open.push(at);
    else if (text === ")" || text === "]" || text === "}") {
      const opener = text === ")" ? "(" : text === "]" ? "[" : "{";
      while (opener === "{" && open.length > 0 && tokens[open[open.length - 1]].text !== "{") open.pop();
      if (open.length > 0 && tokens[open[open.length - 1]].text === opener) partners[open.pop() ?? 0] = at;
    }
  }
  return partners;
}
