import type { Expression, Place, Step } from "../../../src/ir/ir.js";
import { castConstant } from "../types/arithmetic.js";
import { boxName, isFloating, isReference, type Type, UNKNOWN, unboxed } from "../types/type.js";
import type { Body } from "./body.js";
import { ELEMENT } from "./effects.js";
import type { Range } from "./syntax.js";
import { constantValue, opaque, read, type Value } from "./value.js";

/** The place that `steps` lead to from the object `base`, which is written at `baseRange`. */
export function placeIn(body: Body, base: Value, baseRange: Range, steps: Step[], range: Range): Place {
  const { expression } = base;
  if (expression.kind !== "read") return placeIn(body, body.spill(base, baseRange), baseRange, steps, range);
  return { variable: expression.place.variable, steps: expression.place.steps.concat(steps), span: body.span(range) };
}

export function evaluate(body: Body, value: Expression, range: Range): void {
  body.emit({ op: "evaluate", span: body.span(range), value, next: body.flow.label() });
}

/** Fails here if `value` is null. */
export function dereference(body: Body, value: Value, range: Range): void {
  const { kind } = value.expression;
  if (kind === "read" || kind === "null") evaluate(body, read(placeIn(body, value, range, ["*"], range)), range);
}

/** Unboxes a reference; leaves anything else as it is. */
export function toPrimitive(body: Body, value: Value, range: Range): Value {
  if (!isReference(value.type)) return value;
  const type = unboxed(body.types.hierarchy.upperBound(value.type)) ?? UNKNOWN;
  const box = value.expression.kind === "read" ? value : body.spill(value, range);
  dereference(body, box, range);
  return { expression: read(placeIn(body, box, range, ["*", ".value"], range)), type, isStable: box.isStable === true };
}

/** Whether a value of type `from` can be stored in a variable of type `to` just as it is. */
export function needsNoConversion(from: Type, to: Type): boolean {
  if (to.kind !== "primitive") return from.kind !== "primitive";
  return !isReference(from) && isFloating(from) === isFloating(to);
}

/** Boxes, unboxes or changes between integer and floating point, for a variable of type `to`. */
export function convert(body: Body, value: Value, to: Type, range: Range): Value {
  if (needsNoConversion(value.type, to)) return value;
  if (to.kind !== "primitive") {
    const box = boxName(value.type);
    const expression: Expression = { kind: "opaque", operands: [value.expression], nonNull: true };
    return { expression, type: box ? body.source.classNamed(box) : to };
  }
  const { expression, type } = toPrimitive(body, value, range);
  return { expression: isFloating(type) === isFloating(to) ? expression : opaque(expression), type: to };
}

export function cast(body: Body, value: Value, to: Type, range: Range): Value {
  const constant = value.constant && castConstant(value.constant.value, to);
  if (constant) return constantValue(constant);
  const { expression, exact, isStable } = convert(body, value, to, range);
  return { expression, type: to, exact, isStable: isStable === true };
}

function readsAny(expression: Expression, test: (place: Place) => boolean): boolean {
  switch (expression.kind) {
    case "read":
      return (
        test(expression.place) ||
        expression.place.steps.some((step) => typeof step !== "string" && readsAny(step, test))
      );
    case "unary":
    case "instanceof":
      return readsAny(expression.operand, test);
    case "binary":
      return readsAny(expression.left, test) || readsAny(expression.right, test);
    case "opaque":
      return expression.operands.some((operand) => readsAny(operand, test));
    default:
      return false;
  }
}

/** Whether the code in `later` assigns something that `expression` reads. */
export function isOverwritten(body: Body, expression: Expression, { start, end }: Range): boolean {
  const { effects } = body.source;
  if (!effects.hasWrite(start, end)) return false;
  return readsAny(expression, ({ variable, steps }) => {
    const { kind, name } = body.variables[variable];
    return (
      (kind !== "temporary" && effects.hasWrite(start, end, name)) ||
      steps.some(
        (step) => step !== "*" && effects.hasWrite(start, end, typeof step === "string" ? step.slice(1) : ELEMENT),
      )
    );
  });
}

/** Whether the value reads a field or an element that a call could change. */
export function readsMemory(body: Body, value: Value): boolean {
  if (value.isStable) return false;
  return readsAny(
    value.expression,
    ({ variable, steps }) => steps.length > 0 || body.variables[variable].kind === "global",
  );
}

/** Keeps the value written at `range` as it is now, while the code from there up to the offset `end` runs. */
export function preserve(body: Body, value: Value, range: Range, end: number): Value {
  if (range.end >= end || value.constant) return value;
  const changes =
    (!value.isStable && body.source.effects.hasCall(range.end, end) && readsMemory(body, value)) ||
    isOverwritten(body, value.expression, { start: range.end, end });
  return changes ? body.spill(value, range) : value;
}

/** Like `preserve` for an object that is about to be indexed or written to, whose place stays whole across calls. */
export function preserveBase(body: Body, value: Value, range: Range, later: Range): Value {
  return isOverwritten(body, value.expression, later) ? body.spill(value, range) : value;
}
