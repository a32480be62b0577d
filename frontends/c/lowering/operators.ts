import type { BinaryOperator, Expression } from "../../../src/ir/ir.js";
import { applyBinary, applyUnary, converted, isComparison, promoted } from "../declarations/arithmetic.js";
import { evaluate, unaryEnd } from "../declarations/static-expression.js";
import { type CType, isInteger, isSameType, SIZE, targetOf } from "../declarations/types.js";
import type { FunctionContext, Site } from "./function-context.js";
import { computed, constantValue, nonZero, opaque, storedAs, type Value } from "./values.js";

/** The operators on values, which fold constants. */

export function unary(operator: string, operand: Value): Value {
  const { type, constant } = applyUnary(operator, operand);
  if (constant !== undefined) return constantValue(constant, type);
  if (operator !== "!" && operator !== "-" && operator !== "~") return computed(operand.expression, type);
  if (type.kind === "float") return opaque([operand.expression], type);
  return computed({ kind: "unary", operator, operand: operand.expression }, type);
}

export function binary(context: FunctionContext, operator: string, left: Value, right: Value, site: Site): Value {
  const { type, constant } = applyBinary(operator, left, right);
  if (constant !== undefined) return constantValue(constant, type);
  if (type.kind === "float") return opaque([left.expression, right.expression], type);
  if (operator === "/" && left.measured !== undefined && right.measured !== undefined) {
    return elementCount(context, left.measured, right.measured);
  }
  const compares = isComparison(operator);
  // Macros pick their code by the size of an operand, and the other sizes are only bulk.
  const size = compares && right.constant !== undefined ? sizeInMacro(context, left) : undefined;
  if (size) return binary(context, operator, size, right, site);
  const result = computed(
    {
      kind: "binary",
      operator: operator as BinaryOperator,
      left: compares ? comparedWith(left, right.type, operator) : left.expression,
      right: compares ? comparedWith(right, left.type, operator) : right.expression,
      span: context.spanOf(site),
    },
    type,
  );
  if (operator === "+" && type.kind === "pointer") {
    const [base, index] = left.type.kind === "pointer" ? [left, right] : [right, left];
    if (!base.element) result.element = { base, index: index.expression };
  }
  return result;
}

/** A constant takes the form in which the other operand would hold it. */
function comparedWith(value: Value, other: CType, operator: string): Expression {
  if (value.constant === undefined) return value.expression;
  if (other.kind === "pointer") return storedAs(value, other);
  const holder = promoted(other);
  if (!isInteger(holder) || !isInteger(value.type) || holder.bits < value.type.bits) return value.expression;
  return holder.kind === "unsigned" || operator === "==" || operator === "!="
    ? storedAs(value, holder)
    : value.expression;
}

function sizeInMacro({ list, scope }: FunctionContext, { measured }: Value): Value | undefined {
  if (measured === undefined || !list.tokens[measured - 1].macro) return undefined;
  const { type } = evaluate(list, measured, unaryEnd(list, measured), scope);
  const bits = type.kind === "pointer" ? SIZE.bits : isInteger(type) ? type.bits : undefined;
  return bits === undefined ? undefined : constantValue(BigInt(Math.ceil(bits / 8)), SIZE);
}

/** `sizeof table / sizeof table[0]`. */
function elementCount({ list, scope }: FunctionContext, whole: number, part: number): Value {
  const { type } = evaluate(list, whole, unaryEnd(list, whole), scope);
  const element = evaluate(list, part, unaryEnd(list, part), scope).type;
  if (type.kind !== "array") return opaque([], SIZE);
  return type.length !== undefined && isSameType(type.target, element)
    ? constantValue(BigInt(type.length), SIZE)
    : nonZero(SIZE);
}

export function cast(operand: Value, type: CType): Value {
  const constant = operand.constant === undefined ? undefined : converted(operand.constant, type);
  if (constant !== undefined) return constantValue(constant, type);
  if (type.kind === "boolean") return computed(storedAs(operand, type), type);
  const { expression, pointee, element, measured } = operand;
  const result = computed(expression, type.kind === "array" ? operand.type : type, undefined, pointee);
  result.measured = measured;
  if (element && isSameType(targetOf(type), targetOf(operand.type))) result.element = element;
  // Under another type, the same index is another element.
  else if (element?.base.expression.kind === "read")
    result.element = { base: element.base, index: opaque([element.index]).expression };
  return result;
}
