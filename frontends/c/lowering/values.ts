import type { Expression, Place, Span, Step } from "../../../src/ir/ir.js";
import { converted, isComparison, type Typed } from "../declarations/arithmetic.js";
import { type CType, decayed, isInteger, UNKNOWN, VOID_POINTER } from "../declarations/types.js";

/** A lowered expression. One that designates an object is a `read` of its place. */
export interface Value extends Typed {
  expression: Expression;
  /** For an `address`: the type of the place, whatever the pointer has been cast to. */
  pointee: CType | undefined;
  /** For `base + index` on a pointer. */
  element: { base: Value; index: Expression } | undefined;
  /** For `sizeof`: the index of its operand. */
  measured: number | undefined;
}

const LARGEST = BigInt(Number.MAX_SAFE_INTEGER);
const LARGEST_UNSIGNED = (1n << 64n) - 1n;
const SENTINELS = 1n << 32n;

export const NULL_POINTER: Value = constantValue(0n, VOID_POINTER);

/** Gives every field, so that values have one shape. */
export function computed(expression: Expression, type: CType, constant?: bigint, pointee?: CType): Value {
  return { expression, type, constant, pointee, element: undefined, measured: undefined };
}

export function opaque(operands: Expression[] = [], type: CType = UNKNOWN): Value {
  return computed({ kind: "opaque", operands, nonNull: undefined }, type);
}

export function nonZero(type: CType, operands: Expression[] = []): Value {
  return computed({ kind: "opaque", operands, nonNull: true }, type);
}

export function constantValue(constant: bigint, type: CType): Value {
  return computed(constantExpression(constant, type), type, constant);
}

function constantExpression(constant: bigint, type: CType): Expression {
  if (constant === 0n && type.kind === "pointer") return { kind: "null" };
  if (constant <= LARGEST && constant >= -LARGEST) return { kind: "integer", value: Number(constant) };
  // Sentinels such as `(size_t) -1` move down to the largest exact numbers, where they stay distinct and in order.
  const belowTop = LARGEST_UNSIGNED - constant;
  if (belowTop < SENTINELS) return { kind: "integer", value: Number(LARGEST - belowTop) };
  return { kind: "opaque", operands: [], nonNull: constant > 0n || undefined };
}

/** Gives every field, so that places have one shape. */
export function placeAt(variable: number, span: Span, steps: Step[] = [], owner?: string): Place {
  return { variable, steps, span, owner, overlaid: undefined };
}

export function read(place: Place, type: CType): Value {
  return computed({ kind: "read", place }, type);
}

export function addressOf(place: Place, pointee: CType, type: CType): Value {
  return computed({ kind: "address", place }, type, undefined, pointee);
}

/** What an operand is worth once it is used: an array gives its address, and a `const` integer its value. */
export function used(operand: Value): Value {
  const { expression, type, constant } = operand;
  if (expression.kind !== "read") return operand;
  if (type.kind === "array") return addressOf(expression.place, type, decayed(type));
  return constant === undefined ? operand : constantValue(constant, type);
}

/** The expression that is stored when a value is assigned to, passed as or returned as `type`. */
export function storedAs(value: Value, type: CType): Expression {
  const { constant, expression } = value;
  if (constant !== undefined && (isInteger(type) || type.kind === "pointer")) {
    return type === value.type ? expression : constantExpression(converted(constant, type) ?? constant, type);
  }
  if (type.kind !== "boolean" || value.type.kind === "boolean" || value.type.kind === "unknown") return expression;
  if (
    expression.kind === "binary"
      ? isComparison(expression.operator)
      : expression.kind === "unary" && expression.operator === "!"
  )
    return expression;
  return { kind: "unary", operator: "!", operand: { kind: "unary", operator: "!", operand: expression } };
}

/** Whether working the expression out touches any variable. */
export function readsAnything(expression: Expression): boolean {
  if (expression.kind === "opaque") return expression.operands.length > 0;
  return "place" in expression || expression.kind === "unary" || expression.kind === "binary";
}
