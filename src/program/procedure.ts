import type { Call, IrFunction, Language } from "../ir/ir.js";
import type { Tracked } from "../project/dependencies.js";
import type { LoadedUnit } from "../project/project.js";
import type { CallName } from "./library-model.js";
import type { Links } from "./links.js";
import type { Reached } from "./reach.js";

/** The functions of one file. Whoever has one of them depends on the file already. */
export class LinkedFile {
  /** What the names that it calls and does not define stand for. */
  readonly externals = new Map<string, Tracked<readonly Procedure[]>>();
  private readonly indexesByKey = new Map<string, number[]>();
  private readonly procedures: (Procedure | undefined)[];

  constructor(
    readonly unit: LoadedUnit,
    /** The project's functions whose instructions are decoded. */
    readonly inMemory: Set<Procedure>,
  ) {
    unit.functions.forEach(({ key }, index) => {
      if (this.indexesByKey.get(key)?.push(index) === undefined) this.indexesByKey.set(key, [index]);
    });
    this.procedures = unit.functions.map(() => undefined);
  }

  all(): Procedure[] {
    return this.procedures.map((_, index) => this.at(index));
  }

  /** One for each preprocessor configuration. */
  withKey(key: string): Procedure[] | undefined {
    return this.indexesByKey.get(key)?.map((index) => this.at(index));
  }

  private at(index: number): Procedure {
    this.procedures[index] ??= new Procedure(this, index);
    return this.procedures[index];
  }
}

/** A function of the project. There is one object for each, so it can key a map. */
export class Procedure {
  readonly file: string;
  readonly language: Language;
  readonly isLocal: boolean;
  readonly variant: number | undefined;
  /** The number of its instructions. */
  readonly size: number;
  /** When it was last worked on, as a count of files checked. */
  lastUsed = 0;
  timesUnloaded = 0;
  links: Links | undefined = undefined;
  /** The function as it is seen with each reach. */
  readonly views: (Tracked<Reached> | undefined)[] = [undefined, undefined, undefined, undefined, undefined];
  private decoded: IrFunction | undefined = undefined;

  constructor(
    readonly home: LinkedFile,
    private readonly index: number,
  ) {
    const { file, language, functions } = home.unit;
    this.file = file;
    this.language = language;
    this.isLocal = functions[index].local === true;
    this.variant = functions[index].variant;
    this.size = functions[index].size;
  }

  get body(): IrFunction {
    if (!this.decoded) {
      this.decoded = this.home.unit.body(this.index);
      this.home.inMemory.add(this);
    }
    return this.decoded;
  }

  /** Frees its instructions until they are next asked for. */
  unload(): void {
    this.decoded = undefined;
    this.timesUnloaded++;
    this.home.inMemory.delete(this);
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
