import type { Branch, Expression } from "../../../src/ir/ir.js";
import type { Label } from "../../flow-builder.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { bindingsOf, substitute, type Type, UNKNOWN } from "../types/type.js";
import { declareImplicitly } from "./assignments.js";
import type { Body } from "./body.js";
import { instanceField } from "./names.js";
import { childOfType, type Range, required } from "./syntax.js";
import { type Local, opaque, type Value } from "./value.js";

/** Whether the node is an `instanceof` that declares variables. */
export function hasPattern(node: SyntaxNode): boolean {
  return node.type === "instanceof_expression" && (node.child("name") ?? node.child("pattern")) !== undefined;
}

export function typeTest(body: Body, value: Value, type: Type): Expression {
  return { kind: "instanceof", operand: value.expression, type: body.types.hierarchy.erasedName(type) };
}

function componentValue(body: Body, record: Value, type: Type, position: number, range: Range): Value {
  const owner = type.kind === "class" ? type.declaration : undefined;
  const component = owner?.components[position];
  const field = owner && component && body.types.members.field(owner, component.name);
  if (!field || type.kind !== "class") return { expression: opaque(record.expression), type: UNKNOWN };
  return instanceField(body, record, range, { ...field, type: substitute(field.type, bindingsOf(type)) }, range);
}

function matchComponents(body: Body, record: Value, type: Type, pattern: SyntaxNode, otherwise: Label): Local[] {
  const { hierarchy } = body.types;
  return (childOfType(pattern, "record_pattern_body")?.children ?? []).flatMap((node, position) => {
    const value = componentValue(body, record, type, position, node);
    if (node.type === "record_pattern") return matchPattern(body, value, node, node, otherwise);
    const [typeNode, name] = node.children;
    if (!name) return [];
    const wanted = body.source.textOf(typeNode) === "var" ? value.type : body.typeAt(typeNode);
    // A nested pattern of the component's own type matches null too.
    const isTotal = wanted === value.type || hierarchy.ownerNames(value.type).includes(hierarchy.erasedName(wanted));
    if (!isTotal && wanted.kind !== "primitive") {
      const test = value.type.kind === "unknown" ? opaque(value.expression) : typeTest(body, value, wanted);
      body.require(test, body.span(node), otherwise);
    }
    return [declareImplicitly(body, name, wanted, value)];
  });
}

/** Goes on where the value matches, and returns the pattern's variables. `node` is a pattern, a type or an `instanceof`. */
export function matchPattern(
  body: Body,
  subject: Value,
  subjectRange: Range,
  node: SyntaxNode,
  otherwise: Label,
  origin?: Branch["origin"],
): Local[] {
  const pattern = node.child("pattern") ?? node;
  const isInstanceof = pattern.type === "instanceof_expression";
  const value = subject.expression.kind === "read" ? subject : body.spill(subject, subjectRange);
  const isBareType = !isInstanceof && !pattern.type.endsWith("_pattern");
  const type = body.typeAt(isInstanceof ? required(pattern, "right") : isBareType ? pattern : pattern.children[0]);
  body.require(typeTest(body, value, type), body.span(node), otherwise, origin);
  if (isBareType) return [];
  if (pattern.type !== "record_pattern") {
    return [declareImplicitly(body, isInstanceof ? required(pattern, "name") : pattern.children[1], type, value)];
  }
  body.source.descend();
  const locals = matchComponents(body, value, type, pattern, otherwise);
  body.source.nesting--;
  return locals;
}
