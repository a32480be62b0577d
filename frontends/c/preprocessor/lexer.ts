import { isWordCharacter } from "../../../src/project/word-characters.js";
import {
  BACKSLASH,
  blankEnd,
  continuedWordEnd,
  DOUBLE_QUOTE,
  isDigit,
  joined,
  literalEnd,
  QUOTE,
  wordEnd,
} from "../characters.js";
import type { Name, NameTable } from "./names.js";

/**
 * A `stub` is the name of a macro that does nothing in this configuration, but might in the real one.
 * A `fault` stands for an expansion that was given up; its text says why.
 */
export type TokenKind = "word" | "number" | "string" | "character" | "punctuation" | "stub" | "fault";

export class Token {
  /** It named a macro inside that macro's own expansion, so it is never expanded. */
  painted = false;

  constructor(
    readonly kind: TokenKind,
    readonly text: string,
    /** Set on words. */
    readonly name: Name | undefined,
    /** Offsets in the user's text: the token's own, or those of the macro use that it came from. */
    readonly start: number,
    readonly end: number,
    readonly spaced: boolean,
    /** The moment whose macro definitions apply to it. */
    readonly clock: number,
    /** The outermost macro whose body it came from. */
    readonly macro: string | undefined,
  ) {}

  /** Another token in this one's place. */
  replacedBy(kind: TokenKind, text: string, name?: Name): Token {
    return new Token(kind, text, name, this.start, this.end, this.spaced, this.clock, this.macro);
  }

  /** This token in the place of `site`. */
  movedTo(site: Token): Token {
    return new Token(this.kind, this.text, this.name, site.start, site.end, this.spaced, site.clock, site.macro);
  }

  withSpacing(spaced: boolean): Token {
    if (spaced === this.spaced) return this;
    const copy = new Token(this.kind, this.text, this.name, this.start, this.end, spaced, this.clock, this.macro);
    copy.painted = this.painted;
    return copy;
  }
}

const DOT = 46;
// biome-ignore format: a table
const LONG_PUNCTUATION = [
  "...", "<<=", ">>=", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||",
  "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##",
];
const BY_FIRST_CHARACTER = Array.from({ length: 128 }, (_, code) =>
  LONG_PUNCTUATION.filter((text) => text.charCodeAt(0) === code),
);
const NUMBER = /(?:[eEpP][+-]|[\w.]|'\w)+/y;
const LITERAL_PREFIX = /^(?:[LuU]|u8)$/;

/** Appends the tokens of a stretch of text that holds no directive, up to the punctuation that `endsAt` accepts. */
export function lex(
  text: string,
  from: number,
  to: number,
  names: NameTable,
  clock = 0,
  out: Token[] = [],
  endsAt?: (token: Token) => boolean,
): Token[] {
  for (let end = from, start = blankEnd(text, from, to); start < to; start = blankEnd(text, end, to)) {
    const spaced = start > end || start === from;
    const code = text.charCodeAt(start);
    let kind: TokenKind;
    let spelling: string;
    let name: Name | undefined;
    if (isDigit(code) || (code === DOT && start + 1 < to && isDigit(text.charCodeAt(start + 1)))) {
      NUMBER.lastIndex = start;
      NUMBER.test(text);
      end = NUMBER.lastIndex;
      kind = "number";
      spelling = text.slice(start, end);
    } else if (isWordCharacter(code)) {
      end = wordEnd(text, start + 1);
      const next = end < to ? text.charCodeAt(end) : 0;
      if ((next === QUOTE || next === DOUBLE_QUOTE) && LITERAL_PREFIX.test(text.slice(start, end))) {
        end = literalEnd(text, end);
        kind = next === QUOTE ? "character" : "string";
        spelling = text.slice(start, end);
      } else {
        if (next === BACKSLASH) end = continuedWordEnd(text, end);
        name = next === BACKSLASH ? names.get(joined(text, start, end)) : names.at(text, start, end);
        kind = "word";
        spelling = name.text;
      }
    } else if (code === QUOTE || code === DOUBLE_QUOTE) {
      end = literalEnd(text, start);
      kind = end === start + 1 ? "punctuation" : code === QUOTE ? "character" : "string";
      spelling = joined(text, start, end);
    } else {
      kind = "punctuation";
      spelling = punctuationAt(text, start, code);
      end = start + spelling.length;
    }
    const token = new Token(kind, spelling, name, start, end, spaced, clock, undefined);
    out.push(token);
    if (kind === "punctuation" && endsAt?.(token)) break;
  }
  return out;
}

function punctuationAt(text: string, at: number, code: number): string {
  if (code < 128 && at + 1 < text.length) {
    const second = text.charCodeAt(at + 1);
    for (const candidate of BY_FIRST_CHARACTER[code]) {
      if (candidate.charCodeAt(1) === second && text.startsWith(candidate, at)) return candidate;
    }
  }
  return text[at];
}
