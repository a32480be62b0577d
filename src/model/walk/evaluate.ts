import { maskOf, type Term, TermKind } from "../facts/term.js";
import {
  ANYTHING,
  BOOLEAN,
  constant,
  NEGATIVE,
  NONNEGATIVE,
  NONZERO,
  ONE,
  Trust,
  Value,
  ZERO,
} from "../facts/value.js";
import type { State } from "./state.js";

/** The values that a term can have in a state. */
export function evaluate(term: Term, state: State): Value {
  switch (term.kind) {
    case TermKind.Constant:
      return term.value;
    case TermKind.Address:
      return isInErrorPointer(term, state) ? NEGATIVE : term.value;
    case TermKind.Read:
      return state.subject?.valueOf(term) ?? recall(term, state) ?? term.value;
    case TermKind.Test: {
      const operand = evaluate(term.left, state);
      const truth = !operand.overlaps(term.value) ? ZERO : operand.overlaps(term.otherwise) ? BOOLEAN : ONE;
      return truth.trusted(operand.trust);
    }
    case TermKind.Instance:
      return evaluate(term.left, state).isZero ? ZERO : (recall(term, state) ?? BOOLEAN);
    default: {
      const left = evaluate(term.left, state);
      const right = evaluate(term.right, state);
      const derived = term.kind === TermKind.Order ? order(term, left, right, state) : arithmetic(term, left, right);
      const trusted = derived.isAnything ? derived : derived.trusted(Math.max(left.trust, right.trust));
      const known = recall(term, state);
      return known ? (known.meet(trusted) ?? known) : trusted;
    }
  }
}

/** The address of a first member is the pointer itself, and code passes error pointers on in that way. */
function isInErrorPointer({ path }: Term, { facts }: State): boolean {
  const pointer = path?.dereferences === 1 ? path.variable.term : undefined;
  return pointer !== undefined && (facts.get(pointer)?.high ?? 0) < 0;
}

export function isOverwritten({ afterWrite }: State, { isRewritten }: Term): boolean {
  return isRewritten && afterWrite;
}

/** Memory can change behind the function's back, so what is known of it is never sure. */
function recall(term: Term, state: State): Value | undefined {
  const value = state.facts.get(term) ?? (isOverwritten(state, term) ? undefined : state.given.get(term));
  if (!value || value.trust === Trust.Blurred) return value;
  return value.trusted(term.inMemory ? Trust.Stale : Trust.Sure);
}

function order(term: Term, left: Value, right: Value, state: State): Value {
  const identity = state.subject?.compare(term.left, term.right);
  if (identity) return identity;
  if (left.symbol && right.symbol) return left.symbol === right.symbol ? ZERO : NONZERO;
  if (left.isAnything || right.isAnything) return ANYTHING;
  const low = left.low > right.high ? 1 : left.low === right.high ? 0 : -Infinity;
  const high = left.high < right.low ? -1 : left.high === right.low ? 0 : Infinity;
  return new Value(low, high, low < 0 && high > 0 && !left.overlaps(right) ? 0 : undefined);
}

const isSmall = (value: Value): boolean => value.isConstant && Math.abs(value.low) < 2 ** 31;

function arithmetic({ operator }: Term, left: Value, right: Value): Value {
  const exact = isSmall(left) && isSmall(right);
  switch (operator) {
    case "+":
      return between(left.low + right.low, left.high + right.high);
    case "-":
      if (left.isZero && !right.has(0) && right.low < 0 && right.high > 0) return NONZERO;
      return between(left.low - right.high, left.high - right.low);
    case "*":
    case "<<":
      if (left.isZero || (operator === "*" && right.isZero)) return ZERO;
      if (exact && operator === "*") return constant(left.low * right.low);
      return left.low > 0 && right.low >= (operator === "*" ? 1 : 0) ? new Value(1, Infinity) : ANYTHING;
    case "&":
      if (left.isZero || right.isZero) return ZERO;
      return exact ? constant(left.low & right.low) : isSmall(right) && right.low > 0 ? NONNEGATIVE : ANYTHING;
    case "|":
      if (exact) return constant(left.low | right.low);
      if (left.isZero || right.isZero) return left.isZero ? right : left;
      // A named flag has some bit set.
      return left.has(0) && right.has(0) && !left.isNamed && !right.isNamed ? ANYTHING : NONZERO;
    case "^":
      return exact ? constant(left.low ^ right.low) : ANYTHING;
    default:
      return left.isZero ? ZERO : ANYTHING;
  }
}

function between(low: number, high: number): Value {
  return low === -Infinity && high === Infinity ? ANYTHING : new Value(low, high);
}

/** The value of `masked`, a term `x & constant`, once `x` is assigned `source`; undefined when it is unknown. */
export function maskedValue(masked: Term, source: Term, state: State): Value | undefined {
  const mask = maskOf(masked) ?? 0;
  if (source.kind !== TermKind.Arithmetic || source.left !== masked.left) return undefined;
  const operand = source.right.value;
  if (source.right.kind !== TermKind.Constant || !operand.isConstant) return undefined;
  const bits = operand.low & mask;
  const before = evaluate(masked, state);
  const unchanged = before.low <= 0 && before.high === Infinity && before.has(0) ? undefined : before;
  if (source.operator === "|") return bits === 0 ? unchanged : NONZERO;
  if (source.operator === "&") return bits === 0 ? ZERO : bits === (mask | 0) ? unchanged : undefined;
  return undefined;
}
