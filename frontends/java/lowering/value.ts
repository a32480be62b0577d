import type { Expression, Place, Span } from "../../../src/ir/ir.js";
import type { ClassOutline } from "../outline/outline.js";
import type { Constant } from "../types/arithmetic.js";
import type { Type } from "../types/type.js";

/** A lowered expression. */
export interface Value {
  expression: Expression;
  type: Type;
  /** Its class at run time, unless it is null. */
  exact?: ClassOutline | undefined;
  constant?: Constant | undefined;
  /** No call can change it: a local, or a path of final fields. */
  isStable?: boolean;
}

/** A variable that the user can name. */
export interface Local {
  name: string;
  variable: number;
  type: Type;
  exact?: ClassOutline | undefined;
}

export function integer(value: number): Expression {
  return { kind: "integer", value };
}

export function opaque(...operands: Expression[]): Expression {
  return { kind: "opaque", operands };
}

export function read(place: Place): Expression {
  return { kind: "read", place };
}

export function variablePlace(variable: number, span: Span): Place {
  return { variable, steps: [], span };
}

export function constantValue(constant: Constant): Value {
  const value = Number(constant.value);
  return {
    expression: Number.isSafeInteger(value) ? integer(value) : opaque(),
    type: constant.type,
    constant,
    isStable: true,
  };
}

export function localValue({ variable, type, exact }: Local, span: Span): Value {
  return { expression: read(variablePlace(variable, span)), type, exact, isStable: true };
}

export function isVariable({ expression }: Value, variable?: number): boolean {
  return (
    expression.kind === "read" &&
    expression.place.steps.length === 0 &&
    (variable === undefined || expression.place.variable === variable)
  );
}
