import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { terminalLines, terminalText } from "../../src/report/terminal-text.js";
import { deadStore, findingOf, problem, render, scanOf, stepAt, useAfterFree } from "./sample-scan.js";

/** The source line and the line of marks under it, without their margin. */
function excerpt(source, marked) {
  const files = { "a.c": source };
  const report = render("text", scanOf([findingOf([stepAt("a.c", marked, {}, files)])]), { files });
  return report
    .split("\n")
    .slice(1, 3)
    .map((line) => line.slice("  1 | ".length));
}

test("shows each finding with its source and its trace, indented by call depth", () => {
  expect(render("text", scanOf([useAfterFree, deadStore], { problems: [problem] }))).toBe(
    `src/queue.c:11:9: error: 'msg' is read after it was freed [use-after-free]
  11 |     return msg->id;
     |            ^^^^^^^
  1. src/queue.c:10:2 in drain: 'msg' is passed to message_destroy
     10 | message_destroy(msg);
        | ^^^^^^^^^^^^^^^^^^^^
    2. lib/message.c:3:5 in message_destroy: 'message' is freed
       3 | free(message);
         | ^^^^^^^^^^^^^
  3. src/queue.c:11:9 in drain: 'msg' is read

app/Main.java:4:9: note: 'unused' is never read [dead-store]
  4 |     int unused = 1;
    |         ^^^^^^^^^^
`,
  );
});

test("is empty when nothing was found", () => {
  expect(render("text", scanOf([], { problems: [problem] }))).toBe("");
});

test("indents from the outermost call when the trace starts in a caller", () => {
  const trace = useAfterFree.trace.map((step) => ({ ...step, depth: step.depth - 2 }));
  expect(render("text", scanOf([{ ...useAfterFree, trace }]))).toBe(render("text", scanOf([useAfterFree])));
});

test("colour adds nothing but colour", () => {
  const colored = render("text", scanOf([useAfterFree]), { color: true });
  expect(colored).toContain("\x1b[31merror:");
  expect(stripVTControlCharacters(colored)).toBe(render("text", scanOf([useAfterFree])));
});

test.each([
  ["a root below the current directory", path.resolve("sub"), path.join("sub", "src/queue.c")],
  ["a root above it", path.resolve(".."), path.relative(".", "../src/queue.c")],
])("paths open from the current directory: %s", (_, root, expected) => {
  const [shown] = render("text", scanOf([useAfterFree]), { root }).split(":11:9");
  expect(path.resolve(shown)).toBe(path.resolve(expected));
  expect(shown.length).toBeLessThanOrEqual(expected.length);
});

test("a file that is gone or has shrunk leaves the finding and its trace", () => {
  const report = render("text", scanOf([useAfterFree]), { files: { "src/queue.c": "int x;\n" } });
  expect(report.trimEnd().split("\n")).toHaveLength(4);
  expect(report).toContain("'message' is freed");
});

describe("the mark", () => {
  test.each([
    ["tabs", "\ta\t= *p;", "*p", "    a   = *p;", "          ^^"],
    ["a tab inside", "f(a,\tb);", "a,\tb", "f(a,    b);", "  ^^^^^^^"],
    ["accents", "/* é */ *p", "*p", "/* é */ *p", "        ^^"],
    ["combining marks", "e\u0301 *p", "*p", "e\u0301 *p", "  ^^"],
    ["wide characters before", "/* 日本 */ *p", "*p", "/* 日本 */ *p", "           ^^"],
    ["wide characters inside", "f(名前);", "名前", "f(名前);", "  ^^^^"],
    ["letters beyond 16 bits", "𝒳 *p", "*p", "𝒳 *p", "  ^^"],
    ["joined emoji", "👩‍💻 *p", "*p", "👩‍💻 *p", "   ^^"],
    ["spelt-out controls", "\x1b\u202e *p", "*p", "<U+001B><U+202E> *p", `${" ".repeat(17)}^^`],
    ["several lines", "x = f(a,  \n b);", "f(a,  \n b)", "x = f(a,", "    ^^^^"],
    ["an empty span", "x;", "", "x;", "^"],
  ])("under %s", (_, source, marked, ...expected) => {
    expect(excerpt(source, marked)).toEqual(expected);
  });

  test("stays under its text wherever that is in a line of any length", () => {
    const length = fc.oneof(fc.nat(200), fc.nat(100_000));
    const property = fc.property(length, length, (before, after) => {
      const [line, marks] = excerpt(`${"a".repeat(before)}*p${"b".repeat(after)}`, "*p");
      expect(marks).toBe(`${" ".repeat(line.indexOf("*p"))}^^`);
      expect(line.length).toBeLessThanOrEqual(126);
      expect(line.startsWith("...")).toBe(!line.includes(`${"a".repeat(before)}*p`));
      expect(line.endsWith("...")).toBe(!line.includes(`*p${"b".repeat(after)}`));
    });
    fc.assert(property, { seed: 1 });
  });

  test("ends with the window when the span is longer", () => {
    expect(excerpt("x".repeat(500), "x".repeat(500))).toEqual([`${"x".repeat(120)}...`, "^".repeat(120)]);
  });
});

test("no text from the scanned tree can steer the terminal or start a line", () => {
  const odd = "\x1b]0;t\x07\r\n\x9b2J\u202e\u2066";
  const files = { [`${odd}.c`]: `*p; // ${odd}` };
  const step = stepAt(`${odd}.c`, "*p", { message: odd, function: odd }, files);
  const report = render("text", scanOf([findingOf([step, step], { rule: odd })]), { files });
  expect(report).toMatch(/^([ -~]+\n){5}$/);
  expect(report).toContain("<U+001B>]0;t<U+0007><U+000D><U+000A><U+009B>2J<U+202E><U+2066>.c:1:1");
});

test("ordinary text in any script is left as it is", () => {
  const text = "naïve 日本語 می\u200cخواهم 👩‍💻";
  expect(terminalText(text)).toBe(text);
  expect(terminalLines("a\n\tb\x1b")).toBe("a\n\tb<U+001B>");
});
