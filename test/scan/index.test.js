import fc from "fast-check";
import { expect, test } from "vitest";
import { buildKeyTable, hashKeys, lookUp } from "../../src/scan/index/key-table.js";
import { hashWord, wordsOf } from "../../src/scan/index/words.js";

test("the key table lists exactly the files that provide a key", () => {
  const key = fc.string({ unit: fc.constantFrom("a", "b", " "), maxLength: 4 });
  fc.assert(
    fc.property(fc.array(fc.array(key)), key, (files, sought) => {
      const expected = files.flatMap((keys, index) => (keys.includes(sought) ? [index] : []));
      expect(lookUp(buildKeyTable(files.map(hashKeys)), sought)).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a file's words are its identifiers outside comments and literals", () => {
  const text = `a /* b */ "c\\" d" e // f\n'"' größe 0x1f """\n " g\n""" a h2`;
  expect([...wordsOf(text)]).toEqual(["a", "e", "größe", "h2"].map(hashWord));
});
