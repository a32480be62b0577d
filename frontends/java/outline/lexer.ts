import { isWordCharacter } from "../../../src/project/word-characters.js";

const SLASH = 47;
const STAR = 42;
const BACKSLASH = 92;
const NEWLINE = 10;
export const QUOTE = 34;
export const APOSTROPHE = 39;

/** The offset after the comment at `at`, or `at` if none starts there. */
export function skipComment(text: string, at: number): number {
  if (text.charCodeAt(at) !== SLASH) return at;
  const second = text.charCodeAt(at + 1);
  if (second !== SLASH && second !== STAR) return at;
  const closer = second === SLASH ? "\n" : "*/";
  const end = text.indexOf(closer, at + 2);
  return end < 0 ? text.length : end + closer.length;
}

/** The offset after the string, text block or character at `at`. */
export function skipQuoted(text: string, at: number): number {
  const quote = text.charCodeAt(at);
  const block = quote === QUOTE && text.startsWith('""', at + 1);
  for (let i = at + (block ? 3 : 1); i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === BACKSLASH) i++;
    else if (!block && (code === quote || code === NEWLINE)) return i + 1;
    else if (code === quote && text.startsWith('""', i + 1)) return i + 3;
  }
  return text.length;
}

/** Reads words, quoted literals and single punctuation marks. */
export class Lexer {
  /** Empty at the end of the text. */
  token = "";
  start = 0;
  end = 0;
  isWord = false;

  constructor(readonly text: string) {
    this.seek(0);
  }

  /** Moves to the first token at or after `offset`. */
  seek(offset: number): void {
    const { text } = this;
    let at = offset;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      const next = code <= 32 ? at + 1 : code === SLASH ? skipComment(text, at) : at;
      if (next === at) break;
      at = next;
    }
    let end = at;
    while (end < text.length && isWordCharacter(text.charCodeAt(end))) end++;
    this.isWord = end > at;
    if (!this.isWord && at < text.length) {
      const code = text.charCodeAt(at);
      end = code === QUOTE || code === APOSTROPHE ? skipQuoted(text, at) : at + 1;
    }
    this.start = at;
    this.end = end;
    this.token = text.slice(at, end);
  }

  /** Returns the current token and moves on. */
  take(): string {
    const { token } = this;
    this.seek(this.end);
    return token;
  }

  at(token: string): boolean {
    return this.token === token;
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.seek(this.end);
    return true;
  }

  peek(): string {
    const { start } = this;
    this.seek(this.end);
    const { token } = this;
    this.seek(start);
    return token;
  }
}
