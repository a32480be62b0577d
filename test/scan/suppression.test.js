import { expect, test } from "vitest";
import { findSuppressed } from "../../src/scan/triage/suppression.js";

/** Every line that holds `BUG` has a finding of the rule `leak`. Gives the lines left, and the warnings. */
function check(text, { file = "a.c", run = ["leak", "race"], problems = [] } = {}) {
  const findings = text
    .split("\n")
    .flatMap((line, index) => (line.includes("BUG") ? { file, line: index + 1, rule: "leak" } : []));
  const scanned = { findings, files: [file], problems, suppressed: {}, unmarked: new Set() };
  const { silenced, warnings } = findSuppressed(scanned, () => text, { known: ["leak", "race"], run });
  return {
    left: findings.filter((finding) => !silenced.has(finding)).map(({ line }) => line),
    warnings: warnings.map(({ line, message }) => `${line}: ${message}`),
  };
}

test.each([
  ["BUG; // varan-ignore: leak", []],
  ["BUG; /*varan-ignore:leak*/", []],
  ["/* varan-ignore: leak */ BUG;", []],
  ["BUG; // NOLINT varan-ignore: leak--reason, race", []],
  ["// varan-ignore: leak -- why, race\nBUG;\nBUG;", [3]],
  ["BUG; // varan-ignore: leak\nBUG;", [2]],
  ["if (x) { // varan-ignore: leak\nBUG;", []],
  ["// varan-ignore: leak -- a reason\n// that goes on\n/* and\n on */\nBUG;", []],
  ["/*\n * varan-ignore: leak -- why\n */\nBUG;", []],
  ["BUG;\n// varan-ignore-file: leak\nBUG;", []],
  ["c = '\"'; BUG; // varan-ignore: leak", []],
  ['s = "\\\\"; BUG; // varan-ignore: leak', []],
  ["n = 1'000; BUG; // it's varan-ignore: leak", []],
  ["#error can't\nBUG; // varan-ignore: leak", []],
  ['s = "// varan-ignore: leak"; BUG;', [1]],
  ['s = "\\" /* varan-ignore: leak */";\nBUG;', [2]],
  ['s = "one \\\n// varan-ignore: leak";\nBUG;', [3]],
  ["// a comment such as varan-ignore would hide this\nBUG;", [2]],
])("%j leaves %j", (text, left) => {
  expect(check(text)).toEqual({ left, warnings: [] });
});

test("a Java text block is no comment", () => {
  const text = 's = """\n \\""" // varan-ignore-file: leak\n """;\nBUG;\nBUG; // varan-ignore: leak';
  expect(check(text, { file: "A.java" })).toEqual({ left: [4], warnings: [] });
});

test.each([
  ["// varan-ignore: leak\n\nBUG;", /^1: unused/],
  ["// varan-ignore: race\nBUG;", /^1: unused/],
  ["BUG; // varan-ignore: leek", /^1: .*unknown rule 'leek'; did you mean 'leak'/],
  ["BUG; // varan-ignore", /^1: this comment suppresses nothing/],
  ["BUG; // varan-ignore leak", /^1: this comment suppresses nothing/],
  ["BUG; // varan-ignore: -- why", /^1: this comment suppresses nothing/],
  ["// varan-ignore-next-line: leak\nBUG;", /^1: this comment suppresses nothing/],
])("%j silences nothing, and says so", (text, warning) => {
  expect(check(text)).toEqual({ left: [expect.any(Number)], warnings: [expect.stringMatching(warning)] });
});

test("a suppression is not unused when its rule did not run, or code was skipped", () => {
  const text = "x; // varan-ignore: race";
  expect(check(text).warnings).toHaveLength(1);
  expect(check(text, { run: ["leak"] }).warnings).toEqual([]);
  expect(check(text, { problems: [{ file: "a.c", line: 1, message: "skipped" }] }).warnings).toEqual([]);
});
