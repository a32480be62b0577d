import { expect, test } from "vitest";
import { lower, lowered, oneLine } from "./lower.js";

const copies = (source, flags) =>
  lower(source, flags).functions.map((fn) => `${fn.name}/${fn.variant ?? 0}: ${oneLine(fn)}`);

test("only the functions that gain text are lowered again, each configuration consistent in itself", () => {
  const source = `void same(void) { }
    void f(void) {\n#ifdef THREADS\nlock();\n#endif\nwork();\n#if defined(THREADS)\nunlock();\n#endif\n}
    #ifdef THREADS\nvoid extra(void) { }\n#endif`;
  expect(copies(source)).toEqual([
    "same/0: return",
    "f/0: work(); return",
    "f/1: lock(); work(); unlock(); return",
    "extra/1: return",
  ]);
  expect(lower(source).inactiveLines).toBe(0);
});

test("branches that exclude each other go to different configurations", () => {
  const source =
    "int f(void) {\n#if LEVEL > 3 && defined FAST\nreturn 1;\n#elif LEVEL == 2\nreturn 2;\n#elif defined __linux__\nreturn 3;\n#else\nreturn 4;\n#endif\n}";
  const all = copies(source);
  expect(all[0]).toBe("f/0: return 3");
  expect(all.map((copy) => copy.at(-1)).sort()).toEqual(["1", "2", "3", "4"]);
});

test("a further configuration runs the headers again", () => {
  const files = {
    "a.c": '#include "a.h"\n#ifdef BIG\nint f(void) { return SIZE; }\n#endif',
    "a.h": "#ifdef BIG\n#define SIZE 64\n#else\n#define SIZE 8\n#endif",
  };
  expect(copies(files)).toEqual(["f/1: return 64"]);
});

test("what the source or the flags settle is not varied, and its lines are counted", () => {
  const source =
    "#define OFF 0\nvoid f(void) {\n#if OFF\na();\n#endif\n#if 0\nb();\nc();\n#endif\n#ifdef GONE\nd();\n#endif\n}\n#if 0\nint data;\n#endif";
  expect(lower(source, { undefines: ["GONE"] })).toMatchObject({ functions: [{ name: "f" }], inactiveLines: 4 });
});

test("configurations are limited, and the rest is counted", () => {
  const branches = Array.from({ length: 10 }, (_, index) => `#elif KIND == ${index + 2}\nrun(${index});\n`).join("");
  const { functions, inactiveLines } = lower(`void f(void) {\n#if 0\n${branches}#endif\n}`);
  expect([functions.length, inactiveLines]).toEqual([7, 4]);
});

const FEATURE = `#ifdef CONFIG_X\n#define enabled(d) ((d)->x)\n#define FLAG 4\n#define CHECK(c) check(c)\nint probe(int);
#else\n#define enabled(d) 0\n#define FLAG 0\n#define CHECK(c) do { } while (0)\n#define probe(n) (-ENODEV)\n#endif\n`;

test("a stand-in for a feature that may be on hides no code", () => {
  const source = `${FEATURE}int f(int *d) { int n = g(); CHECK(n > 0); if (enabled(d)) return FLAG; }`;
  expect(lowered(source)).toBe("n = g(); evaluate opaque(n); if opaque(d) else 4; return #FLAG; 4: return");
  expect(lowered(source, { undefines: ["CONFIG_X"] })).toBe("n = g() then 2; return 0; 2: return");
});

test("a function is kept though a header has a stand-in for it", () => {
  expect(copies(`${FEATURE}int probe(int n) { return n; }`)).toEqual(["probe/0: return n"]);
  expect(copies("#ifndef probe\n#define probe(n) 0\n#endif\nint probe(int n) { return n; }")).toEqual([
    "probe/0: return n",
  ]);
});

test("the kernel's options are unknown, not off", () => {
  const files = {
    "fs/a.c": "#include <linux/kconfig.h>\nvoid f(void) { if (IS_ENABLED(CONFIG_X)) run(); }",
    "include/linux/kconfig.h": "#define IS_ENABLED(option) 0",
    "include/linux/compiler_types.h": "",
  };
  expect(lowered(files)).toBe("if #CONFIG_X else 2; run(); 2: return");
});

test("a function takes nothing from a header's inline stand-in for it", () => {
  const files = {
    "a.c": '#include "a.h"\nint probe(void) { return 1; }',
    "a.h": "#ifdef CONFIG_X\nint probe(void);\n#else\nstatic inline int probe(void) { return 0; }\n#endif",
  };
  expect(lower(files).functions[0].local).toBeUndefined();
});

test("a branch that needs many features is reached", () => {
  expect(copies("#if A && B && C && D && E && F && G\nvoid f(void) { }\n#endif")).toEqual(["f/1: return"]);
});

test("a macro's choice by size leads to one case only", () => {
  const source =
    "#define PUT(x) switch (sizeof(x)) { case 1: one(); break; case 8: eight(); }\nvoid f(long n) { PUT(n) }";
  expect(lowered(source)).toBe("jump then 3; one(); break then 4; 3: eight(); 4: return");
});

test("a statement that is switched off still uses its variables, and calls nothing", () => {
  const macros = "#ifdef DEBUG\n#define LOG(...) log(__VA_ARGS__)\n#else\n#define LOG(...)\n#endif\n";
  const source = `${macros}void f(void) { int unset, n = g(); LOG(name(n), unset); }`;
  expect(lowered(source)).toBe("declare unset; n = g(); evaluate opaque(n, &unset); return");
});

test.each(["ifdef", "ifndef"])("a function that one side of an #%s breaks is not called skipped", (directive) => {
  const { skippedFunctions, problems } = lower(
    `void f(void) {\n#${directive} A\nfor (;;)\n#else\ng();\n#endif\nbreak; }`,
  );
  expect(skippedFunctions).toBe(0);
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringContaining("function 'f' is checked in only some preprocessor configurations: 'break'"),
  ]);
});
