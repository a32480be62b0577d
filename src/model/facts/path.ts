import type { ValueType, Variable } from "../../ir/ir.js";
import type { Op } from "../code/op.js";
import type { Term } from "./term.js";

export const DEREFERENCE = "*";
/** An element whose index cannot be named. Such a path stands for many locations. */
export const ANY_ELEMENT = "[]";

/** Up to this many children are searched in a list. */
const FEW_CHILDREN = 12;
const NO_SELECTORS: readonly Path[] = [];

/** A variable of one function, with what the whole function does to it. */
export class Root {
  readonly isGlobal: boolean;
  readonly isTemporary: boolean;
  readonly type: ValueType;
  /** It stands for a literal operand or a result on its way. */
  readonly isUnnamed: boolean;
  /** The position of the parameter whose entry value it always has. */
  parameter: number | undefined = undefined;
  addressTaken = false;
  /** Its address is stored in a table or a struct of the function, or behind a pointer. */
  storedIn: "aggregate" | "memory" | undefined = undefined;

  constructor(
    readonly index: number,
    readonly variable: Variable,
  ) {
    this.isGlobal = variable.kind === "global";
    this.isTemporary = variable.kind === "temporary";
    this.type = variable.type;
    this.isUnnamed = variable.name === "";
  }
}

/** 30 bits that stand for the name of a field or a global. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < name.length; index++) hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

let pathCount = 0;

/**
 * A storage location, named from a variable. Paths of one function are unique, so `===` compares them.
 * The object that `p` points to is the path `p *`.
 */
export class Path {
  /** Orders paths within one state. Says nothing across runs. */
  readonly id = pathCount++;
  readonly length: number;
  readonly dereferences: number;
  readonly vague: boolean;
  /** The last field on the way, or else the variable's name. */
  readonly name: string;
  /** Other variables that select this location, such as an index. */
  readonly selectors: readonly Path[];
  /** The term that reads it. */
  term: Term | undefined;
  owner: string | undefined;
  /** The last op of the function that has it as its target. */
  lastWriter: Op | undefined;
  /** It is a pointer in a union. */
  isOverlaid = false;
  private hash = -1;
  private firstChild: Path | undefined;
  private nextSibling: Path | undefined;
  private manyChildren: Map<string, Path> | undefined;
  private pointee: Path | undefined;

  constructor(
    readonly root: Root,
    readonly parent?: Path,
    readonly step: string = "",
    selectors: readonly Path[] = NO_SELECTORS,
  ) {
    this.length = parent ? parent.length + 1 : 0;
    this.dereferences = (parent?.dereferences ?? 0) + (step === DEREFERENCE ? 1 : 0);
    this.vague = step === ANY_ELEMENT || (parent?.vague ?? false);
    this.name = step.startsWith(".") ? step : (parent?.name ?? root.variable.key ?? root.variable.name);
    this.selectors = parent?.selectors.length ? [...parent.selectors, ...selectors] : selectors;
  }

  get isAssigned(): boolean {
    return this.lastWriter !== undefined;
  }

  get nameHash(): number {
    if (this.hash < 0) this.hash = hashOf(this.name);
    return this.hash;
  }

  get target(): Path {
    this.pointee ??= new Path(this.root, this, DEREFERENCE);
    return this.pointee;
  }

  /** Whether code outside the function can change what is stored here. */
  get inMemory(): boolean {
    return this.dereferences > 0 || this.root.isGlobal || this.root.addressTaken;
  }

  /** The path of the variable that this one starts from. */
  get variable(): Path {
    return this.parent?.variable ?? this;
  }

  child(step: string, selectors?: readonly Path[]): Path {
    if (step === DEREFERENCE) return this.target;
    let count = 0;
    for (let known = this.firstChild; known; known = known.nextSibling, count++) if (known.step === step) return known;
    const child = this.manyChildren?.get(step) ?? new Path(this.root, this, step, selectors);
    if (count < FEW_CHILDREN) {
      child.nextSibling = this.firstChild;
      this.firstChild = child;
    } else {
      this.manyChildren ??= new Map();
      this.manyChildren.set(step, child);
    }
    return child;
  }

  extend(steps: readonly string[]): Path {
    let path: Path = this;
    for (const step of steps) path = path.child(step);
    return path;
  }

  startsWith(prefix: Path): boolean {
    if (this.root !== prefix.root) return false;
    let path: Path | undefined = this;
    while (path && path.length > prefix.length) path = path.parent;
    return path === prefix;
  }

  /** Whether the way here follows a pointer that is stored in `cell`, so that writing `cell` leads elsewhere. */
  goesThrough(cell: Path): boolean {
    return (this.dereferences > cell.dereferences && this.startsWith(cell)) || this.selectors.includes(cell);
  }

  /** Whether this is `whole` or one of its own fields or elements. */
  isPartOf(whole: Path): boolean {
    return this.dereferences === whole.dereferences && this.startsWith(whole);
  }

  hasStep(step: string): boolean {
    return this.step === step || (this.parent?.hasStep(step) ?? false);
  }

  stepsAfter(length: number): string[] {
    const steps = new Array<string>(Math.max(0, this.length - length));
    for (let path: Path | undefined = this; path && path.length > length; path = path.parent)
      steps[path.length - length - 1] = path.step;
    return steps;
  }

  /** This path with its prefix `from` replaced by `to`. */
  moved(from: Path, to: Path): Path {
    if (this === from || !this.parent) return to;
    return this.parent
      .moved(from, to)
      .child(
        this.step,
        this.selectors.length === 0 ? NO_SELECTORS : this.selectors.slice(this.parent.selectors.length),
      );
  }
}

/** A bit for the path's variable, modulo 32. */
export function rootBit(path: Path): number {
  return 1 << (path.root.index & 31);
}
