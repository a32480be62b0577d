import type { Code } from "../code/code.js";
import { isChangedBy } from "../code/liveness.js";
import type { Facts } from "../facts/facts.js";
import type { Path } from "../facts/path.js";
import { maskOf, type Term, TermKind } from "../facts/term.js";
import { ANYTHING, NONZERO, Trust, Value } from "../facts/value.js";
import { evaluate, isOverwritten, maskedValue } from "./evaluate.js";
import type { State } from "./state.js";

/** How many conditions on callers' values one path keeps. */
const MAX_GIVEN = 10;

/** Restricts a term to `allowed`. False when the state rules that out; going against a weak fact sets `doubt`. */
export function assume(code: Code, state: State, term: Term, allowed: Value): boolean {
  if (allowed.isAnything) return true;
  if (term.kind === TermKind.Test) {
    if (allowed.has(0) && allowed.has(1)) return true;
    if (!allowed.has(0) && !allowed.has(1)) return false;
    return assume(code, state, term.left, allowed.has(1) ? term.value : term.otherwise);
  }
  const current = evaluate(term, state);
  const met = current.meet(allowed);
  if (!met && current.trust !== Trust.Stale) return false;
  if (!met || (met !== current && current.trust === Trust.Blurred)) state.doubt = Math.max(state.doubt, current.trust);
  const value = met ?? allowed;
  if (term.kind === TermKind.Constant || term.kind === TermKind.Address) return true;
  if (met !== current) {
    remember(code, state, term, value);
    const isCondition =
      (term.fromCaller || (maskOf(term) !== undefined && term.left.fromCaller)) &&
      !isOverwritten(state, term) &&
      (state.given.size < MAX_GIVEN || state.given.get(term));
    if (isCondition) {
      state.given = state.given.with(term, value.trusted(term.inMemory && state.afterCall ? Trust.Stale : Trust.Sure));
    }
  }
  if (term.mirror) return assume(code, state, term.mirror, value.trusted(Trust.Sure));
  if (term.kind === TermKind.Instance) return value.has(0) || assume(code, state, term.left, NONZERO);
  return term.kind !== TermKind.Order || assumeOrder(code, state, term, value);
}

function assumeOrder(code: Code, state: State, { left, right }: Term, sign: Value): boolean {
  const leftValue = evaluate(left, state);
  return (
    assume(code, state, left, boundBy(evaluate(right, state), sign, sign.high <= 0, sign.low >= 0)) &&
    assume(code, state, right, boundBy(leftValue, sign, sign.low >= 0, sign.high <= 0))
  );
}

/** What a value can be whose difference from `other` has this sign. */
function boundBy(other: Value, sign: Value, isBelow: boolean, isAbove: boolean): Value {
  if (sign.isZero) return other.trusted(Trust.Sure);
  if (other.isAnything) return ANYTHING;
  const gap = sign.has(0) ? 0 : 1;
  const hole = gap === 1 && other.isConstant ? other.low : undefined;
  return new Value(isAbove ? other.low + gap : -Infinity, isBelow ? other.high - gap : Infinity, hole);
}

function remember(code: Code, state: State, term: Term, value: Value): void {
  if (!code.facts.isLive(term, state.at) || (value.isAnything && value.trust !== Trust.Blurred)) return;
  const blurred = value.trust === Trust.Blurred && !value.isConstant;
  state.facts = state.facts.with(term, value.trusted(blurred ? Trust.Blurred : Trust.Sure));
}

/** Drops what is known of a location, and of fields of its name that another pointer may reach. */
export function forget(state: State, target: Path): void {
  const shared = target.dereferences > 0 && target.step === target.name ? target.name : undefined;
  state.facts = without(state.facts, target, shared, false);
  if (!target.inMemory) return;
  // What the path needed of the caller stays true of the caller, but no longer of the location.
  state.given = without(state.given, target, shared, true);
  if (target.term?.fromCaller || target.root.parameter !== undefined) state.afterWrite = true;
}

function without(facts: Facts, target: Path, shared: string | undefined, keepsRewritten: boolean): Facts {
  let kept = facts;
  for (let fact = facts; fact.rest; fact = fact.rest) {
    const { term } = fact;
    const changes =
      isChangedBy(term, target) || (shared && term.inMemory && term.reads.some((path) => path.hasStep(shared)));
    if (changes && !(keepsRewritten && term.isRewritten)) kept = kept.without(term);
  }
  return kept;
}

export function store(code: Code, state: State, target: Path, value: Value): void {
  forget(state, target);
  if (target.term) remember(code, state, target.term, value);
}

export function assign(code: Code, state: State, target: Path, source: Term, value: Value): void {
  const masks = source.kind === TermKind.Arithmetic && target.term ? code.facts.masks?.get(target.term) : undefined;
  const maskValues = masks?.map((masked) => maskedValue(masked, source, state));
  // A counter keeps only its sign, so that a loop has few states.
  const counts = source.kind === TermKind.Arithmetic && source.reads.includes(target) && !/[|&]/.test(source.operator);
  store(code, state, target, counts ? counted(value) : value);
  masks?.forEach((masked, index) => {
    const known = maskValues?.[index];
    if (known) remember(code, state, masked, known);
  });
}

function counted(value: Value): Value {
  const { low, high, trust } = value.coarse();
  return value.isZero ? value : new Value(low, high, undefined, undefined, trust);
}
