import type { LibraryModel, ModelOutcome, Operand } from "../../program/library-model.js";

const uniformModels = new WeakMap<LibraryModel, LibraryModel>();

/** The same model with every field present, if undefined. V8 reads fields slowly from objects of many shapes. */
export function withAllFields(model: LibraryModel): LibraryModel {
  let uniform = uniformModels.get(model);
  if (!uniform) {
    const { outcomes, reentrant, shared, blocks, unreferences, part } = model;
    uniform = { outcomes: outcomes.map(uniformOutcome), reentrant, shared, blocks, unreferences, part };
    uniformModels.set(model, uniform);
  }
  return uniform;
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
