import type { ExceptionType } from "../../ir/ir.js";
import type { LibraryModel, ModelOutcome } from "../../program/library-model.js";
import type { Op } from "../code/op.js";
import { type Condition, conditionsKey, portKey } from "../code/ports.js";
import { ANYTHING, type Value, valueOfClass } from "../facts/value.js";

/** One way in which a call can end. */
export interface Way {
  readonly value: Value;
  readonly thrown?: ExceptionType;
  /** What must have held when the call was made. */
  readonly given: readonly Condition[];
  /** What the out-parameters hold afterwards. */
  readonly written: readonly Condition[];
  /** For a library call: its model's outcome. */
  readonly outcome?: ModelOutcome;
}

export const RETURNS_ANYTHING: Way = { value: ANYTHING, given: [], written: [] };

/** An exception that no declaration or visible `throw` announces. */
export const UNSEEN: ExceptionType = ["an exception"];

export function throwing(thrown: ExceptionType): Way {
  return { value: ANYTHING, thrown, given: [], written: [] };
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
    return { value, given, written: [], outcome };
  });
}

function joinConditions(a: readonly Condition[], b: readonly Condition[]): Condition[] {
  return a.flatMap((condition) => {
    const key = portKey(condition.port);
    const other = b.find(({ port, mask }) => mask === condition.mask && portKey(port) === key);
    const value = other && condition.value.join(other.value);
    return value && !value.isAnything ? [{ ...condition, value }] : [];
  });
}

/** Joins the ways that have the same key. */
export function mergeWays(ways: readonly Way[], keyOf: (way: Way) => string): Way[] {
  const merged = new Map<string, Way>();
  for (const way of ways) {
    const key = `${way.thrown?.[0] ?? ""} ${keyOf(way)}`;
    const known = merged.get(key);
    merged.set(
      key,
      known
        ? {
            value: known.value.join(way.value),
            thrown: way.thrown,
            given: joinConditions(known.given, way.given),
            written: joinConditions(known.written, way.written),
          }
        : way,
    );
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
