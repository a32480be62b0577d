import type { Name } from "../preprocessor/names.js";
import { converted } from "./arithmetic.js";
import { hasAttribute, NO_RETURN } from "./attributes.js";
import type { DeclarationReader, Declarator, Specifiers } from "./declaration-reader.js";
import type { FunctionEntity, Scope } from "./scope.js";
import { evaluate } from "./static-expression.js";
import type { TokenList } from "./token-list.js";
import { isInteger, RecordType } from "./types.js";

/** One declarator of a declaration. */
export interface Declared {
  specifiers: Specifiers;
  declarator: Declarator;
  /** The index of the declaration's first token, and the one after the declarator. */
  from: number;
  to: number;
}

/** Declares a typedef or a function, and says whether it was one. */
export function declareUnlessVariable({ list, scope }: DeclarationReader, name: Name, declared: Declared): boolean {
  const { type } = declared.declarator;
  if (declared.specifiers.storage === "typedef") {
    if (type instanceof RecordType) type.name ??= name.text;
    scope.declare(name, { kind: "typedef", type });
  } else if (type.kind === "function") declareFunction(list, scope, name, declared);
  else return false;
  return true;
}

/** The value of a `const` integer whose initialiser lies from `from` to `to`. */
export function initialConstant(
  { list, scope }: DeclarationReader,
  { type, constant, volatile }: Declarator,
  from: number,
  to: number,
): bigint | undefined {
  if (!constant || volatile || !isInteger(type)) return undefined;
  const value = evaluate(list, from, to, scope).constant;
  return value === undefined ? undefined : converted(value, type);
}

export function declareFunction(list: TokenList, scope: Scope, name: Name, declared: Declared): FunctionEntity {
  const { type, attributes } = declared.declarator;
  const earlier = scope.lookup(name);
  // A second definition is the real one: the first was a header's stand-in for a feature that is off.
  const isReplaced = earlier?.kind === "function" && earlier.hasBody && list.text(declared.to) === "{";
  const entity: FunctionEntity =
    earlier?.kind === "function" && !isReplaced
      ? earlier
      : {
          kind: "function",
          type,
          isStatic: false,
          hasBody: false,
          noReturn: false,
          returnsTwice: false,
          nonNull: [],
          annotations: [],
        };
  scope.declare(name, entity);
  // `f()` says nothing of the parameters, so it takes nothing away from a prototype.
  if (list.text(declared.declarator.parametersAt + 1) !== ")") entity.type = type;
  entity.isStatic ||= declared.specifiers.storage === "static";
  entity.hasBody ||= list.text(declared.to) === "{";
  entity.noReturn ||= hasAttribute(attributes, NO_RETURN);
  for (const attribute of attributes) {
    entity.returnsTwice ||= attribute.name === "returns_twice";
    if (attribute.name !== "nonnull" || entity.nonNull === "all") continue;
    const items = attribute.arguments < 0 ? [] : list.items(attribute.arguments);
    const positions = items.map(([from, to]) => Number(evaluate(list, from, to, scope).constant ?? 0n) - 1);
    entity.nonNull = items.length === 0 ? "all" : [...entity.nonNull, ...positions];
  }
  for (const annotation of [...attributeMacros(list, declared), ...attributes.map((attribute) => attribute.name)]) {
    if (!entity.annotations.includes(annotation)) entity.annotations.push(annotation);
  }
  return entity;
}

/** The macros written on a declaration, outside its parameters, that expand to attributes or to nothing. */
function attributeMacros(list: TokenList, { from, to, declarator }: Declared): string[] {
  const { uses, tokens } = list;
  let low = 0;
  for (let high = uses.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (uses[middle].at < from) low = middle + 1;
    else high = middle;
  }
  const names: string[] = [];
  for (let index = low; index < uses.length && uses[index].at <= to; index++) {
    const { token, at } = uses[index];
    if (at > declarator.parametersAt && at <= list.partner(declarator.parametersAt)) continue;
    const isEmpty = at >= tokens.length || (tokens[at].start >= token.end && tokens[at].macro !== token.text);
    if (isEmpty || (list.keyword(at) === "attribute" && !token.name?.keyword)) names.push(token.text);
  }
  return names;
}
