import type { Instruction, IrFunction, Place } from "../../ir/ir.js";

/**
 * The pointers that macros declare so as to evaluate an argument once, as in `T *slot = &(argument)`, each with the one
 * location that it points to. What is done through them is done to that location.
 */
export function macroPointersOf({ instructions, variables }: IrFunction): Map<number, Place> | undefined {
  let pointers: Map<number, Place> | undefined;
  for (const instruction of instructions) {
    if (instruction.op !== "assign" || instruction.value.kind !== "address" || !instruction.macro) continue;
    const { target, value, span } = instruction;
    const { hidden, kind } = variables[target.variable];
    if (!hidden || kind !== "local" || target.steps.length > 0) continue;
    const { steps, variable: base } = value.place;
    const isMoved = (other: Instruction): boolean =>
      (other !== instruction && assigns(other, target.variable)) ||
      (steps.length > 0 && other.span[0] === span[0] && assigns(other, base));
    if (variables[base].hidden || steps.some((step) => typeof step !== "string") || instructions.some(isMoved))
      continue;
    pointers ??= new Map();
    pointers.set(target.variable, value.place);
  }
  return pointers;
}

function assigns(instruction: Instruction, variable: number): boolean {
  if (instruction.op === "call") return instruction.result === variable;
  return (
    instruction.op === "assign" && instruction.target.variable === variable && instruction.target.steps.length === 0
  );
}
