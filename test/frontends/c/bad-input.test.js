import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cIndexKeys } from "../../../frontends/c/index-keys.js";
import { randomSource, range } from "../../checker/random.js";
import { frontEndOf, lower, treeOf } from "./lower.js";

const GOOD = "\nint good(void)\n{\n    return 1;\n}\n";
const summary = ({ functions, skippedFunctions, problems }) => [
  functions.map(({ name }) => name),
  skippedFunctions,
  problems.map(({ line, message }) => `${line}: ${message}`),
];

describe("a function that cannot be read is skipped alone", () => {
  test.each([
    ["void bad(void)\n{\n    a = = 1;\n}", "3: function 'bad' skipped: syntax error at '='"],
    ["void bad(void)\n{\n    a = (1;\n}", "3: function 'bad' skipped: '(' is not closed"],
    ["void bad(void)\n{\n    a @ 1;\n}", "3: function 'bad' skipped: syntax error at '@'"],
    ["void bad(void)\n{\n    if (a) {\n}", "2: function 'bad' skipped: '{' is not closed"],
    ["void bad(void)\n{\n    break;\n}", "3: function 'bad' skipped: 'break' is outside any loop"],
    ["void bad(void) + 1\n{\n}", "1: function 'bad' skipped: syntax error at '+'"],
  ])("%j", (text, problem) => {
    expect(summary(lower(text + GOOD))).toEqual([["good"], 1, [problem]]);
  });

  const deep = 10_000;
  test.each([
    ["parentheses", `x = ${"(1 + ".repeat(deep)}1${")".repeat(deep)};`],
    ["blocks", "{".repeat(deep) + "}".repeat(deep)],
    ["conditions", `${"if (a) ".repeat(deep)};`],
    ["negations", `if (${"!".repeat(deep)}a);`],
    ["assignments", `${"a = ".repeat(deep)}1;`],
    ["choices", `x = ${"a ? 1 : ".repeat(deep)}2;`],
    ["calls", `${"f(".repeat(deep)}${")".repeat(deep)};`],
    ["members", `a${"->b".repeat(deep)} = 1;`],
    ["declarators", `int ${"(".repeat(deep)}x${")".repeat(deep)};`],
    ["initialisers", `int x[] = ${"{".repeat(deep)}${"}".repeat(deep)};`],
    ["macro arguments", `\n#define F(x) x\n${"F(".repeat(500)}1${")".repeat(500)};`],
  ])("for %s nested too deep", (_name, body) => {
    const unit = lower(`void bad(void) { ${body} }${GOOD}`);
    expect(summary(unit)).toEqual([["good"], 1, [expect.stringMatching(/'bad' skipped: .*nested more than 400 deep/)]]);
  });

  test.each([
    ["tokens", range(60).map((n) => `#define M${n + 1} M${n} M${n}`), "M60"],
    ["arguments", ["#define D(x) x x"], `${"D(".repeat(60)}1${")".repeat(60)}`],
    ["one token", ["#define J(x) x##x", "#define D(x) J(x)"], `${"D(".repeat(60)}a${")".repeat(60)}`],
  ])("for a macro that doubles its %s", (_name, definitions, use) => {
    const unit = lower(`${definitions.join("\n")}\nvoid bad(void) { ${use}; }${GOOD}`);
    expect(summary(unit)).toEqual([
      ["good"],
      1,
      [expect.stringMatching(/'bad' skipped: the expansion of .* is too large/)],
    ]);
  });
});

test.each([
  ["else if", `${"if (a == 1) f(); else ".repeat(10_000)};`],
  ["a sum", `a = ${"a + ".repeat(10_000)}1;`],
  ["a conjunction", `if (${"a && ".repeat(10_000)}1) f();`],
  ["commas", `${"a++, ".repeat(10_000)}1;`],
  [
    "cases",
    `switch (a) { ${range(10_000)
      .map((n) => `case ${n}:`)
      .join(" ")} f(); }`,
  ],
  [
    "labels",
    `${range(10_000)
      .map((n) => `l${n}:`)
      .join(" ")} f();`,
  ],
])("a long chain of %s is lowered, to data that can be copied", (_name, body) => {
  expect(summary(structuredClone(lower(`void long_one(int a) { ${body} }`)))).toEqual([["long_one"], 0, []]);
});

describe("faulty directives cost a note", () => {
  test("an include cycle", () => {
    const unit = lower({
      "a.c": `#include "a.h"${GOOD}`,
      "a.h": '#include "b.h"\n#include "b.h"',
      "b.h": '#include "a.h"',
    });
    expect(summary(unit)).toEqual([["good"], 0, ["1: include skipped: 'a.h' includes itself without end"]]);
  });

  test("includes that double at every level", () => {
    const headers = range(60).map((n) => [`h${n}.h`, `#include "h${n + 1}.h"\n`.repeat(2)]);
    const unit = lower({ "a.c": `#include "h0.h"${GOOD}`, ...Object.fromEntries(headers) });
    expect(summary(unit)).toEqual([["good"], 0, [expect.stringContaining("more than 5000000 directives")]]);
  });

  test("includes nested too deep", () => {
    const headers = range(300).map((n) => [`h${n}.h`, `#include "h${n + 1}.h"`]);
    const unit = lower({ "a.c": `#include "h0.h"${GOOD}`, ...Object.fromEntries(headers) });
    expect(summary(unit)).toEqual([["good"], 0, [expect.stringContaining("nested more than 200 deep")]]);
  });

  test("conditionals that do not pair", () => {
    expect(summary(lower(`#endif\n#if 1${GOOD}`))).toEqual([
      ["good"],
      0,
      ["1: #endif has no matching #if", "2: #if has no matching #endif"],
    ]);
  });

  test("a comment that is never closed", () => {
    expect(summary(lower(`${GOOD}/* oops\nint lost(void) { }`))).toEqual([["good"], 0, ["6: a comment is not closed"]]);
  });
});

test("a long chain of typedefs in a header does not overflow the stack", () => {
  const chain = range(20_000)
    .map((n) => `typedef t${n} t${n + 1};`)
    .join("\n");
  expect(summary(lower({ "a.c": '#include "a.h"\nvoid f(t20000 x) { }', "a.h": chain }))).toEqual([["f"], 0, []]);
});

function expectWellFormed({ name, instructions, variables }) {
  const isEdge = (target) => target === undefined || (target >= 0 && target < instructions.length);
  const faults = instructions.filter(
    ({ next, otherwise, span }) => !isEdge(next) || !isEdge(otherwise) || !span.every((n) => n >= 1),
  );
  JSON.stringify(instructions, (key, value) => {
    if (
      ((key === "variable" || (key === "result" && value !== undefined)) && !variables[value]) ||
      (key === "steps" && value.includes(undefined))
    )
      faults.push(value);
    return value;
  });
  if (faults.length > 0 || instructions.length === 0) expect.fail(`${name}: ${JSON.stringify(faults)}`);
}

test("random damage to sources and headers never throws, and leaves well-formed functions", () => {
  const fixtures = new URL("fixtures/", import.meta.url);
  const macros =
    "#define F(x, ...) ({ x##y; #x; __VA_ARGS__; })\n#if defined A && B > 1\n#define G F(a\n#else\nint g(void) { F(1, 2); }\n#endif\n";
  const texts = readdirSync(fixtures).map(
    (name) => macros + readFileSync(new URL(name, fixtures), "utf8").replace(/\/\*[\s\S]*?\*\//g, ""),
  );
  const junk = [
    ..."(){}[];,:?*&#\"'\\=.\n",
    "##",
    "...",
    "/*",
    "\n#if ",
    "\n#else\n",
    "\n#endif\n",
    "\n#define ",
    '\n#include "a.h"\n',
    " F(",
    " G ",
    " typeof ",
    " struct ",
    " sizeof ",
    " case ",
    " asm ",
    " _Generic(",
    " __attribute__",
    " offsetof(",
    " goto ",
    " enum ",
  ];
  let lowered = 0;
  for (const seed of range(Number(process.env.VARAN_FUZZ_RUNS ?? 300))) {
    const { below, chance, pick } = randomSource(seed);
    const damaged = (text) => {
      const pieces = text.match(/\w+|\s+|\W/g);
      for (let edits = 1 + below(40); edits > 0; edits--)
        pieces.splice(below(pieces.length), below(3), chance(0.5) ? pick(junk) : pick(pieces));
      return pieces.slice(0, chance(0.2) ? below(pieces.length) : undefined).join("");
    };
    const text = pick(texts);
    const files = { "a.c": `#include "a.h"\n${damaged(text)}`, "a.h": damaged(text) };
    expect(() => {
      cIndexKeys(files["a.c"]);
      const { functions } = frontEndOf(treeOf(files)).lower("a.c");
      functions.forEach(expectWellFormed);
      lowered += functions.length;
    }, `seed ${seed}`).not.toThrow();
  }
  expect(lowered).toBeGreaterThan(100);
});
