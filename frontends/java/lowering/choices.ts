import type { Label } from "../../flow-builder.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { BOOLEAN, boxName, INT, promoted, SOME_OBJECT, type Type, UNKNOWN, unboxed } from "../types/type.js";
import type { Body } from "./body.js";
import { forkOn, lowerCondition } from "./conditions.js";
import { convert } from "./conversions.js";
import { lowerExpression } from "./expressions.js";
import { hasPattern, typeTest } from "./patterns.js";
import { type Range, required } from "./syntax.js";
import { constantValue, localValue, type Value, variablePlace } from "./value.js";

/** One way in which an expression with control flow gets its value. */
export interface Arm {
  value: Value;
  range: Range;
  /** Where the value is ready. */
  end: Label;
}

/** Ends an arm here. */
export function armOf(body: Body, value: Value, range: Range): Arm {
  const arm = { value, range, end: body.flow.here };
  body.flow.here = body.flow.label();
  return arm;
}

function primitiveOfArms(values: Value[]): Type | undefined {
  const types = values.map(({ type }) => unboxed(type));
  if (!values.some(({ type }) => type.kind === "primitive") || !types.every((type) => type !== undefined))
    return undefined;
  // In `flag ? 'a' : 0` the constant takes the other side's type.
  const telling = types.filter((type, i) => type !== INT || !values[i].constant);
  return telling.length === 0 ? INT : telling.reduce((one, other) => (one === other ? one : promoted(one, other)));
}

function typeOfArms(body: Body, values: Value[], expected: Type, isPoly: boolean): Type {
  if (values.length === 0 || (isPoly && expected.kind !== "unknown")) return expected;
  const primitive = primitiveOfArms(values);
  if (primitive) return primitive;
  if (expected.kind === "primitive") return expected;
  if (values.some(({ type }) => type === UNKNOWN)) return expected;
  const boxed = values.map(({ type }) => {
    const box = boxName(type);
    return box ? body.source.classNamed(box) : type;
  });
  const common = boxed.reduce((one, other) => body.types.hierarchy.commonType(one, other));
  return common === SOME_OBJECT && expected !== UNKNOWN ? expected : common;
}

/** Brings the arms together, with their value in a temporary. A switch is `isPoly`: its context decides its type. */
export function joinArms(body: Body, arms: Arm[], range: Range, expected: Type, isPoly = false): Value {
  const { flow } = body;
  const values = arms.map(({ value }) => value);
  const type = typeOfArms(body, values, expected, isPoly);
  const reached = arms.filter(({ end }) => flow.isReached(end));
  const result = body.temporary(body.source.excerpt(range), type);
  const join = flow.label();
  for (const { value, range: armRange, end } of arms) {
    flow.here = end;
    const span = body.span(armRange);
    const { expression } = type === UNKNOWN ? value : convert(body, value, type, armRange);
    body.assign(variablePlace(result.variable, span), expression, span);
    flow.jump(join);
  }
  flow.here = join;
  const objects = reached.filter(({ value }) => value.type.kind !== "null");
  if (objects.every(({ value }) => value.exact === objects[0].value.exact)) result.exact = objects[0]?.value.exact;
  return localValue(result, body.span(range));
}

export function lowerConditional(body: Body, node: SyntaxNode, expected: Type): Value {
  const arms: Arm[] = [];
  forkOn(body, required(node, "condition"), (field) => {
    const arm = required(node, field);
    arms.push(armOf(body, lowerExpression(body, arm, expected), arm));
  });
  return joinArms(body, arms, node, expected);
}

/** A condition with control flow, as 0 or 1. */
export function lowerTruthValue(body: Body, node: SyntaxNode): Value {
  const ends = [body.flow.label(), body.flow.label()];
  lowerCondition(body, node, ends[1], ends[0]);
  const arms = ends.map((end, truth) => ({
    value: constantValue({ value: BigInt(truth), type: BOOLEAN }),
    range: node,
    end,
  }));
  return joinArms(body, arms, node, BOOLEAN);
}

export function lowerInstanceof(body: Body, node: SyntaxNode): Value {
  if (hasPattern(node)) return lowerTruthValue(body, node);
  const value = lowerExpression(body, required(node, "left"));
  return { expression: typeTest(body, value, body.typeAt(required(node, "right"))), type: BOOLEAN };
}
