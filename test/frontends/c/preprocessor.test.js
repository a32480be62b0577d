import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ActiveText } from "../../../frontends/c/preprocessor/active-text.js";
import { DirectivePass } from "../../../frontends/c/preprocessor/directive-pass.js";
import { HeaderSearch } from "../../../frontends/c/preprocessor/header-search.js";
import { lex } from "../../../frontends/c/preprocessor/lexer.js";
import { NameTable } from "../../../frontends/c/preprocessor/names.js";
import { SourceStore } from "../../../frontends/c/preprocessor/source-store.js";
import { LineMap } from "../../../frontends/line-map.js";
import { randomSource, range } from "../../checker/random.js";
import { NO_FLAGS, treeOf } from "./lower.js";

const SEEDS = Number(process.env.VARAN_FUZZ_RUNS ?? 60);

function ours(text) {
  const store = new SourceStore(treeOf({ "a.c": text }), () => false);
  const pass = new DirectivePass(store.read("a.c"), new HeaderSearch(store, "a.c", []), NO_FLAGS);
  return new ActiveText(pass, new LineMap(text), new Set()).ownTokens([]).tokens.map((token) => token.text);
}

/** Undefined if gcc rejects the text. */
function theirs(text) {
  const { status, stdout } = spawnSync("gcc", ["-E", "-P", "-undef", "-nostdinc", "-w", "-x", "c", "-"], {
    input: text,
    encoding: "utf8",
  });
  return status === 0
    ? lex(stdout, 0, stdout.length, new NameTable(() => false)).map((token) => token.text)
    : undefined;
}

const CASES = {
  "self-reference": "#define a a + b\n#define b a * b\n#define f(x) f(x a)\na b f(f(b))",
  "a name that finds its arguments after the expansion": "#define g f\n#define f(x) [x] g\ng(1)(2) g g (3) f",
  "arguments over lines and directives": "#define f(a, b) b a\nf(1,\n#ifdef f\n(2, 3)\n#else\n4\n#endif\n)",
  "empty arguments": "#define f(a, b) [a|b|a##b|#a]\n#define z() 0\nf(,) f(x,) f(,y) z() z",
  quoting: '#define s(x) #x\n#define e(x) s(x)\n#define v 1 +  2\ns( a  +\n b ) e(v) s("q\\n" \'"\') s(v) e(-v.v)',
  pasting:
    "#define c(a, b) a##b\n#define t(a, b, d) a ## b ## d\n#define xy 7\n#define x 1\nc(x, y) c(1, e) c(<, <=) c(L, 'a') t(,,z) t(a b,,c d)",
  "variadic macros": `#define v(...) [__VA_ARGS__] #__VA_ARGS__\n#define g(f, ...) p(f, ## __VA_ARGS__)\n#define n(f, rest...) q(f, ##rest)
    #define o(a, ...) a __VA_OPT__(, a ## x __VA_ARGS__)\n#define none\nv() v(1, (2, 3),4) g(1) g(1, 2, 3) n(1) n(1, 2) o(1) o(y, 2) o(1, none)`,
  "counting arguments":
    "#define pick(a, b, c, n, ...) n\n#define count(...) pick(__VA_ARGS__, 3, 2, 1)\ncount(a) count(a, b) count(a, b, c)",
  "deferred calls":
    "#define none()\n#define defer(f) f none()\n#define run(x) x\n#define f() done\ndefer(f)() run(defer(f)())",
  redefinition:
    '#define a 1\na\n#undef a\na\n#define a 2\n#pragma push_macro("a")\n#undef a\n#define a 3\na\n#pragma pop_macro("a")\na',
  "continued lines and comments":
    "#define lo\\\nng_name 1\n#define a 1 /* x\n */ + \\\n 2 // c \\\n 3\n/* # */ # define b \"/* \\\n#\" '#'\na b wo\\\nrd long_name",
  "line and counter": "#define here __LINE__\n__LINE__\nhere __COUNTER__ __COUNTER__",
  "numbers and punctuation": '1.e+5 0x1p-3 .5f a...b a->b a+++b a<<=b u8"x" $d',
  branches:
    "#define A 2\n#if A == 1\na\n#elif A == 2\n#if 0\ndon't\n#else\nb\n#endif\n#elif 1\nc\n#else\nd\n#endif\n#ifndef A\ne\n#endif",
  defined:
    "#define A\n#define B defined(A)\n#if defined A && !defined(C) && B\nyes\n#endif\n#if C || !C && C + 1 == 1\nzero\n#endif",
  arithmetic: [
    "-1 < 0",
    "-1 < 0u",
    "1 << 40",
    "0x7fffffff + 1 > 0",
    "~0u == 18446744073709551615u",
    "-7 / 2 == -3",
    "-7 % 2 == -1",
    "0 && 1 / 0",
    "1 ? 2 : 1 / 0",
    "(1 ? -1 : 0u) > 0",
    "'a' == 97",
    "'\\377' < 0",
    "010 == 8",
    "0b11 == 3",
    "(2, 0)",
    "0xffffffff > -1",
    "1 - 1 - 1 < 0",
  ]
    .map((condition, index) => `#if ${condition}\nyes${index}\n#endif`)
    .join("\n"),
};

function randomMacros(random) {
  const { below, chance, pick } = random;
  const names = ["A", "B", "C", "F", "G", "H"];
  const arity = { F: 1, G: 2, H: 2 };
  const items = (words, depth) =>
    range(below(4))
      .map(() => item(words, depth))
      .join(" ");
  const item = (words, depth) => {
    const word = pick([...words, ...names]);
    if (depth < 3 && arity[word] && chance(0.8))
      return `${word}(${range(arity[word]).map(() => items(words, depth + 1))})`;
    if (chance(0.15)) return `${word} ## ${pick(words)}`.replace(words.includes("x") ? /^$/ : / ## /, " ");
    return words.includes("x") && chance(0.1) ? "#x" : chance(0.1) ? `(${word})` : word;
  };
  const heads = { F: ["F(x)", "x"], G: ["G(x, y)", "x", "y"], H: ["H(x, ...)", "x", "__VA_ARGS__"] };
  const definitions = names.map((name) => {
    const [head, ...parameters] = heads[name] ?? [name];
    return `#define ${head} ${items([...parameters, "k", "1"], 1)}`;
  });
  return [...definitions, ...range(6).map(() => `${item(["k", "1"], 0)} ;`)].join("\n");
}

function randomCondition({ below, chance, pick }, depth = 0) {
  const inner = () => randomCondition({ below, chance, pick }, depth + 1);
  if (depth > 3 || chance(0.2))
    return pick(["0", "1", "2", "7u", "-1", "0xffffffff", "0x8000000000000000", "'a'", "U", "defined U"]);
  if (chance(0.2))
    return chance(0.5) ? `${pick(["!", "~", "- "])}${inner()}` : `(${inner()} ? ${inner()} : ${inner()})`;
  if (chance(0.15)) return `(${inner()} ${pick(["<<", ">>", "/", "%"])} ${1 + below(5)})`;
  return `${inner()} ${pick("+ - * & | ^ == != < > <= >= && ||".split(" "))} ${inner()}`;
}

describe.skipIf(theirs("") === undefined)("the preprocessor agrees with gcc -E", () => {
  test.each(Object.entries(CASES))("on %s", (_name, text) => {
    expect(ours(text)).toEqual(theirs(text));
  });

  test("on random macros", () => {
    let compared = 0;
    for (const seed of range(SEEDS)) {
      const text = randomMacros(randomSource(seed));
      const expected = theirs(text);
      if (!expected) continue;
      // The blanks that gcc puts in a quoted argument depend on where its empty expansions were.
      const squeezed = (tokens) => tokens.map((token) => token.replaceAll(" ", ""));
      expect(squeezed(ours(text)), text).toEqual(squeezed(expected));
      compared++;
    }
    expect(compared).toBeGreaterThan(SEEDS / 3);
  });

  test("on random conditions", () => {
    const conditions = range(SEEDS * 10).map((seed) => randomCondition(randomSource(seed)));
    const text = conditions.map((condition, index) => `#if ${condition}\nyes${index}\n#endif`).join("\n");
    const [found, expected] = [new Set(ours(text)), new Set(theirs(text))];
    expect(expected.size).toBeGreaterThan(0);
    expect(conditions.filter((_, index) => found.has(`yes${index}`) !== expected.has(`yes${index}`))).toEqual([]);
  });
});
