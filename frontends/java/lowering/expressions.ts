import type { Expression } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { literalConstant } from "../types/arithmetic.js";
import { arrayOf, CHAR, DOUBLE, FLOAT, INT, NULL, STRING, type Type, UNKNOWN } from "../types/type.js";
import { lowerAssignment, lowerUpdate } from "./assignments.js";
import type { Body } from "./body.js";
import { lowerInvocation } from "./calls.js";
import { lowerConditional, lowerInstanceof } from "./choices.js";
import { cast, convert, placeIn, preserve, preserveBase, toPrimitive } from "./conversions.js";
import { lowerCreation } from "./creation.js";
import { lowerLambda, lowerMethodReference } from "./lambdas.js";
import { enclosingInstance, lowerName } from "./names.js";
import { lowerBinary, lowerUnary } from "./operators.js";
import { lowerSwitchExpression } from "./switches.js";
import { childrenIn, type Range, Refusal, required } from "./syntax.js";
import { constantValue, type Local, opaque, read, type Value } from "./value.js";

/** Where the value goes: straight into a local if a call can put it there, or nowhere. */
export type Destination = Local | "discard" | undefined;

/** `expected` is the type that the context asks for. It guides inference; the value is not converted to it. */
export function lowerExpression(body: Body, node: SyntaxNode, expected: Type = UNKNOWN, into?: Destination): Value {
  body.source.descend();
  const value = lowerByType(body, node, expected, into);
  body.source.nesting--;
  return value;
}

/** Lowers an expression for a variable of type `type`. */
export function lowerAs(body: Body, node: SyntaxNode, type: Type, into?: Destination): Value {
  return convert(body, lowerExpression(body, node, type, into), type, node);
}

export function lowerPrimitive(body: Body, node: SyntaxNode): Value {
  return toPrimitive(body, lowerExpression(body, node), node);
}

function lowerByType(body: Body, node: SyntaxNode, expected: Type, into: Destination): Value {
  switch (node.type) {
    case "identifier":
    case "field_access":
      return lowerName(body, node);
    case "method_invocation":
      return lowerInvocation(body, node, expected, into);
    case "binary_expression":
      return lowerBinary(body, node);
    case "parenthesized_expression":
      return lowerExpression(body, node.children[0], expected, into);
    case "string_literal":
      return { expression: { kind: "string" }, type: body.source.classNamed(STRING), isStable: true };
    case "decimal_integer_literal":
    case "hex_integer_literal":
    case "octal_integer_literal":
    case "binary_integer_literal":
    case "character_literal":
    case "true":
    case "false": {
      const constant = literalConstant(body.source.textOf(node));
      return constant
        ? constantValue(constant)
        : { expression: opaque(), type: node.type === "character_literal" ? CHAR : INT };
    }
    case "null_literal":
      return { expression: { kind: "null" }, type: NULL, isStable: true };
    case "this":
      return enclosingInstance(body, body.scope.owner, node);
    case "assignment_expression":
      return lowerAssignment(body, node);
    case "object_creation_expression":
      return lowerCreation(body, node, expected);
    case "array_access":
      return lowerElement(body, node, node);
    case "cast_expression": {
      const type = body.typeAt(required(node, "type"));
      const operand = required(node, "value");
      const staysReference = type.kind !== "primitive" && typeof into === "object" && into.type.kind !== "primitive";
      return cast(body, lowerExpression(body, operand, type, staysReference ? into : undefined), type, operand);
    }
    case "unary_expression":
      return lowerUnary(body, node);
    case "update_expression":
      return lowerUpdate(body, node, into === "discard");
    case "ternary_expression":
      return lowerConditional(body, node, expected);
    case "instanceof_expression":
      return lowerInstanceof(body, node);
    case "array_creation_expression":
      return lowerArrayCreation(body, node);
    case "array_initializer":
      return lowerArrayInitializer(body, node, expected);
    case "decimal_floating_point_literal":
    case "hex_floating_point_literal":
      return { expression: opaque(), type: /f$/i.test(body.source.textOf(node)) ? FLOAT : DOUBLE };
    case "class_literal": {
      const type = body.typeAt(node.children[0]);
      const name = `${body.types.hierarchy.erasedName(type)}.class`;
      const args = type.kind === "primitive" ? [] : [type];
      return { expression: { kind: "symbol", name }, type: { ...body.source.classNamed("java.lang.Class"), args } };
    }
    case "lambda_expression":
      return lowerLambda(body, node, expected).value;
    case "method_reference":
      return lowerMethodReference(body, node, expected).value;
    case "switch_expression":
      return lowerSwitchExpression(body, node, expected);
    default:
      throw new Refusal(`unsupported expression (${node.type})`);
  }
}

/** `whole` reaches to the end of all that is evaluated before the element is read or written. */
export function lowerElement(body: Body, node: SyntaxNode, whole: Range): Value {
  const arrayNode = required(node, "array");
  const indexNode = required(node, "index");
  const array = preserveBase(body, lowerExpression(body, arrayNode), arrayNode, {
    start: arrayNode.end,
    end: whole.end,
  });
  const index = preserveBase(body, lowerPrimitive(body, indexNode), indexNode, { start: node.end, end: whole.end });
  const place = placeIn(body, array, arrayNode, ["*", index.expression], node);
  return { expression: read(place), type: array.type.kind === "array" ? array.type.element : UNKNOWN };
}

/** A new object in a temporary of its own. */
export function newObject(body: Body, type: Type, captures: Expression[], range: Range, name?: string): Value {
  const expression: Expression = { kind: "new", type: body.types.hierarchy.erasedName(type), captures };
  return body.spill({ expression, type }, range, name);
}

/** A new array. Constants among its elements are left out, as there is nothing to keep of them. */
export function newArray(body: Body, type: Type, elements: Value[], range: Range): Value {
  const kept = elements.filter(({ constant, expression }) => !constant && expression.kind !== "string");
  const captures = kept.map(({ expression }) => expression);
  return newObject(body, type, captures, range);
}

function lowerArrayInitializer(body: Body, node: SyntaxNode, type: Type, range: Range = node): Value {
  const element = type.kind === "array" ? type.element : UNKNOWN;
  const elements = node.children.map((child) => preserve(body, lowerAs(body, child, element), child, node.end));
  return newArray(body, type, elements, range);
}

/** The number of `[]` in a `dimensions` node. */
export function dimensionCount(node: SyntaxNode | undefined): number {
  return node?.children.filter(({ type }) => type === "[").length ?? 0;
}

function lowerArrayCreation(body: Body, node: SyntaxNode): Value {
  const dimensions = childrenIn(node, "dimensions");
  const count = dimensions.reduce((sum, each) => sum + dimensionCount(each), 0);
  const type = arrayOf(body.typeAt(required(node, "type")), count);
  const initializer = node.child("value");
  if (initializer) return lowerArrayInitializer(body, initializer, type, node);
  const lengths = dimensions
    .filter((each) => each.type === "dimensions_expr")
    .map(({ children }) => lowerPrimitive(body, children[children.length - 2]));
  return newArray(body, type, lengths, node);
}
