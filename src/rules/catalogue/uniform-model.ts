import type { LibraryModel, ModelOutcome, Operand } from "../../program/library-model.js";

/** The same model with every field present, if undefined. V8 reads fields slowly from objects of many shapes. */
export function withAllFields({ outcomes, reentrant, shared, blocks, unreferences, part }: LibraryModel): LibraryModel {
  return { outcomes: outcomes.map(uniformOutcome), reentrant, shared, blocks, unreferences, part };
}

function uniformOutcome({ returns, requires, effects, wraps, owner }: ModelOutcome): ModelOutcome {
  return {
    returns: typeof returns === "object" ? uniformOperand(returns) : returns,
    requires: requires.map(({ operand, is, mask }) => ({ operand: uniformOperand(operand), is, mask })),
    effects: effects.map(({ effect, operand }) => ({ effect, operand: uniformOperand(operand) })),
    wraps: wraps && uniformOperand(wraps),
    owner: owner && uniformOperand(owner),
  };
}

function uniformOperand({ at, rest, element }: Operand): Operand {
  return { at, rest, element };
}
