import { Term, TermKind } from "./term.js";
import { ANYTHING, Trust, type Value } from "./value.js";

/**
 * What is known of a few terms on one path: a short list in no order, which paths share as far as they agree. It is
 * never changed once it is made. Its end is `NO_FACTS`, which says nothing itself.
 */
export class Facts {
  constructor(
    readonly term: Term,
    readonly value: Value,
    public rest: Facts | undefined,
    readonly size: number,
  ) {}

  get(term: Term): Value | undefined {
    for (let fact: Facts = this; fact.rest; fact = fact.rest) if (fact.term === term) return fact.value;
    return undefined;
  }

  with(term: Term, value: Value): Facts {
    for (let fact: Facts = this; fact.rest; fact = fact.rest) {
      if (fact.term !== term) continue;
      return fact.value.equals(value) ? this : this.endingIn(fact, new Facts(term, value, fact.rest, fact.size));
    }
    return new Facts(term, value, this, this.size + 1);
  }

  without(term: Term): Facts {
    for (let fact: Facts = this; fact.rest; fact = fact.rest)
      if (fact.term === term) return this.endingIn(fact, fact.rest);
    return this;
  }

  equals(other: Facts): boolean {
    if (this.size !== other.size) return false;
    let theirs: Facts | undefined = other;
    // Where the lists come together, all the rest is equal.
    for (let fact: Facts = this; fact.rest && fact !== theirs; fact = fact.rest, theirs = theirs?.rest) {
      const value: Value | undefined = theirs?.term === fact.term ? theirs.value : other.get(fact.term);
      if (!value?.equals(fact.value)) return false;
    }
    return true;
  }

  /** What holds on either path. */
  join(other: Facts): Facts {
    return this.merged(other, joined);
  }

  /** Merges two paths' facts, marking those that differ. Repeating it soon changes nothing. */
  blur(other: Facts): Facts {
    return this.merged(other, blurred);
  }

  /** Keeps the terms that both have, and for which `merge` gives a value. */
  private merged(other: Facts, merge: (mine: Value, theirs: Value) => Value | undefined): Facts {
    if (this === other) return this;
    let facts: Facts = this;
    for (let fact: Facts = this; fact.rest; fact = fact.rest) {
      const theirs = other.get(fact.term);
      const value = theirs && merge(fact.value, theirs);
      if (value !== fact.value) facts = value ? facts.with(fact.term, value) : facts.without(fact.term);
    }
    return facts;
  }

  /** A copy with `tail` in the place of `old` and of what follows that. */
  private endingIn(old: Facts, tail: Facts): Facts {
    if (old === this) return tail;
    const growth = tail.size - old.size;
    const first = new Facts(this.term, this.value, tail, this.size + growth);
    for (let last = first, fact = this.rest; fact && fact !== old; fact = fact.rest) {
      last.rest = new Facts(fact.term, fact.value, tail, fact.size + growth);
      last = last.rest;
    }
    return first;
  }
}

function joined(mine: Value, theirs: Value): Value | undefined {
  const either = theirs.join(mine);
  return either.isAnything ? undefined : either;
}

function blurred(mine: Value, theirs: Value): Value {
  return theirs.equals(mine) ? mine : mine.join(theirs).coarse().trusted(Trust.Blurred);
}

export const NO_FACTS = new Facts(new Term(-1, TermKind.Constant), ANYTHING, undefined, 0);
