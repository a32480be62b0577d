import { expect, test } from "vitest";
import { openersByLine, tokensOf } from "../../src/report/html/highlight.js";
import { shownLines } from "../../src/report/html/page-data.js";

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, offset) => first + offset);

test.each([
  ["around a step", [100], range(80, 120)],
  ["from the start of the file", [3, 3], range(1, 23)],
  ["all between near steps", [200, 100], range(80, 220)],
  ["not between far ones", [100, 300], [...range(80, 120), ...range(280, 320)]],
])("the lines shown: %s", (_, lines, expected) => {
  const trace = [...lines.map((line) => ({ file: "a.c", line })), { file: "b.c", line: 900 }];
  expect(shownLines(trace, "a.c")).toEqual(expected);
});

test("knows which lines begin inside a comment or a text block", () => {
  const lines = ['f("/*"); // /*', "a; /* one", "two", "*/ b = '\"';", 's = """', '/* \\""" ', '""";', "c;"];
  expect(Object.fromEntries(openersByLine(lines.join("\n")))).toEqual({ 3: "/*", 4: "/*", 6: '"""', 7: '"""' });
});

test.each([
  ["a.c", "", '#if x1 > 2 // "if"', ["directive #if", "number 2", 'comment // "if"']],
  ["a.c", "", 'new = sizeof "a\\"//";', ["keyword sizeof", 'string "a\\"//"']],
  ["A.java", "", "@Nullable new struct", ["directive @Nullable", "keyword new"]],
  ["a.c", "/*", "/ if */ if", ["comment / if */", "keyword if"]],
])("colours %s after %j: %s", (file, opener, line, expected) => {
  const tokens = tokensOf(file, line, opener);
  expect(tokens.map(({ kind, start, end }) => `${kind} ${line.slice(Math.max(0, start), end)}`)).toEqual(expected);
});
