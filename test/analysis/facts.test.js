import fc from "fast-check";
import { expect, test } from "vitest";
import { NO_FACTS } from "../../src/model/facts/facts.js";
import { Term, TermKind } from "../../src/model/facts/term.js";
import { NEGATIVE, ONE, ZERO } from "../../src/model/facts/value.js";

const TERMS = [0, 1, 2, 3].map((id) => new Term(id, TermKind.Read));
const changes = fc.array(fc.tuple(fc.constantFrom(...TERMS), fc.constantFrom(ZERO, ONE, NEGATIVE, undefined)));

/** Makes the changes to some facts and to the values that those should have, by the ids of their terms. */
function changed(start, list) {
  let { facts, values } = start;
  for (const [term, value] of list) {
    facts = value ? facts.with(term, value) : facts.without(term);
    values = values.with(term.id, value);
  }
  return { facts, values };
}

test("paths that part keep their own facts, and are equal when they know the same", () => {
  fc.assert(
    fc.property(changes, changes, changes, (before, left, right) => {
      const common = changed({ facts: NO_FACTS, values: TERMS.map(() => undefined) }, before);
      const [one, other] = [changed(common, left), changed(common, right)];
      for (const { facts, values } of [common, one, other]) {
        expect(TERMS.map((term) => facts.get(term))).toEqual(values);
        expect(facts.size).toBe(values.filter(Boolean).length);
      }
      expect(one.facts.equals(other.facts)).toBe(one.values.every((value, id) => value === other.values[id]));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
