import type { Expression } from "../../../src/ir/ir.js";
import { DeclarationReader } from "../declarations/declaration-reader.js";
import { parseCharacter, parseNumber } from "../declarations/literals.js";
import { INT, isInteger, isScalar, RecordType, SIZE, STRING, UNKNOWN, VOID_POINTER } from "../declarations/types.js";
import { looksLikeConstant } from "../declarations/word-shapes.js";
import type { Name } from "../preprocessor/names.js";
import type { FunctionContext } from "./function-context.js";
import { dereference, member } from "./places.js";
import { computed, constantValue, NULL_POINTER, nonZero, opaque, placeAt, read, type Value } from "./values.js";

/** Lowers the tokens that the skeleton shows as one operand. */
export function lowerOperandTokens(context: FunctionContext, first: number, last: number): Value {
  const { list } = context;
  let at = first;
  while (list.text(at) === "(") at++;
  const { kind, text, name } = list.tokens[at];
  if (name?.keyword === "sizeof") return sizeOf(context, at, last);
  if (name?.keyword === "offsetof") return offsetOf(context, at + 1);
  if (kind === "number" || kind === "character") {
    const { type, constant } = kind === "number" ? parseNumber(text) : parseCharacter(text);
    if (constant !== undefined) return constantValue(constant, type);
    return /^[0.]*[1-9']/.test(text) ? nonZero(type) : opaque([], type);
  }
  if (kind === "punctuation")
    return nonZero(VOID_POINTER, text === "^" ? mentionedVariables(context, at, last, true) : []);
  if (kind === "string" || (last > at && list.kind(at + 1) !== "punctuation") || list.kind(last) === "string") {
    return computed({ kind: "string" }, STRING);
  }
  if (!name)
    return last > at
      ? opaque(mentionedVariables(context, at + 1, last, false))
      : computed({ kind: "symbol", name: text }, UNKNOWN);
  let value = lowerName(context, name, at);
  for (let step = at + 1; step <= last; step++) {
    const operator = list.text(step);
    if (operator !== "->" && operator !== ".") continue;
    const site = { first: at, last: ++step, key: step - 1 };
    value = member(context, operator === "->" ? dereference(context, value, undefined, site) : value, step, site);
  }
  return value;
}

function lowerName(context: FunctionContext, name: Name, at: number): Value {
  // Before the lookup: a call of an unknown macro with NULL among its arguments can read like a declaration of it.
  if (name.text === "nullptr") return NULL_POINTER;
  const entity = context.scope.lookup(name);
  if (entity?.kind === "function") return computed({ kind: "function", name: name.text }, entity.type);
  if (entity?.kind === "constant" && entity.constant !== undefined) return constantValue(entity.constant, entity.type);
  if (entity?.kind === "constant") return computed({ kind: "symbol", name: name.text }, INT);
  if (entity?.kind === "typedef") return opaque();
  if (!entity) {
    if (context.file.source.names.isModelled(name)) return computed({ kind: "function", name: name.text }, UNKNOWN);
    if (looksLikeConstant(name.text) && !context.file.isUsedAsObject(name)) {
      return computed({ kind: "symbol", name: name.text }, UNKNOWN);
    }
  }
  const value = read(placeAt(context.variableOf(name, entity), context.span(at, at)), entity?.type ?? UNKNOWN);
  value.constant = entity?.constant;
  return value;
}

function sizeOf(context: FunctionContext, at: number, last: number): Value {
  // Compile-time assertions take the size of a struct that has none.
  for (let index = at; index < last; index++) if (context.list.text(index) === "{") return opaque([], SIZE);
  const size = nonZero(SIZE);
  size.measured = at + 1;
  return size;
}

function offsetOf({ list, scope }: FunctionContext, open: number): Value {
  const reader = new DeclarationReader(list, scope, open + 1);
  const type = reader.typeName();
  const field = list.text(reader.at + 1);
  const members = type instanceof RecordType && type.kind === "struct" ? type.members : undefined;
  const position = members?.findIndex(({ name }) => name === field) ?? -1;
  const followsData = members
    ?.slice(0, Math.max(position, 0))
    .some(({ type }) => type.kind === "pointer" || isInteger(type));
  return followsData ? nonZero(SIZE) : opaque([], SIZE);
}

/**
 * The locals that tokens name, as what code that cannot be seen does with them. Unless it `mayAssign` any of them,
 * it only reads those that have a value.
 */
export function mentionedVariables(
  context: FunctionContext,
  first: number,
  last: number,
  mayAssign: boolean,
): Expression[] {
  const { list, scope, written } = context;
  const mentioned: Expression[] = [];
  for (let at = first; at <= last; at++) {
    const name = list.identifier(at);
    const before = list.text(at - 1);
    const entity = name && before !== "." && before !== "->" ? scope.lookup(name) : undefined;
    if (!name || entity?.kind !== "variable" || entity.key !== undefined) continue;
    const place = placeAt(context.variableOf(name, entity), context.span(at, at));
    const isAddressed = before === "&" && list.text(at + 1) !== "->";
    const onlyRead = !mayAssign && isScalar(entity.type) && !isAddressed && written.has(place.variable);
    mentioned.push({ kind: onlyRead ? "read" : "address", place });
    written.add(place.variable);
  }
  return mentioned;
}
