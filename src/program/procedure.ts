import type { Call, IrFunction, Language } from "../ir/ir.js";
import type { LoadedUnit } from "../project/project.js";
import type { CallName } from "./library-model.js";

/** A function of the project. There is one object for each, so it can key a map. */
export class Procedure {
  readonly file: string;
  readonly language: Language;
  /** When it was last worked on, as a count of files checked. */
  lastUsed = 0;
  private decoded: IrFunction | undefined;
  private knownSize: number | undefined;

  constructor(
    readonly unit: LoadedUnit,
    private readonly index: number,
    private readonly inMemory: Set<Procedure>,
  ) {
    this.file = unit.file;
    this.language = unit.language;
  }

  get body(): IrFunction {
    if (!this.decoded) {
      this.decoded = this.unit.body(this.index);
      this.inMemory.add(this);
    }
    return this.decoded;
  }

  get isLocal(): boolean {
    return this.unit.functions[this.index].local === true;
  }

  /** The number of its instructions. */
  get size(): number {
    this.knownSize ??= this.body.instructions.length;
    return this.knownSize;
  }

  /** Frees its instructions until they are next asked for. */
  unload(): void {
    this.decoded = undefined;
    this.inMemory.delete(this);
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
