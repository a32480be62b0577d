import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoder, Encoder } from "../../src/scan/cache/codec.js";
import { buildKeyTable, hashKeys, lookUp } from "../../src/scan/index/key-table.js";
import { hashWord, wordsOf } from "../../src/scan/index/words.js";

test("plain data comes back as it was encoded, in any order", () => {
  const value = fc.anything({ key: fc.string().filter((key) => key !== "__proto__"), stringUnit: "binary" });
  const edges = [[0, -0, 127, 128, 2 ** 27 - 1, 2 ** 27, 2 ** 32, -1, 0.5], "\ud800", Array(20000).fill(300)];
  const spans = [0, 0, 1, 0, 2, 3, 4, 5, 0, 5, 2].map((line) => [line, 1, line, 9]);
  fc.assert(
    fc.property(fc.array(value), (values) => {
      const encoder = new Encoder();
      const offsets = values.map((item) => encoder.append(item));
      const decoder = new Decoder(encoder.bytes, JSON.parse(JSON.stringify(encoder.tables)));
      expect(offsets.toReversed().map((offset) => decoder.valueAt(offset))).toEqual(values.toReversed());
    }),
    {
      seed: 1,
      numRuns: 300,
      examples: [[[["a", "b"], ["a"], ["a", 1], ["a", "b"], []]], [edges], [edges[0]], [[spans, spans]]],
    },
  );
});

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
