import type { Term } from "./term.js";
import { Trust, type Value } from "./value.js";

/** What is known of a few terms on one path. Never changed; the arrays are short and in no order. */
export class Facts {
  constructor(
    readonly terms: readonly Term[],
    readonly values: readonly Value[],
  ) {}

  get(term: Term): Value | undefined {
    const index = this.terms.indexOf(term);
    return index < 0 ? undefined : this.values[index];
  }

  with(term: Term, value: Value): Facts {
    const index = this.terms.indexOf(term);
    if (index < 0) return new Facts(prepended(term, this.terms), prepended(value, this.values));
    if (this.values[index].equals(value)) return this;
    const values = this.values.slice();
    values[index] = value;
    return new Facts(this.terms, values);
  }

  without(term: Term): Facts {
    const index = this.terms.indexOf(term);
    return this.terms.length === 1 ? NO_FACTS : new Facts(omitting(index, this.terms), omitting(index, this.values));
  }

  /** Changes each value, or drops it where `change` gives undefined. */
  map(change: (term: Term, value: Value) => Value | undefined): Facts {
    let facts: Facts = this;
    for (let index = 0; index < this.terms.length; index++) {
      const term = this.terms[index];
      const value = change(term, this.values[index]);
      if (value !== this.values[index]) facts = value ? facts.with(term, value) : facts.without(term);
    }
    return facts;
  }

  equals(other: Facts): boolean {
    if (this === other) return true;
    if (this.terms.length !== other.terms.length) return false;
    for (let index = 0; index < this.terms.length; index++) {
      if (!other.get(this.terms[index])?.equals(this.values[index])) return false;
    }
    return true;
  }

  /** What holds on either path. */
  join(other: Facts): Facts {
    if (this === other) return this;
    return this.map((term, value) => {
      const joined = other.get(term)?.join(value);
      if (!joined || joined.isAnything) return undefined;
      return joined.equals(value) ? value : joined;
    });
  }

  /** Merges two paths' facts, marking those that differ. Repeating it soon changes nothing. */
  blur(other: Facts): Facts {
    return this.map((term, value) => {
      const theirs = other.get(term);
      if (!theirs) return undefined;
      if (theirs.equals(value)) return value;
      const blurred = value.join(theirs).coarse().trusted(Trust.Blurred);
      return blurred.equals(value) ? value : blurred;
    });
  }
}

// These copy faster than `toSpliced`, and unlike a spread they leave no room to grow.
function prepended<T>(first: T, items: readonly T[]): T[] {
  const copy = new Array<T>(items.length + 1);
  copy[0] = first;
  for (let at = 0; at < items.length; at++) copy[at + 1] = items[at];
  return copy;
}

function omitting<T>(index: number, items: readonly T[]): T[] {
  const copy = new Array<T>(items.length - 1);
  for (let at = 0; at < copy.length; at++) copy[at] = items[at < index ? at : at + 1];
  return copy;
}

export const NO_FACTS = new Facts([], []);
