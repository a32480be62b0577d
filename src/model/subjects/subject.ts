import { FIRST_ELEMENT } from "../code/ports.js";
import { DEREFERENCE, type Path, rootBit } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import { NONZERO, type Value, ZERO } from "../facts/value.js";
import type { Track } from "./track.js";

const ITSELF = [DEREFERENCE];

/** What has become of the subject, apart from where it is. */
export interface Standing {
  /** The last thing that changed it. Paths in different phases never merge. */
  readonly phase: string;
  /** How often a reentrant lock is held. */
  readonly holds: number;
  /** The lock is known to be reentrant, which a wrapper that is handed it cannot tell. */
  readonly isReentrant: boolean;
  /** It lies in a field of a new object, and so dies with that object. */
  readonly inNewObject: boolean;
}

/** The phase of an out-parameter that a callee has left unset or null for reasons of its own. */
export const UNWRITTEN = "unwritten";

export const UNCHANGED: Standing = {
  phase: "",
  holds: 0,
  isReentrant: false,
  inNewObject: false,
};

export function standingKey({ phase, holds, inNewObject }: Standing): string {
  return `${phase}${holds}${inNewObject ? "+" : ""}`;
}

/** The subject on one path. A holder is a name for the object itself: the pointer `p` holds it as `p *`. */
export class Subject {
  /** A bit for each variable that a holder starts from, as in `Op.roots`. */
  readonly roots: number = 0;

  constructor(
    readonly track: Track,
    readonly holders: readonly Path[],
    readonly standing: Standing,
  ) {
    for (const holder of holders) this.roots |= rootBit(holder);
  }

  equals(other: Subject | undefined): boolean {
    if (other?.roots !== this.roots || other.holders.length !== this.holders.length) return false;
    const mine = this.standing;
    const theirs = other.standing;
    if (mine.phase !== theirs.phase || mine.holds !== theirs.holds || mine.inNewObject !== theirs.inNewObject)
      return false;
    return this.holders.every((holder) => other.holders.includes(holder));
  }

  heldBy(holders: readonly Path[]): Subject {
    return new Subject(this.track, holders, this.standing);
  }

  changed(change: Partial<Omit<Standing, "isReentrant">>): Subject {
    const { standing } = this;
    const { phase = standing.phase, holds = standing.holds, inNewObject = standing.inNewObject } = change;
    if (phase === standing.phase && holds === standing.holds && inNewObject === standing.inNewObject) return this;
    return new Subject(this.track, this.holders, { phase, holds, isReentrant: standing.isReentrant, inNewObject });
  }

  /** The holder that the term reads, if its value is the subject. */
  holderRead({ kind, path }: Term): Path | undefined {
    if (kind !== TermKind.Read) return undefined;
    for (const holder of this.holders) if (holder.parent === path && holder.step === DEREFERENCE) return holder;
    return undefined;
  }

  valueOf(term: Term): Value | undefined {
    const { path } = term;
    if (this.track.kind !== "lock" || !path) return this.holderRead(term) && this.track.value;
    // The way to a lock that has been taken leads through no null.
    for (const holder of this.holders)
      if (holder.dereferences > path.dereferences && holder.startsWith(path)) return this.track.value;
    return undefined;
  }

  /** A new object is equal to nothing that does not hold it, and to no constant such as `INVALID_SOCKET`. */
  compare(left: Term, right: Term): Value | undefined {
    const holdsLeft = this.holderRead(left) !== undefined;
    if (holdsLeft === (this.holderRead(right) !== undefined)) return holdsLeft ? ZERO : undefined;
    const other = holdsLeft ? right : left;
    const isPointer = other.kind === TermKind.Address || other.path?.root.type !== "integer";
    const isOther = other.path ? isPointer : other.value.isNamed;
    return this.track.kind === "owned" && isOther ? NONZERO : undefined;
  }

  routesFrom(term: Term): (readonly string[])[] {
    return this.holders.map((holder) => this.route(term, holder)).filter((route) => route !== undefined);
  }

  /** The steps from a copy of the term's value to `holder`, if the copy leads there. */
  route(term: Term, holder: Path): readonly string[] | undefined {
    const { kind, path } = term;
    if (kind === TermKind.Read) {
      return path && holder.dereferences > path.dereferences && holder.startsWith(path)
        ? holder.stepsAfter(path.length)
        : undefined;
    }
    // A pointer into an object keeps the object alive, and dies with it.
    const inside = this.track.kind !== "value" && this.track.kind !== "lock";
    if (kind === TermKind.Address && path) {
      // A member of a null object is as little there as the object.
      const isAlike = inside || (this.track.kind === "value" && this.track.birth !== "zero");
      if (!holder.startsWith(path)) return isAlike && path.isPartOf(holder) ? ITSELF : undefined;
      const steps = holder.stepsAfter(path.length);
      return [DEREFERENCE, ...(steps[0] === FIRST_ELEMENT ? steps.slice(1) : steps)];
    }
    if (kind !== TermKind.Arithmetic || !inside || term.left.path?.root.type === "integer") return undefined;
    const isOffset = term.operator === "+" || (term.operator === "-" && !mayBePointer(term.right));
    const isTag = this.track.kind === "owned" && (term.operator === "|" || term.operator === "&");
    return (isOffset || isTag) && this.route(term.left, holder)?.length === 1 ? ITSELF : undefined;
  }
}

/** The difference of two pointers is no pointer. */
function mayBePointer({ kind, path }: Term): boolean {
  const type = path?.length === 0 ? path.root.type : "unknown";
  return kind === TermKind.Read && type !== "integer" && type !== "unsigned";
}
