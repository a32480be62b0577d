import { SourceFault } from "../limits.js";
import type { Name } from "../preprocessor/names.js";
import { DeclarationReader } from "./declaration-reader.js";
import type { Scope } from "./scope.js";
import { evaluate } from "./static-expression.js";
import type { TokenList } from "./token-list.js";
import { type CType, INT, LONG, type Member, RecordType } from "./types.js";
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
  record.define = () => readMembers(list, open, scope);
  // Tags and enumerators that are defined inside are visible outside, so they cannot wait.
  if (list.find("{", open + 1, reader.at - 1) < reader.at - 1) record.members;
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

/** A member that cannot be read leaves a gap: one of unknown type with no name. */
function readMembers(list: TokenList, open: number, scope: Scope): Member[] {
  const close = list.close(open);
  const members: Member[] = [];
  for (let from = open + 1; from < close; ) {
    const to = list.find(";", from, close);
    if (to > from && list.keyword(from) !== "static_assert") {
      const reader = new DeclarationReader(list, scope, from);
      try {
        readMemberDeclaration(reader, to, members);
      } catch (error) {
        if (!(error instanceof SourceFault)) throw error;
      }
      if (reader.at !== to) members.push({ name: undefined, type: { kind: "unknown" } });
    }
    from = to + 1;
  }
  return members;
}

function readMemberDeclaration(reader: DeclarationReader, to: number, members: Member[]): void {
  const specifiers = reader.specifiers(true);
  do {
    const { name, type } = reader.declarator(specifiers);
    const isBitField = reader.accept(":");
    if (isBitField) reader.at = reader.list.itemEnd(reader.at, to);
    // Only a struct defined on the spot is anonymous; this also keeps one from containing itself.
    if (name) members.push({ name: name.text, type });
    else if (!isBitField)
      members.push({ name: undefined, type: type instanceof RecordType && !type.name ? type : { kind: "unknown" } });
  } while (reader.accept(","));
}
