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
    if (index < 0) return new Facts([...this.terms, term], [...this.values, value]);
    return this.values[index].equals(value) ? this : new Facts(this.terms, this.values.with(index, value));
  }

  without(term: Term): Facts {
    const index = this.terms.indexOf(term);
    return this.terms.length === 1
      ? NO_FACTS
      : new Facts(this.terms.toSpliced(index, 1), this.values.toSpliced(index, 1));
  }

  /** Changes each value, or drops it where `change` gives undefined. */
  map(change: (term: Term, value: Value) => Value | undefined): Facts {
    let terms: Term[] | undefined;
    let values: Value[] | undefined;
    for (let index = 0; index < this.terms.length; index++) {
      const value = change(this.terms[index], this.values[index]);
      if (!terms) {
        if (value === this.values[index]) continue;
        terms = this.terms.slice(0, index);
        values = this.values.slice(0, index);
      }
      if (value) {
        terms.push(this.terms[index]);
        values?.push(value);
      }
    }
    return terms && values ? new Facts(terms, values) : this;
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

export const NO_FACTS = new Facts([], []);
