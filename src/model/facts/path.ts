import type { Variable } from "../../ir/ir.js";
import type { Term } from "./term.js";

export const DEREFERENCE = "*";
/** An element whose index cannot be named. Such a path stands for many locations. */
export const ANY_ELEMENT = "[]";

/** A variable of one function, with what the whole function does to it. */
export interface Root {
  readonly index: number;
  readonly variable: Variable;
  /** The position of the parameter whose entry value it always has. */
  parameter?: number;
  addressTaken?: true;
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
  private children: Map<string, Path> | undefined;
  private pointee: Path | undefined;

  constructor(
    readonly root: Root,
    readonly parent?: Path,
    readonly step: string = "",
    selectors: readonly Path[] = [],
  ) {
    this.length = parent ? parent.length + 1 : 0;
    this.dereferences = (parent?.dereferences ?? 0) + (step === DEREFERENCE ? 1 : 0);
    this.vague = step === ANY_ELEMENT || (parent?.vague ?? false);
    this.name = step.startsWith(".") ? step : (parent?.name ?? root.variable.key ?? root.variable.name);
    this.selectors = parent?.selectors.length ? [...parent.selectors, ...selectors] : selectors;
  }

  get target(): Path {
    this.pointee ??= new Path(this.root, this, DEREFERENCE);
    return this.pointee;
  }

  /** Whether code outside the function can change what is stored here. */
  get inMemory(): boolean {
    return this.dereferences > 0 || this.root.variable.kind === "global" || this.root.addressTaken === true;
  }

  /** The path of the variable that this one starts from. */
  get variable(): Path {
    return this.parent?.variable ?? this;
  }

  child(step: string, selectors?: readonly Path[]): Path {
    if (step === DEREFERENCE) return this.target;
    this.children ??= new Map();
    let child = this.children.get(step);
    if (!child) {
      child = new Path(this.root, this, step, selectors);
      this.children.set(step, child);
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
    const steps: string[] = [];
    for (let path: Path | undefined = this; path && path.length > length; path = path.parent) steps.unshift(path.step);
    return steps;
  }

  /** This path with its prefix `from` replaced by `to`. */
  moved(from: Path, to: Path): Path {
    if (this === from || !this.parent) return to;
    return this.parent.moved(from, to).child(this.step, this.selectors.slice(this.parent.selectors.length));
  }
}
