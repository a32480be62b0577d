/** Just enough of the lexical grammar of C and Java to colour a line. */

export type TokenKind = "comment" | "string" | "keyword" | "number" | "directive";

export interface Token {
  kind: TokenKind;
  start: number;
  end: number;
}

const SHARED_KEYWORDS =
  "break case char continue default do double else enum false float for if int long return short static switch true " +
  "void volatile while";
const C_KEYWORDS =
  "NULL _Bool asm auto bool const extern goto inline register restrict signed sizeof struct typedef typeof union " +
  "unsigned";
const JAVA_KEYWORDS =
  "abstract assert boolean byte catch class extends final finally implements import instanceof interface native new " +
  "null package private protected public super synchronized this throw throws transient try var";

const COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/.source;
// The bounds keep an unclosed quote in a huge line from costing more than its neighbourhood.
const STRING = /"""[\s\S]*?(?:(?<!\\)"""|$)|"(?:[^"\\\n]|\\.){0,4000}"|'(?:[^'\\\n]|\\.){1,12}'/.source;

function grammar(keywords: string, directive: RegExp): RegExp {
  const patterns: Record<TokenKind, string> = {
    comment: COMMENT,
    string: STRING,
    keyword: `\\b(?:${`${SHARED_KEYWORDS} ${keywords}`.replaceAll(" ", "|")})\\b`,
    number: /\b\d[\w.]*/.source,
    directive: directive.source,
  };
  const groups = Object.entries(patterns).map(([kind, pattern]) => `(?<${kind}>${pattern})`);
  return new RegExp(groups.join("|"), "g");
}

const grammars = new Map<boolean, RegExp>();

/** `opener` is what `openersByLine` gives for the line. */
export function tokensOf(file: string, line: string, opener: string): Token[] {
  const isJava = file.endsWith(".java");
  const pattern =
    grammars.get(isJava) ?? (isJava ? grammar(JAVA_KEYWORDS, /@\w+/) : grammar(C_KEYWORDS, /^\s*#\s*\w+/));
  grammars.set(isJava, pattern);
  return Array.from((opener + line).matchAll(pattern), ({ 0: text, index, groups = {} }) => ({
    kind: Object.keys(groups).find((kind) => groups[kind] !== undefined) as TokenKind,
    start: index - opener.length,
    end: index + text.length - opener.length,
  }));
}

/** For each line that begins inside a comment or a text block, the characters that opened that. */
export function openersByLine(text: string): Map<number, string> {
  const openers = new Map<number, string>();
  let line = 1;
  let lineEnd = text.indexOf("\n");
  for (const { 0: token, index } of text.matchAll(new RegExp(`${COMMENT}|${STRING}`, "g"))) {
    for (; lineEnd >= 0 && lineEnd < index + token.length; lineEnd = text.indexOf("\n", lineEnd + 1)) {
      line++;
      if (lineEnd > index) openers.set(line, token.startsWith("/*") ? "/*" : '"""');
    }
  }
  return openers;
}
