import type { Call, Instruction, Span } from "../../ir/ir.js";
import { type Effect, hasEffect, type LibraryModel, type Operand } from "../../program/library-model.js";
import type { Path } from "../facts/path.js";
import type { Term } from "../facts/term.js";

export interface Access {
  readonly path: Path;
  readonly span: Span;
  /** `locate` only computes an address, or needs the pointer to be valid. */
  readonly mode: "read" | "write" | "locate";
}

export interface Guard {
  readonly branch: Op;
  readonly otherSide: number;
}

export class Shape {
  region: readonly Op[] | null | undefined;
  guards: readonly Guard[] | undefined;
  asksState: boolean | undefined;
}

const NONE: never[] = [];
const NO_INDEXES: readonly number[] = [];

/** An instruction, with its expressions turned into terms and paths. */
export class Op {
  /** A call's receiver and arguments, or the one value that is assigned, tested, returned or thrown. */
  operands: readonly Term[] = NONE;
  accesses: readonly Access[] = NONE;
  divisors: readonly { term: Term; span: Span }[] = NONE;
  /** Values that a new object keeps. */
  captures: readonly Term[] = NONE;
  /** The location that is assigned, declared or given a call's result. */
  target: Path | undefined;
  /** The op before it that has the same target. */
  earlierWriter: Op | undefined;
  model: LibraryModel | undefined;
  /** A call's place among its function's distinct links; -1 if it has a model or no known callee. */
  link = -1;
  readonly kind: Instruction["op"];
  readonly call: Call | undefined;
  /** Enters or leaves a Java monitor. */
  readonly isMonitor: boolean;
  /** Where the arguments start among the operands. */
  readonly firstArgument: number;
  /** The pointer that is called. */
  pointer: Term | undefined;
  /** For a call that only reads one location, as a getter does: that location. */
  accessor: Term | undefined;
  /** A branch's condition, said of what its variable is a copy of. */
  restated: Term | undefined;
  successors: readonly number[] = NO_INDEXES;
  predecessors: readonly number[] = NO_INDEXES;
  /** Several ways lead to it, counting the function's start. */
  isJoin = false;
  /** The position in reverse postorder; -1 when nothing leads here. */
  rank = -1;
  /** A bit for each variable that it names, modulo 32. */
  roots = 0;
  /** The last call of `searchFrom` that came upon it. */
  seenBy = 0;
  /** What the shape of the control flow says of it, once that has been asked. */
  shape: Shape | undefined;

  constructor(
    readonly index: number,
    readonly instruction: Instruction,
  ) {
    this.kind = instruction.op;
    this.call = instruction.op === "call" ? instruction : undefined;
    const callee = this.call?.callee;
    this.isMonitor = callee?.kind === "method" && callee.owners[0] === "synchronized";
    this.firstArgument = this.call?.receiver ? 1 : 0;
  }

  get calleeName(): string | undefined {
    const callee = this.call?.callee;
    return callee?.kind === "pointer" ? undefined : callee?.name;
  }

  get isConstructorCall(): boolean {
    const callee = this.call?.callee;
    return callee?.kind === "method" && callee.name === "new";
  }

  /** Whether it calls a method that code outside the project may override. */
  get isOpenCall(): boolean {
    const callee = this.call?.callee;
    return callee?.kind === "method" && callee.open === true;
  }

  /** Whether a macro wrote it. A hint such as `likely(p)` leaves the test the user's. */
  get isFromMacro(): boolean {
    const { macro } = this.instruction;
    return macro !== undefined && !/likely/i.test(macro);
  }

  /** One comparison of a switch. */
  get isCase(): boolean {
    return this.instruction.op === "branch" && this.instruction.origin === "case";
  }

  get isLoopTest(): boolean {
    return this.instruction.op === "branch" && this.instruction.origin === "loop";
  }

  /** The position among the operands that a model or an event means; undefined for the result. */
  positionOf({ at }: Operand): number | undefined {
    if (at === "return") return this.isConstructorCall ? 0 : undefined;
    if (at === "receiver") return this.firstArgument === 1 ? 0 : this.operands.length;
    return this.firstArgument + at;
  }

  /** Whether it reads or writes through the pointer that is stored in `cell`. */
  follows(cell: Path): boolean {
    return this.accesses.some(({ path, mode }) => mode !== "locate" && path.startsWith(cell.target));
  }

  /** Whether its library model has this effect in any outcome. */
  hasEffect(wanted: Effect): boolean {
    return this.model !== undefined && hasEffect(this.model, wanted);
  }

  /** Whether the model takes the value read from `path` in any state. It may be a macro that fills it. */
  ignores(path: Path): boolean {
    const position = this.operands.findIndex((term) => term.path === path);
    const effects = this.model?.outcomes[0]?.effects ?? [];
    return effects.some(({ effect, operand }) => effect === "ignore" && this.means(operand, position));
  }

  means(operand: Operand, position: number): boolean {
    const first = this.positionOf(operand);
    return first !== undefined && (operand.rest ? position >= first : position === first);
  }
}
