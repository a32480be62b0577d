import { isWordCharacter } from "../../../src/project/word-characters.js";
import { APOSTROPHE, QUOTE, skipComment, skipQuoted } from "./lexer.js";
import type { TypeSyntax } from "./outline.js";
import { type ClassHeader, NONE, type SyntaxReader } from "./syntax-reader.js";

const [OPEN_PAREN, CLOSE_PAREN, OPEN_BRACE, CLOSE_BRACE, COMMA, SEMICOLON, SLASH] = Array.from("(){},;/", (mark) =>
  mark.charCodeAt(0),
);
const [C, E, I, N, R] = Array.from("ceinr", (letter) => letter.charCodeAt(0));

/** After a comma: the rest of a list of type arguments, as in `Pair.<A, B>of()`. */
const REST_OF_TYPE_ARGUMENTS = /[\w$\s.,?[\]<&@]{0,400}>/y;

/** Where skipping stops: after the bracket that closes the first, before the end of an initialiser, or never. */
export type Extent = "brackets" | "initializer" | "file";

function startsClass(text: string, at: number, length: number): boolean {
  switch (text.charCodeAt(at)) {
    case C:
      return length === 5 && text.startsWith("class", at);
    case E:
      return length === 4 && text.startsWith("enum", at);
    case I:
      return length === 9 && text.startsWith("interface", at);
    case R:
      return length === 6 && text.startsWith("record", at);
    default:
      return false;
  }
}

export function anonymousHeader(supertype: TypeSyntax, offset: number): ClassHeader {
  return { kind: "class", name: "", offset, typeParameters: NONE, supertypes: [supertype], components: NONE };
}

/**
 * Runs over code from the reader's token without making tokens, and returns the offset where it stopped.
 * Calls `onClass` with the reader at the opening brace of each class declared on the way, and goes on from
 * wherever that leaves the reader.
 */
export function skipCode(
  reader: SyntaxReader,
  extent: Extent,
  onClass: (header: ClassHeader, braces: number) => void,
): number {
  const { text } = reader;
  const creations: { type: TypeSyntax; parens: number }[] = [];
  // Only the kind of bracket that was opened first ends the extent, so that a stray one of the other does no harm.
  const inParens = reader.at("(");
  let braces = 0;
  let parens = 0;
  let at = reader.start;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code <= 32) {
      at++;
    } else if (isWordCharacter(code)) {
      const start = at;
      do at++;
      while (at < text.length && isWordCharacter(text.charCodeAt(at)));
      if (code === N && at - start === 3 && text.startsWith("new", start)) {
        reader.seek(at);
        reader.typeParameters();
        const type = reader.type();
        if (reader.at("(")) creations.push({ type, parens });
        at = reader.start;
      } else if (startsClass(text, start, at - start)) {
        reader.seek(start);
        const header = reader.classHeader();
        if (header) {
          onClass(header, braces);
          at = reader.start;
        }
      }
    } else if (code === SLASH) {
      at = Math.max(skipComment(text, at), at + 1);
    } else if (code === QUOTE || code === APOSTROPHE) {
      at = skipQuoted(text, at);
    } else {
      if (extent === "initializer" && braces === 0) {
        if (code === SEMICOLON || code === CLOSE_BRACE) break;
        if (code === COMMA && parens === 0) {
          REST_OF_TYPE_ARGUMENTS.lastIndex = at;
          if (!REST_OF_TYPE_ARGUMENTS.test(text)) break;
        }
      }
      at++;
      if (code === OPEN_PAREN) parens++;
      else if (code === OPEN_BRACE) braces++;
      else if (code === CLOSE_BRACE) {
        if (--braces === 0 && extent === "brackets" && !inParens) break;
      } else if (code === CLOSE_PAREN) {
        if (--parens === 0 && extent === "brackets" && inParens) break;
        const creation = creations.at(-1);
        if (creation?.parens !== parens) continue;
        creations.pop();
        reader.seek(at);
        if (reader.at("{")) onClass(anonymousHeader(creation.type, reader.start), braces);
        at = reader.start;
      }
    }
  }
  reader.seek(at);
  return at;
}
