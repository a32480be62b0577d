import { isWordCharacter, NO_BREAK_SPACE } from "../../src/project/word-characters.js";

/** Character-level scanning of C text, shared by the lexer and the scanners that make no tokens. */

export const NEWLINE = 10;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const HASH = 35;
export const QUOTE = 39;
export const STAR = 42;
export const SLASH = 47;
export const BACKSLASH = 92;

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function wordEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && isWordCharacter(text.charCodeAt(at))) at++;
  return at;
}

/** The newline that ends the line, which a backslash continues. */
function logicalLineEnd(text: string, from: number): number {
  let end = text.indexOf("\n", from);
  while (end > 0 && text.charCodeAt(end - 1) === BACKSLASH) end = text.indexOf("\n", end + 1);
  return end < 0 ? text.length : end;
}

/** The end of the comment that starts with the slash at `at`, or `at` if none does. */
export function commentEnd(text: string, at: number): number {
  const second = at + 1 < text.length ? text.charCodeAt(at + 1) : 0;
  if (second === SLASH) return logicalLineEnd(text, at);
  if (second !== STAR) return at;
  const close = text.indexOf("*/", at + 2);
  return close < 0 ? text.length : close + 2;
}

/** The end of the string or character literal at `at`. A quote that its line does not close stands alone. */
export function literalEnd(text: string, at: number): number {
  const quote = text.charCodeAt(at);
  for (let index = at + 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === quote) return index + 1;
    if (code === NEWLINE) break;
    if (code === BACKSLASH) index++;
  }
  return at + 1;
}

/** Steps over the character at `at`, or over the whole comment or literal that it starts. */
export function stepOver(text: string, at: number, code: number): number {
  if (code === SLASH) return Math.max(commentEnd(text, at), at + 1);
  return code === DOUBLE_QUOTE || code === QUOTE ? literalEnd(text, at) : at + 1;
}

/** Skips white space, comments and line continuations. */
export function blankEnd(text: string, from: number, to: number): number {
  let at = from;
  while (at < to) {
    const code = text.charCodeAt(at);
    if (code <= SPACE || code === NO_BREAK_SPACE || (code === BACKSLASH && continuationEnd(text, at) > at)) at++;
    else if (code !== SLASH) break;
    else {
      const end = commentEnd(text, at);
      if (end === at) break;
      at = end;
    }
  }
  return at;
}

/** The start of the next line if the backslash at `at` continues its line, else `at`. Blanks may follow it. */
function continuationEnd(text: string, at: number): number {
  let next = at + 1;
  while (text[next] === " " || text[next] === "\t") next++;
  return text[next] === "\n" ? next + 1 : at;
}

/** Whether the `#` at `at`, outside comments and literals, starts a directive. */
export function startsDirective(text: string, at: number): boolean {
  let before = at - 1;
  while (before >= 0 && text.charCodeAt(before) <= SPACE && text.charCodeAt(before) !== NEWLINE) before--;
  return before < 0 || text.charCodeAt(before) === NEWLINE || (before > 0 && text.startsWith("*/", before - 1));
}

const DIRECTIVE_STOP = /[\n\\/"']/g;

export function directiveEnd(text: string, from: number): number {
  let at = from;
  for (;;) {
    DIRECTIVE_STOP.lastIndex = at;
    if (!DIRECTIVE_STOP.test(text)) return text.length;
    at = DIRECTIVE_STOP.lastIndex - 1;
    const code = text.charCodeAt(at);
    if (code === NEWLINE) return at;
    at = code === BACKSLASH ? Math.max(continuationEnd(text, at), at + 1) : stepOver(text, at, code);
  }
}

/** The end of a word that reaches `from`, and may go on after line continuations. */
export function continuedWordEnd(text: string, from: number): number {
  let end = from;
  while (end < text.length && text.charCodeAt(end) === BACKSLASH) {
    const resumed = continuationEnd(text, end);
    if (!isWordCharacter(text.charCodeAt(resumed))) break;
    end = wordEnd(text, resumed);
  }
  return end;
}

/** A stretch of text without its line continuations. */
export function joined(text: string, start: number, end: number): string {
  const spelling = text.slice(start, end);
  return spelling.includes("\n") ? spelling.replace(/\\[ \t]*\n/g, "") : spelling;
}
