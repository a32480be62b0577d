import { UserError } from "../project/user-error.js";

export class FormulaError extends UserError {
  override name = "FormulaError";

  /** `offset` is the place in the formula's text, from 0. */
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export interface Token {
  /** `name`, `scope`, `end`, or the usual spelling of an operator or bracket. */
  readonly kind: string;
  readonly text: string;
  readonly offset: number;
}

const SPELLINGS = new Map([
  ["not", "!"],
  ["~", "!"],
  ["and", "&"],
  ["&&", "&"],
  ["or", "|"],
  ["||", "|"],
  ["-->", "->"],
]);
const KEYWORD = /^(?:[AEXFGUR]|true|false)$/;
const QUANTIFIED = /^[AE][XFG]$/;
const TOKEN = /(\s+)|"([^"]*)"|(@\w*)|([\p{L}\p{N}_$](?:[\p{L}\p{N}_$.]|-(?![->]))*)|--?>|&&?|\|\|?|[!~()[\]]/uy;

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length; offset = TOKEN.lastIndex) {
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(text);
    if (!match) throw strayCharacter(text, offset);
    const [whole, space, quoted, scope, word] = match;
    if (space) continue;
    if (quoted !== undefined) tokens.push({ kind: "name", text: quoted, offset });
    else if (scope) tokens.push({ kind: "scope", text: scope, offset });
    else if (QUANTIFIED.test(whole)) {
      tokens.push({ kind: whole[0], text: whole, offset }, { kind: whole[1], text: whole, offset });
    } else {
      const kind = SPELLINGS.get(whole) ?? (word && !KEYWORD.test(word) ? "name" : whole);
      tokens.push({ kind, text: whole, offset });
    }
  }
  tokens.push({ kind: "end", text: "", offset: text.trimEnd().length });
  return tokens;
}

function strayCharacter(text: string, offset: number): FormulaError {
  const [character] = text.slice(offset, offset + 2);
  if (character === '"') return new FormulaError("this quotation mark is never closed", offset);
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return new FormulaError(`unexpected character ${/\p{C}/u.test(character) ? `U+${code}` : `'${character}'`}`, offset);
}
