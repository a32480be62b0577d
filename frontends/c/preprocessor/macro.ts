import { lex, type Token } from "./lexer.js";
import type { NameTable } from "./names.js";

export interface MacroBody {
  /** -1 for an object-like macro. */
  parameterCount: number;
  variadic: boolean;
  tokens: Token[];
  /** For each token, the parameter that it names, or -1. */
  parameterAt: number[];
  /** It uses none of `#`, `##` and `__VA_OPT__`. */
  plain: boolean;
}

const INERT_CALL = /^(?:do\{\}while\(0\)|\(*(?:\(void\))?\(*(?:-?\d+[uUlL]*|-?E[A-Z]+|true|false|TRUE|FALSE|NULL)\)*)$/;
const INERT_VALUE = /^\(*(?:[01][uUlL]*|true|false|TRUE|FALSE|NULL)\)*$/;

/** A `#define`. Most are never used, so the body is read on demand. */
export class Macro {
  /** Its expansion is being rescanned. */
  active = false;
  /** Another conditional branch of its file defines the same name. */
  hasAlternative = false;
  /** For a macro in an `#else` or `#elif`: where the branch before starts and ends, and the macro's name. */
  follows: { start: number; end: number; name: string } | undefined = undefined;
  private parsed: MacroBody | undefined = undefined;
  private inert: boolean | undefined = undefined;
  private declared: boolean | undefined = undefined;

  constructor(
    readonly source: { readonly text: string; readonly names: NameTable },
    /** Just after the name. */
    private readonly start: number,
    private readonly end: number,
  ) {}

  get body(): MacroBody {
    this.parsed ??= this.parse();
    return this.parsed;
  }

  get takesArguments(): boolean {
    return this.source.text.startsWith("(", this.start);
  }

  /** It looks like what stands in for a feature that is switched off. */
  get isStub(): boolean {
    if (!this.hasAlternative && !this.replacesFunction) return false;
    const { parameterCount, tokens } = this.body;
    this.inert ??= (parameterCount < 0 ? INERT_VALUE : INERT_CALL).test(tokens.map((token) => token.text).join(""));
    return this.inert;
  }

  /** It takes arguments and drops them, where another configuration may use them. */
  get isSilenced(): boolean {
    return (
      (this.hasAlternative || this.replacesFunction) && this.body.parameterCount > 0 && this.body.tokens.length === 0
    );
  }

  /** The branch before its own declares a function of its name. */
  get replacesFunction(): boolean {
    const { follows } = this;
    this.declared ??=
      follows !== undefined && this.source.text.slice(follows.start, follows.end).includes(`${follows.name}(`);
    return this.declared;
  }

  private parse(): MacroBody {
    const { text, names } = this.source;
    let tokens = lex(text, this.start, this.end, names);
    const parameters: string[] = [];
    let variadic = false;
    const functionLike = this.takesArguments;
    if (functionLike) {
      let at = 1;
      for (; at < tokens.length && tokens[at].text !== ")"; at++) {
        if (tokens[at].name) parameters.push(tokens[at].text);
        else if (tokens[at].text === "...") {
          variadic = true;
          if (!tokens[at - 1].name) parameters.push("__VA_ARGS__");
        }
      }
      tokens = tokens.slice(at + 1);
    }
    return {
      parameterCount: functionLike ? parameters.length : -1,
      variadic,
      tokens,
      parameterAt: tokens.map((token) => (token.name ? parameters.indexOf(token.text) : -1)),
      plain: !tokens.some(({ text }) => text === "#" || text === "##" || text === "__VA_OPT__"),
    };
  }
}

/** A macro that stands for a number. */
export function numberMacro(value: bigint, names: NameTable): Macro {
  const text = String(value);
  return new Macro({ text, names }, 0, text.length);
}
