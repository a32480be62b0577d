import { expect, test } from "vitest";
import { rewritten, run } from "./rewritten.js";

/** Runs `use` on each of the values, as an `x` of the type. */
const bodyWith = (type, values, use) =>
  `function use(x: ${type}) { ${use} } return [${values}].reduce((all: unknown[], x) => [...all, use(x)], []);`;

const COMPARED = [
  ["boolean", "true, false", "x) === true"],
  ["true | undefined", "true, undefined", "x) === true"],
  ["number[] | undefined", "[], undefined", "x) !== undefined"],
  ["(() => void) | undefined", "() => {}, undefined", "x) !== undefined"],
  ["({ a: 1 } & { b: 2 }) | undefined", "{ a: 1, b: 2 }, undefined", "x) !== undefined"],
  ["RegExp | null | undefined", "/a/, null, undefined", "x) != null"],
];

const PLACES = [
  "if (x) return 1; return 2;",
  "while (x) return 1; return 2;",
  "let rounds = 0; do { if (++rounds > 1) break; } while (x); return rounds;",
  "for (; x; ) return 1; return 2;",
  "return x ? 1 : 2;",
  "return !x;",
  "return numbers.length > 9 || (numbers.length > 0 && x) ? 1 : 2;",
];

test.each(COMPARED)("compares a %s wherever only its truth counts", (type, values, comparison) => {
  for (const place of PLACES) {
    const { source, result } = rewritten(bodyWith(type, values, place));
    expect(result).toContain(comparison);
    expect(run(result)).toEqual(run(source));
  }
});

test.each([
  ["boolean", "true, false", "return [x && 1, x || 2, numbers.length && x];"],
  ["boolean | undefined", "true, false, undefined", "return [x && 1, x || 2, x ?? 3];"],
  ["boolean | undefined", "true, false, undefined", "return (x ?? numbers.length > 0) ? 1 : 2;"],
  ["number[] | undefined", "[], undefined", "return [x && 1, x || 2];"],
  ["number[] | undefined", "[], undefined", "return [numbers.some(() => x), numbers.filter(() => x)];"],
  ["number", "0, 1, NaN", "return [numbers.every(() => x), numbers.find(() => x)];"],
])("keeps the value of a %s (%s) in: %s", (type, values, use) => {
  const { source, result } = rewritten(bodyWith(type, values, use));
  expect(run(result)).toEqual(run(source));
});

test.each([
  "string | undefined",
  "number",
  "false | number[]",
  "{}",
  "{ length: number }",
  "Iterable<string>",
  "string & { brand: 1 }",
  "unknown",
  "any",
])("leaves the test of a %s alone", (type) => {
  const { result } = rewritten(bodyWith(type, "", "return x ? 1 : 2;"));
  expect(result).toContain("return x ? 1 : 2;");
});
