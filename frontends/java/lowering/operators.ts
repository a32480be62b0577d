import type { BinaryOperator, Expression } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { foldBinary, foldUnary } from "../types/arithmetic.js";
import { BOOLEAN, isClass, isFloating, promoted, STRING, UNKNOWN } from "../types/type.js";
import type { Body } from "./body.js";
import { lowerTruthValue } from "./choices.js";
import { preserve, toPrimitive } from "./conversions.js";
import { lowerExpression, lowerPrimitive } from "./expressions.js";
import { binaryOperator, type Range } from "./syntax.js";
import { constantValue, opaque, type Value } from "./value.js";

/** A chain such as `a + b + c` goes into a temporary after so many links, which keeps expressions shallow. */
const MAX_LINKS = 16;

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const SHIFTS = new Set(["<<", ">>", ">>>"]);

/** A lowered operand and its text. */
export interface Operand {
  value: Value;
  range: Range;
}

export function isShortCircuit(operator: string): boolean {
  return operator === "&&" || operator === "||";
}

export function lowerUnary(body: Body, node: SyntaxNode): Value {
  const operator = node.children[0].type;
  const operand = lowerPrimitive(body, node.children[1]);
  const constant = operand.constant && foldUnary(operator, operand.constant);
  if (constant) return constantValue(constant);
  const type = operator === "!" ? BOOLEAN : promoted(operand.type);
  if (operator !== "!" && operator !== "-" && operator !== "~") return { expression: operand.expression, type };
  const { expression } = operand;
  return { expression: isFloating(type) ? opaque(expression) : { kind: "unary", operator, operand: expression }, type };
}

function concatenate(body: Body, left: Value, right: Value): Value {
  const operands: Expression[] = [];
  for (const { expression, constant } of [left, right]) {
    if (expression.kind === "opaque") operands.push(...expression.operands);
    else if (!constant && expression.kind !== "string") operands.push(expression);
  }
  const isConstant = [left, right].every(({ expression, constant }) => constant || expression.kind === "string");
  const type = body.source.classNamed(STRING);
  return { expression: isConstant ? { kind: "string" } : { kind: "opaque", operands, nonNull: true }, type };
}

/** Applies any binary operator but `&&` and `||`. */
export function applyBinary(body: Body, operator: string, first: Operand, second: Operand, range: Range): Value {
  let left = first.value;
  let right = second.value;
  const constant = left.constant && right.constant && foldBinary(operator, left.constant, right.constant);
  if (constant) return constantValue(constant);
  if (operator === "+") {
    if (isClass(left.type, STRING) || isClass(right.type, STRING)) return concatenate(body, left, right);
    if (left.type.kind === "unknown" || right.type.kind === "unknown") {
      return { expression: opaque(left.expression, right.expression), type: UNKNOWN };
    }
  }
  const isIdentity =
    (operator === "==" || operator === "!=") && left.type.kind !== "primitive" && right.type.kind !== "primitive";
  if (!isIdentity) {
    left = toPrimitive(body, left, first.range);
    right = toPrimitive(body, right, second.range);
  }
  const type = COMPARISONS.has(operator) ? BOOLEAN : promoted(left.type, SHIFTS.has(operator) ? undefined : right.type);
  // An operand of unknown type may be a floating-point number, which can be divided by zero.
  const mayBeFloating =
    isFloating(left.type) || isFloating(right.type) || (type === UNKNOWN && "/%".includes(operator));
  if (mayBeFloating || operator === ">>>") return { expression: opaque(left.expression, right.expression), type };
  const expression: Expression = {
    kind: "binary",
    operator: operator as BinaryOperator,
    left: left.expression,
    right: right.expression,
    span: body.span(range),
  };
  return { expression, type };
}

export function lowerBinary(body: Body, node: SyntaxNode): Value {
  if (isShortCircuit(binaryOperator(node))) return lowerTruthValue(body, node);
  const chain: SyntaxNode[] = [];
  let leftmost = node;
  while (leftmost.type === "binary_expression" && !isShortCircuit(binaryOperator(leftmost))) {
    chain.push(leftmost);
    leftmost = leftmost.children[0];
  }
  let value = lowerExpression(body, leftmost);
  for (let links = 1, link = chain.pop(); link; link = chain.pop(), links++) {
    const [leftNode, operator, rightNode] = link.children;
    const isLong = links % MAX_LINKS === 0 && !value.constant && value.expression.kind !== "string";
    const left = {
      value: isLong ? body.spill(value, leftNode) : preserve(body, value, leftNode, rightNode.end),
      range: leftNode,
    };
    value = applyBinary(body, operator.type, left, { value: lowerExpression(body, rightNode), range: rightNode }, link);
  }
  return value;
}
