import type { Assign, Place } from "../../../src/ir/ir.js";
import { type SyntaxNode, withoutParentheses } from "../../syntax-tree.js";
import { SyntaxReader } from "../outline/syntax-reader.js";
import { arrayOf, INT, SOME_OBJECT, type Type, UNKNOWN } from "../types/type.js";
import type { Body } from "./body.js";
import { convert, isOverwritten, preserve } from "./conversions.js";
import { dimensionCount, lowerAs, lowerElement, lowerExpression } from "./expressions.js";
import { applyBinary } from "./operators.js";
import { childOfType, type Range, Refusal, required } from "./syntax.js";
import { constantValue, isVariable, type Local, read, type Value, variablePlace } from "./value.js";

const ONE = constantValue({ value: 1n, type: INT });

interface Target {
  place: Place;
  value: Value;
}

/** Lowers the left side of `assignment`, so that its right side cannot move it. */
function lowerTarget(body: Body, written: SyntaxNode, assignment: Range): Target {
  const node = withoutParentheses(written);
  const value = node.type === "array_access" ? lowerElement(body, node, assignment) : lowerExpression(body, node);
  if (value.expression.kind !== "read") throw new Refusal("assignment to something that is no variable");
  const { place } = value.expression;
  if (node.type !== "field_access" || place.steps.length < 2) return { place, value };
  const object = node.children[0];
  const base = read({ variable: place.variable, steps: place.steps.slice(0, -2), span: body.span(object) });
  if (!isOverwritten(body, base, { start: node.end, end: assignment.end })) return { place, value };
  const { variable } = body.temporary(body.source.excerpt(object), SOME_OBJECT);
  body.assign(variablePlace(variable, place.span), base, body.span(object));
  const pinned = { ...place, variable, steps: place.steps.slice(-2) };
  return { place: pinned, value: { expression: read(pinned), type: value.type } };
}

function store(body: Body, place: Place, value: Value, range: Range, isInitializer = false, implicit = false): void {
  const assign: Assign = {
    op: "assign",
    span: body.span(range),
    target: place,
    value: value.expression,
    next: body.flow.label(),
  };
  if (isInitializer) assign.initializer = true;
  body.emit(assign, implicit);
}

/** Whether lowering `node` to `value` has put a call's result into `local` already. */
function isStored(node: SyntaxNode, value: Value, local: Local): boolean {
  return isVariable(value, local.variable) && node.type !== "identifier";
}

export function lowerAssignment(body: Body, node: SyntaxNode): Value {
  const [left, operator, right] = node.children;
  const target = lowerTarget(body, left, node);
  const { type } = target.value;
  if (operator.type === "=") {
    const local = left.type === "identifier" ? body.locals.get(body.source.textOf(left)) : undefined;
    const value = lowerAs(body, right, type, local);
    if (!local || !isStored(right, value, local)) store(body, target.place, value, node);
    return { ...target.value, exact: value.exact };
  }
  const before = { value: preserve(body, target.value, left, right.end), range: left };
  const operand = { value: lowerExpression(body, right), range: right };
  storeResult(body, target, applyBinary(body, operator.type.slice(0, -1), before, operand, node), node);
  return target.value;
}

function storeResult(body: Body, { place, value: { type } }: Target, result: Value, range: Range): void {
  store(body, place, type === UNKNOWN ? result : convert(body, result, type, range), range);
}

export function lowerUpdate(body: Body, node: SyntaxNode, isDiscarded: boolean): Value {
  const isPostfix = node.children[0].named;
  const operand = node.children[isPostfix ? 0 : 1];
  const operator = node.children[isPostfix ? 1 : 0].type[0];
  const target = lowerTarget(body, operand, operand);
  const value = isPostfix && !isDiscarded ? body.spill(target.value, operand) : target.value;
  const result = applyBinary(body, operator, { value, range: operand }, { value: ONE, range: node }, node);
  storeResult(body, target, result, node);
  return value;
}

/** Stores a field's initialiser. */
export function initializeField(body: Body, field: Value, declarator: SyntaxNode): void {
  if (field.expression.kind !== "read") return;
  store(body, field.expression.place, lowerAs(body, required(declarator, "value"), field.type), declarator, true);
}

/** The type of `declaration`, with the brackets after the name in `declarator`; undefined for `var`. */
export function declaredType(body: Body, declaration: SyntaxNode, declarator: SyntaxNode): Type | undefined {
  const node = required(declaration, "type");
  if (body.source.textOf(node) === "var") return undefined;
  return arrayOf(body.typeAt(node), dimensionCount(declarator.child("dimensions")));
}

function declaredModifiers(body: Body, declaration: SyntaxNode): number {
  const modifiers = childOfType(declaration, "modifiers");
  return modifiers ? new SyntaxReader(body.source.textOf(modifiers)).modifiers() : 0;
}

/** Declares one local, which can be named up to the offset `scopeEnd`. A resource is its own declarator. */
export function declareLocal(body: Body, declaration: SyntaxNode, declarator: SyntaxNode, scopeEnd: number): Local {
  const nameNode = required(declarator, "name");
  const name = body.source.textOf(nameNode);
  const type = declaredType(body, declaration, declarator);
  const modifiers = type?.kind === "array" ? 0 : declaredModifiers(body, declaration);
  const local = body.bind(body.newLocal(name, type ?? UNKNOWN, modifiers));
  const node = declarator.child("value");
  if (!node) return local;
  const isResource = declaration === declarator;
  const into = isResource ? undefined : local;
  const value = type ? lowerAs(body, node, type, into) : lowerExpression(body, node, UNKNOWN, into);
  if (!type) body.retype(local, value.type);
  if (value.exact && !body.source.effects.hasWrite(declarator.end, scopeEnd, name)) local.exact = value.exact;
  if (!isStored(node, value, local)) {
    const range = { start: nameNode.start, end: declarator.end };
    store(body, variablePlace(local.variable, body.span(nameNode)), value, range, true, isResource);
  }
  return local;
}

/** Declares a pattern or loop variable with its value. The caller binds it. */
export function declareImplicitly(body: Body, nameNode: SyntaxNode, type: Type, value: Value): Local {
  const local = body.newLocal(body.source.textOf(nameNode), type);
  store(body, variablePlace(local.variable, body.span(nameNode)), value, nameNode, true, true);
  return local;
}
