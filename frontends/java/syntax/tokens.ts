import { isWordCharacter } from "../../../src/project/word-characters.js";
import { APOSTROPHE, QUOTE, skipComment, skipQuoted } from "../outline/lexer.js";

export const IDENTIFIER = "identifier";

/** The type of a keyword or punctuation is its text, and that of anything else is the type of its node. */
export interface Tokens {
  types: string[];
  starts: number[];
  ends: number[];
}

// biome-ignore format: a table
const KEYWORDS = [
  "abstract", "assert", "boolean", "break", "byte", "case", "catch", "char", "class", "continue", "default", "do",
  "double", "else", "enum", "extends", "false", "final", "finally", "float", "for", "if", "implements", "import",
  "instanceof", "int", "interface", "long", "native", "new", "null", "package", "private", "protected", "public",
  "return", "short", "static", "strictfp", "super", "switch", "synchronized", "this", "throw", "throws", "transient",
  "true", "try", "void", "volatile", "while", "_",
];
/** Longest first. A `>` may close type arguments, so it stands alone, and the parser joins it to what follows. */
// biome-ignore format: a table
const PUNCTUATION = [
  "...", "<<=", "->", "::", "++", "--", "<<", "<=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=", "|=",
  "^=", ..."(){}[];,.@=<>!~?:+-*/&|^%",
];
const [KEYWORDS_BY_FIRST, PUNCTUATION_BY_FIRST] = [KEYWORDS, PUNCTUATION].map((all) =>
  Array.from({ length: 128 }, (_, code) => all.filter((text) => text.charCodeAt(0) === code)),
);
const DIGITS = String.raw`\d+(?:_\d+)*`;
const EXPONENT = `[eE][-+]?${DIGITS}`;
const NUMBERS = Object.entries({
  decimal_integer_literal: `(?:0|(?!0)${DIGITS})[lL]?`,
  hex_integer_literal: String.raw`0[xX][\da-fA-F]+(?:_[\da-fA-F]+)*[lL]?`,
  octal_integer_literal: "0[0-7]+[lL]?",
  binary_integer_literal: "0[bB][01]+(?:_[01]+)*[lL]?",
  decimal_floating_point_literal: String.raw`(?:${DIGITS}\.?|(?:${DIGITS})?\.${DIGITS})(?:${EXPONENT})?[fFdD]?`,
  hex_floating_point_literal: String.raw`0[xX](?:[\da-fA-F]+\.?|[\da-fA-F]*\.[\da-fA-F]+)[pP][-+]?\d+[fFdD]?`,
}).map(([type, form]) => ({ type, pattern: new RegExp(String.raw`${form}(?![\w.])`, "y") }));
const [SPACE, DOT, SLASH, ZERO, NINE] = Array.from(" ./09", (mark) => mark.charCodeAt(0));

function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

function isAt(text: string, at: number, candidate: string): boolean {
  for (let index = 1; index < candidate.length; index++) {
    if (text.charCodeAt(at + index) !== candidate.charCodeAt(index)) return false;
  }
  return true;
}

function wordType(text: string, start: number, end: number): string {
  for (const keyword of KEYWORDS_BY_FIRST[text.charCodeAt(start)]) {
    if (keyword.length === end - start && isAt(text, start, keyword)) return keyword;
  }
  return IDENTIFIER;
}

function punctuationAt(text: string, at: number): string | undefined {
  for (const candidate of PUNCTUATION_BY_FIRST[text.charCodeAt(at)]) if (isAt(text, at, candidate)) return candidate;
  return undefined;
}

function numberAt(text: string, at: number): (typeof NUMBERS)[number] | undefined {
  for (const number of NUMBERS) {
    number.pattern.lastIndex = at;
    if (number.pattern.test(text)) return number;
  }
  return undefined;
}

/** Undefined if anything is no token, or is outside ASCII and neither in a comment nor in a literal. */
export function tokenize(text: string): Tokens | undefined {
  const tokens: Tokens = { types: [], starts: [], ends: [] };
  for (let at = 0; at < text.length; ) {
    const start = at;
    const code = text.charCodeAt(at++);
    // From the tab to the carriage return, all is white space.
    if (code === SPACE || (code >= 9 && code <= 13)) continue;
    if (code >= 128) return undefined;
    let type: string | undefined;
    if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(at)))) {
      const number = numberAt(text, start);
      type = number?.type;
      at = number?.pattern.lastIndex ?? at;
    } else if (isWordCharacter(code)) {
      while (at < text.length && text.charCodeAt(at) < 128 && isWordCharacter(text.charCodeAt(at))) at++;
      type = wordType(text, start, at);
    } else if (code === QUOTE || code === APOSTROPHE) {
      at = skipQuoted(text, start);
      if (text.charCodeAt(at - 1) !== code) return undefined;
      type = code === QUOTE ? "string_literal" : at - start > 2 ? "character_literal" : undefined;
    } else {
      at = code === SLASH ? skipComment(text, start) : start;
      if (at === text.length && text[start + 1] === "*" && !text.includes("*/", start + 2)) return undefined;
      if (at > start) continue;
      type = punctuationAt(text, start);
      at += type?.length ?? 0;
    }
    if (type === undefined) return undefined;
    tokens.types.push(type);
    tokens.starts.push(start);
    tokens.ends.push(at);
  }
  return tokens;
}
