import fc from "fast-check";
import { expect, test } from "vitest";
import { Dependencies, inputsOf } from "../../src/project/dependencies.js";

test("a value depends on exactly the inputs that it read, directly or through memoised values", () => {
  // Each computation reads inputs, which are letters, and earlier computations, which are numbers.
  const reads = fc.array(fc.oneof(fc.constantFrom("a", "b", "c", "d"), fc.nat(20)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(reads, { minLength: 1 }), (computations) => {
      const dependencies = new Dependencies();
      const table = new Map();
      const run = (index) =>
        dependencies.memo(table, index, () =>
          computations[index].flatMap((read) => {
            if (typeof read === "number") return index > 0 ? run(read % index) : [];
            dependencies.track(() => dependencies.note("never used"));
            dependencies.note(read);
            return [read];
          }),
        );
      for (const index of [...computations.keys()].reverse()) run(index);
      for (const tracked of table.values())
        expect(inputsOf(tracked).sort()).toEqual([...new Set(tracked.value)].sort());
    }),
    { seed: 1, numRuns: 200 },
  );
});
