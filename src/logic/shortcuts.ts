import { and, atom, type Formula, mapOperands, not, operandsOf, rewrite } from "./formula.js";

type Labels = (proposition: string) => boolean;

/** False only if the formula is false in every state of every machine in which just these propositions occur. */
export function mayHold(formula: Formula, canOccur: Labels): boolean {
  return mayBe(true, formula, canOccur);
}

function mayBe(value: boolean, formula: Formula, canOccur: Labels): boolean {
  switch (formula.kind) {
    case "constant":
      return formula.value === value;
    case "atom":
      return !value || canOccur(formula.name);
    case "not":
      return mayBe(!value, formula.operand, canOccur);
    case "and":
    case "or": {
      const needsAll = (formula.kind === "and") === value;
      for (const operand of formula.operands) if (mayBe(value, operand, canOccur) !== needsAll) return !needsAll;
      return needsAll;
    }
    case "until":
      return mayBe(value, formula.goal, canOccur);
    default:
      return !value || mayBe(true, formula.operand, canOccur);
  }
}

/**
 * Like `mayHold`, for a first state without `barrier`, where `canOccur` speaks only of the paths up to and including their
 * first state with that label. Anything may follow such a state.
 */
export function mayHoldUpTo(formula: Formula, barrier: string, canOccur: Labels, isFirst = true): boolean {
  const within = (part: Formula, first: boolean): boolean => mayHoldUpTo(part, barrier, canOccur, first);
  switch (formula.kind) {
    case "atom":
      return canOccur(formula.name);
    case "and":
      return formula.operands.every((operand) => within(operand, isFirst));
    case "or":
      return formula.operands.some((operand) => within(operand, isFirst));
    case "next":
      return !isFirst || formula.scope !== "global" || within(formula.operand, false);
    case "until":
      return formula.scope !== "global" || !excludes(formula.hold, barrier) || within(formula.goal, false);
    default:
      return true;
  }
}

/** Whether the formula is false wherever the proposition holds. */
function excludes(formula: Formula, proposition: string): boolean {
  const follows = (part: Formula): boolean =>
    part.kind === "atom" ? part.name === proposition : part.kind === "or" && part.operands.some(follows);
  if (formula.kind === "and") return formula.operands.some((operand) => excludes(operand, proposition));
  return formula.kind === "not" && follows(formula.operand);
}

/** The value of a formula without temporal operators in a state with these labels. */
export function holdsLocally(formula: Formula, has: Labels): boolean {
  return valueByLabels(formula, has) === true;
}

/** The value in a state with these labels, if the labels alone decide it. */
function valueByLabels(formula: Formula, has: Labels): boolean | undefined {
  switch (formula.kind) {
    case "constant":
      return formula.value;
    case "atom":
      return has(formula.name);
    case "not": {
      const value = valueByLabels(formula.operand, has);
      return value === undefined ? undefined : !value;
    }
    case "and":
    case "or": {
      const decisive = formula.kind === "or";
      let result: boolean | undefined = !decisive;
      for (const operand of formula.operands) {
        const value = valueByLabels(operand, has);
        if (value === decisive) return decisive;
        if (value === undefined) result = undefined;
      }
      return result;
    }
    case "next":
      return undefined;
    case "always":
      return valueByLabels(formula.operand, has) === false ? false : undefined;
    case "until": {
      const goal = valueByLabels(formula.goal, has);
      return goal !== false || valueByLabels(formula.hold, has) === false ? goal : undefined;
    }
  }
}

/** Whether the successors of a state with these labels, other than the initial one, cannot affect the formula there. */
export function settles(formula: Formula, has: Labels): boolean {
  if ("scope" in formula) {
    if (formula.scope !== "global") return false;
    const askedOfTheState = formula.kind === "next" ? formula.operand : formula;
    if (valueByLabels(askedOfTheState, has) === undefined) return false;
  }
  return operandsOf(formula).every((operand) => settles(operand, has));
}

/** The formula as it would be evaluated if the states with this label were not in the machine. */
export function avoiding(formula: Formula, proposition: string): Formula {
  const allowed = not(atom(proposition));
  return rewrite(formula, (part) => {
    if (!("scope" in part)) return part;
    const guarded = mapOperands(part, (operand) => and(allowed, operand));
    if (part.scope !== "abstract") return guarded;
    return { ...guarded, inCalls: part.inCalls ? and(allowed, part.inCalls) : allowed };
  });
}
