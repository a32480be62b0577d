import type { Expression } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { type ClassOutline, CONSTRUCTOR, STATIC } from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import { UNKNOWN_TARGETS } from "../types/dispatch.js";
import {
  bindingsOf,
  type ClassType,
  classType,
  missingType,
  OBJECT,
  selfType,
  type Type,
  UNKNOWN,
} from "../types/type.js";
import { type Applied, applyArguments } from "./arguments.js";
import type { Body } from "./body.js";
import { emitCall } from "./calls.js";
import { lowerLocalClass } from "./classes.js";
import { dereference } from "./conversions.js";
import { lowerExpression, newObject } from "./expressions.js";
import { enclosingClass, enclosingInstance } from "./names.js";
import type { SourceFile } from "./source-file.js";
import { childOfType, type Range, required } from "./syntax.js";
import { localValue, type Value } from "./value.js";

/** What `new` or an enum constant asks for. */
export interface Creation {
  type: ClassType;
  nodes: readonly SyntaxNode[];
  classBody: SyntaxNode | undefined;
  range: Range;
  /** Of the temporary that holds the object. */
  name: string;
  /** The `outer` of `outer.new Inner()`. */
  outer?: Value | undefined;
  /** For `new T<>()`, the type that the context expects. */
  inferredFrom?: Type | undefined;
}

function applyConstructor(
  body: Body,
  type: ClassType,
  nodes: readonly SyntaxNode[],
  range: Range,
  inferredFrom?: Type,
): Applied {
  const { declaration } = type;
  const signatures = declaration ? body.types.members.methods(declaration, CONSTRUCTOR) : [];
  const diamond = declaration &&
    inferredFrom && { parameters: declaration.typeParameters, type: selfType(declaration) };
  const expected = inferredFrom ?? UNKNOWN;
  return applyArguments(body, {
    methods: { signatures, bindings: bindingsOf(type), isComplete: true },
    nodes,
    range,
    expected,
    diamond,
  });
}

function callConstructor(
  body: Body,
  receiver: Value,
  type: Type,
  applied: Applied,
  range: Range,
  implicit = false,
): void {
  const { dispatch, hierarchy } = body.types;
  const targets = applied.signature ? dispatch.direct(applied.signature.method) : UNKNOWN_TARGETS;
  emitCall(body, {
    name: CONSTRUCTOR,
    owners: hierarchy.ownerNames(type),
    receiver,
    targets,
    applied,
    range,
    result: undefined,
    implicit,
  });
}

/** What an instance of a class keeps of the code that creates it: an outer instance and local variables. */
function capturesOf(body: Body, created: ClassOutline, { outer, range }: Creation): Expression[] {
  const captures = (body.source.classCaptures.get(created) ?? NONE).flatMap((name) => {
    const local = body.locals.get(name);
    return local ? [localValue(local, body.span(range)).expression] : [];
  });
  const around = created.modifiers & STATIC ? undefined : created.outer?.owner;
  const owner =
    around && body.heading.hasThis && enclosingClass(body, (each) => body.types.hierarchy.extends(each, around));
  const instance = outer ?? (owner ? enclosingInstance(body, owner, range) : undefined);
  return instance ? [instance.expression, ...captures] : captures;
}

export function createObject(body: Body, creation: Creation): Value {
  const { nodes, classBody, range, name, inferredFrom } = creation;
  const isInterface = creation.type.declaration?.kind === "interface";
  const applied = isInterface ? undefined : applyConstructor(body, creation.type, nodes, range, inferredFrom);
  const anonymous = classBody && lowerLocalClass(body, classBody);
  const inferred = inferredFrom && applied?.returns.kind === "class" ? applied.returns : creation.type;
  const type = anonymous ? classType(anonymous) : inferred;
  const exact = type.declaration;
  const value = { ...newObject(body, type, exact ? capturesOf(body, exact, creation) : [], range, name), exact };
  if (applied) callConstructor(body, value, type, applied, range);
  if (anonymous?.hasInstanceInitializers)
    callConstructor(body, value, type, applyConstructor(body, type, NONE, range), range, true);
  return value;
}

export function lowerCreation(body: Body, node: SyntaxNode, expected: Type): Value {
  const { source, types } = body;
  const typeNode = required(node, "type");
  const isGeneric = typeNode.type === "generic_type";
  const typeName = source.textOf(isGeneric ? typeNode.children[0] : typeNode);
  const outerNode = node.children[0].named ? node.children[0] : undefined;
  const outer = outerNode && lowerExpression(body, outerNode);
  if (outer) dereference(body, outer, outerNode);
  const outerType = outer && types.hierarchy.upperBound(outer.type);
  const type = outerType?.kind === "class" ? types.names.nested(outerType, typeName) : body.typeAt(typeNode);
  const nodes = required(node, "arguments").children;
  const isDiamond = isGeneric && !typeNode.children[1].children.some(({ named }) => named);
  return createObject(body, {
    type: type.kind === "class" ? type : missingType(typeName),
    nodes,
    classBody: childOfType(node, "class_body"),
    range: node,
    name: `new ${typeName}(${nodes.length > 0 ? "..." : ""})`,
    outer,
    inferredFrom: isDiamond ? expected : undefined,
  });
}

/** Whether a statement is `this(...)` or `super(...)`. Repair turns one that is not the first into a plain call. */
export function isConstructorCall(source: SourceFile, statement: SyntaxNode): boolean {
  if (statement.type !== "expression_statement") return statement.type === "explicit_constructor_invocation";
  const { type, children } = statement.children[0];
  if (type !== "method_invocation" || children.length !== 2) return false;
  const name = source.textOf(children[0]);
  return name === "this" || name === "super";
}

/** Whether a constructor call is `this(...)`. */
export function delegates(source: SourceFile, call: SyntaxNode): boolean {
  return source.textOf(call.child("constructor") ?? required(call, "name")) === "this";
}

export function lowerConstructorCall(body: Body, node: SyntaxNode): void {
  const { owner } = body.scope;
  const outerNode = node.child("object");
  if (outerNode) dereference(body, lowerExpression(body, outerNode), outerNode);
  const isOwn = delegates(body.source, node);
  const type = isOwn ? selfType(owner) : (body.types.hierarchy.superclass(owner) ?? body.source.classNamed(OBJECT));
  const list = required(node, "arguments");
  const range = { start: node.start, end: list.end };
  callConstructor(
    body,
    enclosingInstance(body, owner, range),
    type,
    applyConstructor(body, type, list.children, range),
    range,
  );
  if (!isOwn) body.afterSuperCall?.();
}

/** The `super()` that the user left out, if it runs any of the project's code or may throw. */
export function callSuperImplicitly(body: Body, range: Range): void {
  const { owner } = body.scope;
  const { dispatch, hierarchy } = body.types;
  const type = hierarchy.superclass(owner);
  const method = owner.kind === "class" && owner.name !== "" && dispatch.defaultSuperConstructor(owner);
  if (!type || !method || (method.throws.length === 0 && dispatch.direct(method).targets.length === 0)) return;
  callConstructor(
    body,
    enclosingInstance(body, owner, range),
    type,
    applyConstructor(body, type, NONE, range),
    range,
    true,
  );
}
