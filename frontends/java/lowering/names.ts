import type { Step } from "../../../src/ir/ir.js";
import { simpleName } from "../../../src/ir/type-names.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { type ClassOutline, ENUM_CONSTANT, FINAL, NON_NULL, qualify, STATIC } from "../outline/outline.js";
import type { Field } from "../types/members.js";
import {
  bindingsOf,
  type ClassType,
  classType,
  INT,
  missingType,
  OBJECT,
  selfType,
  substitute,
  type Type,
  UNKNOWN,
} from "../types/type.js";
import { type Body, THIS } from "./body.js";
import { placeIn } from "./conversions.js";
import { exactClassOf } from "./exact-class.js";
import { lowerExpression } from "./expressions.js";
import { childOfType, type Range, required } from "./syntax.js";
import { constantValue, localValue, read, type Value, variablePlace } from "./value.js";

/** What may stand before a dot. A name that nothing declares is a package or a field of a missing superclass. */
export type Meaning = Value | { named: ClassType } | { undeclared: string };

const LOOKS_LIKE_CLASS = /^\p{Lu}(?![\p{Lu}\d]*_)/u;
const LOOKS_LIKE_CONSTANT = /^[\p{Lu}\d_]+$/u;

/** `this`, or the instance of the class `owner` around it. */
export function enclosingInstance(body: Body, owner: ClassOutline, range: Range): Value {
  const type = selfType(owner);
  if (!body.heading.hasThis) return { expression: { kind: "opaque", operands: [], nonNull: true }, type };
  const steps: Step[] = [];
  for (let inner = body.scope.owner; inner !== owner && inner.outer; inner = inner.outer.owner)
    steps.push("*", ".this$0");
  body.usesThis = true;
  return { expression: read({ variable: THIS, steps, span: body.span(range) }), type, isStable: true };
}

/** The innermost class around the code that `test` accepts. */
export function enclosingClass(body: Body, test: (owner: ClassOutline) => boolean): ClassOutline | undefined {
  let owner: ClassOutline | undefined = body.scope.owner;
  while (owner && !test(owner)) owner = owner.outer?.owner;
  return owner;
}

/** The object that `super` or `qualifier.super` means, with the type whose members it has. */
export function superInstance(body: Body, qualifier: SyntaxNode | undefined, range: Range): Value {
  const named = qualifier && body.typeAt(qualifier);
  const around = named?.kind === "class" ? enclosingClass(body, (owner) => owner === named.declaration) : undefined;
  const owner = around ?? body.scope.owner;
  const type = named && !around ? named : body.types.hierarchy.superclass(owner);
  return { ...enclosingInstance(body, owner, range), type: type ?? body.source.classNamed(OBJECT) };
}

function constantField(body: Body, { outline, type }: Field): Value | undefined {
  const constant = body.types.constantOf(outline);
  if (constant === "string") return { expression: { kind: "string" }, type, isStable: true };
  return constant && constantValue(constant);
}

function exactField(body: Body, { outline, type }: Field): ClassOutline | undefined {
  return type.kind === "class" ? exactClassOf(body.source, outline) : undefined;
}

export function staticField(body: Body, field: Field, range: Range): Value {
  const constant = constantField(body, field);
  if (constant) return constant;
  const { outline, type } = field;
  const { name, modifiers } = outline;
  const key = `${outline.owner.qualifiedName}.${name}`;
  const exact = exactField(body, field);
  if (modifiers & ENUM_CONSTANT) return { expression: { kind: "symbol", name: key }, type, exact, isStable: true };
  const isStable = (modifiers & FINAL) !== 0;
  const variable = body.global(key, name, type, modifiers | (isStable && outline.created ? NON_NULL : 0));
  return { expression: read(variablePlace(variable, body.span(range))), type, exact, isStable };
}

export function instanceField(body: Body, base: Value, baseRange: Range, field: Field, range: Range): Value {
  const { name, owner, modifiers } = field.outline;
  const place = placeIn(body, base, baseRange, ["*", `.${name}`], range);
  place.owner = owner.qualifiedName;
  const isStable = base.isStable === true && (modifiers & FINAL) !== 0;
  return { expression: read(place), type: field.type, exact: exactField(body, field), isStable };
}

function unknownStatic(body: Body, owner: string, name: string, range: Range): Value {
  const variable = body.global(qualify(owner, name), name, UNKNOWN);
  const isStable = LOOKS_LIKE_CONSTANT.test(name);
  return { expression: read(variablePlace(variable, body.span(range))), type: UNKNOWN, isStable };
}

function fieldOf(body: Body, base: Value, baseRange: Range, name: string, range: Range): Value {
  const type = body.types.hierarchy.upperBound(base.type);
  const field = type.kind === "class" && type.declaration && body.types.members.field(type.declaration, name);
  if (!field) {
    const isLength = type.kind === "array";
    const expression = read(placeIn(body, base, baseRange, ["*", `.${name}`], range));
    return { expression, type: isLength ? INT : UNKNOWN, isStable: isLength && base.isStable === true };
  }
  if (field.outline.modifiers & STATIC) return staticField(body, field, range);
  const seen = type.declaration?.typeParameters.length ? substitute(field.type, bindingsOf(type)) : field.type;
  return instanceField(body, base, baseRange, { outline: field.outline, type: seen }, range);
}

function variableNamed(body: Body, name: string, node: SyntaxNode): Value | undefined {
  const local = body.locals.get(name);
  if (local) return localValue(local, body.span(node));
  const { members } = body.types;
  for (let owner: ClassOutline | undefined = body.scope.owner; owner; owner = owner.outer?.owner) {
    const field = members.field(owner, name);
    if (!field) continue;
    if (field.outline.modifiers & STATIC) return staticField(body, field, node);
    return constantField(body, field) ?? instanceField(body, enclosingInstance(body, owner, node), node, field, node);
  }
  const imported = members.importedField(body.source.outline, name);
  return imported && staticField(body, imported, node);
}

function singleStaticImport(body: Body, name: string): ClassType | undefined {
  return body.types.members.staticImporters(body.source.outline, name).find(({ onDemand }) => !onDemand)?.type;
}

function undeclaredVariable(body: Body, name: string, node: Range): Value {
  const importer = singleStaticImport(body, name);
  if (importer) return unknownStatic(body, importer.name, name, node);
  const heir = enclosingClass(body, (owner) => !body.types.hierarchy.ancestry(owner).isComplete);
  if (heir && body.heading.hasThis && !LOOKS_LIKE_CONSTANT.test(name)) {
    return fieldOf(body, enclosingInstance(body, heir, node), node, name, node);
  }
  return unknownStatic(body, (heir ?? body.scope.owner).qualifiedName, name, node);
}

function identifierMeaning(body: Body, node: SyntaxNode): Meaning {
  const name = body.source.textOf(node);
  const variable = variableNamed(body, name, node);
  if (variable) return variable;
  const { names } = body.types;
  const type = names.simple(name, body.scope);
  if (type?.kind === "class") return { named: type };
  const isClass = LOOKS_LIKE_CLASS.test(name) && !(LOOKS_LIKE_CONSTANT.test(name) && singleStaticImport(body, name));
  return isClass ? { named: names.undeclared(name, body.source.outline) } : { undeclared: name };
}

function memberOfClass(body: Body, type: ClassType, name: string, node: SyntaxNode): Meaning {
  const { members, names } = body.types;
  const field = type.declaration && members.field(type.declaration, name);
  if (field) return staticField(body, field, node);
  const nested = names.nested(type, name);
  const isClass = nested.declaration || (LOOKS_LIKE_CLASS.test(name) && !LOOKS_LIKE_CONSTANT.test(name));
  return isClass ? { named: nested } : unknownStatic(body, type.name, name, node);
}

function fieldAccessMeaning(body: Body, node: SyntaxNode): Meaning {
  const object = node.children[0];
  const field = required(node, "field");
  const name = body.source.textOf(field);
  if (field.type === "this") {
    const type = body.typeAt(object);
    const owner = enclosingClass(body, (around) => type.kind === "class" && around === type.declaration);
    return enclosingInstance(body, owner ?? body.scope.owner, node);
  }
  if (childOfType(node, "super")) {
    return fieldOf(body, superInstance(body, object.type === "super" ? undefined : object, object), object, name, node);
  }
  const base = meaningOf(body, object);
  if ("named" in base) return memberOfClass(body, base.named, name, node);
  if (!("undeclared" in base)) return fieldOf(body, base, object, name, node);
  const qualified = `${base.undeclared}.${name}`;
  const found = body.types.finder.find(qualified, body.source.outline);
  if (found) return { named: classType(found) };
  const isClass = LOOKS_LIKE_CLASS.test(name) && !LOOKS_LIKE_CONSTANT.test(name);
  return isClass ? { named: missingType(qualified) } : { undeclared: qualified };
}

/** Lowers what stands before a dot. */
export function meaningOf(body: Body, node: SyntaxNode): Meaning {
  if (node.type === "identifier") return identifierMeaning(body, node);
  if (node.type !== "field_access") return lowerExpression(body, node);
  body.source.descend();
  const meaning = fieldAccessMeaning(body, node);
  body.source.nesting--;
  return meaning;
}

/** Takes a name for a value, though it seemed to be a class or a package. */
export function asValue(body: Body, meaning: Meaning, range: Range): Value {
  if ("expression" in meaning) return meaning;
  if ("named" in meaning) return unknownStatic(body, "", meaning.named.name, range);
  const [first, ...fields] = meaning.undeclared.split(".");
  return fields.reduce((base, name) => fieldOf(body, base, range, name, range), undeclaredVariable(body, first, range));
}

/** Lowers an identifier or a field access. */
export function lowerName(body: Body, node: SyntaxNode): Value {
  if (node.type !== "identifier") return asValue(body, fieldAccessMeaning(body, node), node);
  const name = body.source.textOf(node);
  return variableNamed(body, name, node) ?? undeclaredVariable(body, name, node);
}

/** The monitor of a class, as a global. */
export function classMonitor(body: Body, type: Type, range: Range): Value {
  const name = body.types.hierarchy.erasedName(type);
  const monitorType = body.source.classNamed("java.lang.Class");
  const variable = body.global(`${name}.class`, `${simpleName(name)}.class`, monitorType, NON_NULL);
  return { expression: read(variablePlace(variable, body.span(range))), type: monitorType, isStable: true };
}
