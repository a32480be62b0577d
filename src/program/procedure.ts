import type { Call, IrFunction, Language } from "../ir/ir.js";
import type { LoadedUnit } from "../project/project.js";
import type { CallName } from "./library-model.js";

/** A function of the project. There is one object for each, so it can key a map. */
export class Procedure {
  readonly file: string;
  readonly language: Language;
  /** Some function has reached it from afar, so its summaries are likely to be asked for again. */
  isShared = false;

  constructor(
    readonly unit: LoadedUnit,
    readonly body: IrFunction,
  ) {
    this.file = unit.file;
    this.language = unit.language;
  }

  calls(): Call[] {
    return this.body.instructions.filter((instruction) => instruction.op === "call");
  }
}

export function callName({ callee, arguments: given }: Call): CallName | undefined {
  if (callee.kind === "pointer") return undefined;
  if (callee.kind === "named") {
    return { language: "c", name: callee.name, argumentTypes: given.map(({ kind }) => (kind === "null" ? kind : "")) };
  }
  return { language: "java", name: callee.name, owners: callee.owners, argumentTypes: callee.argumentTypes };
}
