import type { ExceptionType } from "../../ir/ir.js";
import type { LibraryModel, ModelOutcome } from "../../program/library-model.js";
import type { Op } from "../code/op.js";
import { type Condition, conditionsKey, isSamePort } from "../code/ports.js";
import { ANYTHING, type Value, valueOfClass } from "../facts/value.js";

/** One way in which a call can end. */
export interface Way {
  readonly value: Value;
  readonly thrown: ExceptionType | undefined;
  /** What must have held when the call was made. */
  readonly given: readonly Condition[];
  /** What the out-parameters hold afterwards. */
  readonly written: readonly Condition[];
  /** For a library call: its model's outcome. */
  readonly outcome: ModelOutcome | undefined;
}

const NO_CONDITIONS: readonly Condition[] = [];

/** All ways are made here, so that they have one shape and share their empty lists. */
export function newWay(
  value: Value,
  thrown?: ExceptionType,
  given: readonly Condition[] = NO_CONDITIONS,
  written: readonly Condition[] = NO_CONDITIONS,
  outcome?: ModelOutcome,
): Way {
  return {
    value,
    thrown,
    given: given.length > 0 ? given : NO_CONDITIONS,
    written: written.length > 0 ? written : NO_CONDITIONS,
    outcome,
  };
}

export const RETURNS_ANYTHING: Way = newWay(ANYTHING);

/** An exception that no declaration or visible `throw` announces. */
export const UNSEEN: ExceptionType = ["an exception"];

export function throwing(thrown: ExceptionType): Way {
  return newWay(ANYTHING, thrown);
}

export function modelWays(op: Op, model: LibraryModel): Way[] {
  return model.outcomes.map((outcome) => {
    const { returns, requires } = outcome;
    const given = requires.map(({ operand, is, mask }) => ({
      port: { root: op.positionOf(operand) ?? op.operands.length, steps: [] },
      mask,
      value: valueOfClass(is),
    }));
    const value = returns === undefined || typeof returns === "object" ? ANYTHING : valueOfClass(returns);
    return newWay(value, undefined, given, NO_CONDITIONS, outcome);
  });
}

function joinConditions(a: readonly Condition[], b: readonly Condition[]): Condition[] {
  const joined: Condition[] = [];
  for (const { port, mask, value } of a) {
    const either = b.find((other) => other.mask === mask && isSamePort(other.port, port))?.value;
    const both = either && value.join(either);
    if (both && !both.isAnything) joined.push({ port, mask, value: both });
  }
  return joined;
}

export function joinWays(a: Way, b: Way): Way {
  return newWay(
    a.value.join(b.value),
    b.thrown,
    joinConditions(a.given, b.given),
    joinConditions(a.written, b.written),
  );
}

/** Joins the ways that have the same key. */
export function mergeWays(ways: readonly Way[], keyOf: (way: Way) => string): readonly Way[] {
  if (ways.length < 2) return ways;
  const merged = new Map<string, Way>();
  for (const way of ways) {
    const key = way.thrown ? `${way.thrown[0]} ${keyOf(way)}` : keyOf(way);
    const known = merged.get(key);
    merged.set(key, known ? joinWays(known, way) : way);
  }
  return [...merged.values()];
}

export function sideEffectsKey({ given, written }: Way): string {
  return `${conditionsKey(given)};${conditionsKey(written)}`;
}

/** Whether a caller can tell this way from others by its result. */
export function tellsOutcome({ value, thrown }: Way): boolean {
  return thrown !== undefined || value.isZero || !value.has(0);
}
