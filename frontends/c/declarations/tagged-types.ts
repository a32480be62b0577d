import type { Name } from "../preprocessor/names.js";
import type { DeclarationReader } from "./declaration-reader.js";
import { RecordBody } from "./record-body.js";
import type { Scope } from "./scope.js";
import { evaluate } from "./static-expression.js";
import type { TokenList } from "./token-list.js";
import { type CType, INT, LONG, RecordType } from "./types.js";
import { afterAttributes, looksLikeAttribute } from "./word-shapes.js";

/** Reads a `struct`, `union` or `enum` specifier, and declares what its body does. */
export function readTagged(reader: DeclarationReader): CType {
  const { list, scope } = reader;
  const keyword = reader.text;
  const tag = readTag(reader);
  if (keyword === "enum" && reader.text === ":" && list.kind(reader.at + 1) === "word") {
    reader.at++;
    reader.specifiers(true);
  }
  const open = reader.text === "{" ? reader.at : -1;
  if (open >= 0) reader.at = list.close(open) + 1;
  else if (!tag) throw list.fault(reader.at);
  if (keyword === "enum") {
    if (open >= 0) declareEnumerators(list, open, scope);
    return INT;
  }
  const kind = keyword === "union" ? "union" : "struct";
  if (open < 0 && tag) return scope.record(kind, tag);
  const record = tag ? scope.ownRecord(kind, tag) : new RecordType(kind, undefined);
  const body = new RecordBody(list, open, scope);
  record.body = body;
  body.declareInnerNames();
  return record;
}

/** Unknown attribute macros may stand on either side of the tag of a definition. */
function readTag(reader: DeclarationReader): Name | undefined {
  const { list } = reader;
  const first = afterAttributes(list, reader.at + 1);
  const words: Name[] = [];
  let at = first;
  for (let word = list.identifier(at); word && words.length < 3; word = list.identifier(at)) {
    const takesArguments = list.text(at + 1) === "(";
    if (takesArguments && (words.length > 0 || !looksLikeAttribute(word.text))) break;
    if (!takesArguments) words.push(word);
    at = afterAttributes(list, list.afterParentheses(at + 1));
  }
  if (list.text(at) === "{") {
    reader.at = at;
    return words.find(({ text }) => !looksLikeAttribute(text)) ?? words.at(-1);
  }
  const tag = list.identifier(first);
  reader.at = tag ? first + 1 : first;
  return tag;
}

function declareEnumerators(list: TokenList, open: number, scope: Scope): void {
  let constant: bigint | undefined = -1n;
  for (const [from, to] of list.items(open)) {
    const name = list.identifier(from);
    const equals = list.find("=", from, to);
    // An unknown macro may stand for any number of enumerators.
    const isPlain = name && afterAttributes(list, from + 1) === equals;
    if (equals < to) constant = evaluate(list, equals + 1, to, scope).constant;
    else constant = constant === undefined || !isPlain ? undefined : constant + 1n;
    const fitsInt = constant === undefined || BigInt.asIntN(INT.bits, constant) === constant;
    if (name && list.text(from + 1) !== "(")
      scope.declare(name, { kind: "constant", type: fitsInt ? INT : LONG, constant });
  }
}
