import { describe, expect, test } from "vitest";
import { inputsOf } from "../../../src/project/dependencies.js";
import { frontEndOf, lower, lowered, treeOf } from "./lower.js";

/** Which of the files an include leads to. */
function found(from, include, headers, flags) {
  return lower({ [from]: `#include ${include}`, ...Object.fromEntries(headers.map((file) => [file, ""])) }, flags)
    .includes[0];
}

describe("an include leads", () => {
  test("beside the file, then to -I, then to the nearest match", () => {
    const headers = ["src/a/x.h", "vendor/deep/x.h", "include/x.h", "src/b/x.h"];
    const flags = { includeDirectories: ["vendor/deep"] };
    expect(found("src/a/f.c", '"x.h"', headers, flags)).toBe("src/a/x.h");
    expect(found("src/a/f.c", "<x.h>", headers, flags)).toBe("vendor/deep/x.h");
    expect(found("src/c/f.c", '"x.h"', headers)).toBe("include/x.h");
    expect(found("src/c/f.c", '"x.h"', ["other/b/x.h", "src/b/x.h"])).toBe("src/b/x.h");
    expect(found("src/f.c", '"../lib/x.h"', ["lib/x.h"])).toBe("lib/x.h");
    expect(found("f.c", '"b/x.h"', ["ab/x.h"])).toBeUndefined();
  });

  test("to the file's own architecture, else the preferred one, else the generic header", () => {
    const headers = [
      "arch/alpha/include/asm/io.h",
      "arch/arm/include/asm/io.h",
      "arch/x86/include/asm/io.h",
      "include/asm-generic/io.h",
    ];
    expect(found("arch/arm/mm/f.c", "<asm/io.h>", headers)).toBe(headers[1]);
    expect(found("fs/f.c", "<asm/io.h>", headers)).toBe(headers[2]);
    expect(found("fs/f.c", "<asm/io.h>", headers.toSpliced(2, 1))).toBe(headers[3]);
  });

  test("to no replacement of a system header, unless it is published or asked for", () => {
    expect(found("lib/f.c", "<stdio.h>", ["include/windows/stdio.h", "lib/stdio.h"])).toBeUndefined();
    expect(found("lib/f.c", "<stdio.h>", ["include/stdio.h"])).toBe("include/stdio.h");
    expect(found("lib/f.c", "<stdio.h>", ["port/stdio.h"], { includeDirectories: ["port"] })).toBe("port/stdio.h");
  });

  test("where a macro says", () => {
    expect(lower({ "a.c": "#define NAME <sub/x.h>\n#include NAME", "sub/x.h": "" }).includes).toEqual(["sub/x.h"]);
  });
});

test("a header's macros and declarations count as they stood at their place", () => {
  const files = {
    "a.c": '#include "a.h"\n#include "a.h"\n#define ITEM 9\nint f(box *b) { b->p = 0; return SECOND + LAST + ONCE; }',
    "a.h": `#pragma once\n#ifdef ONCE\n#undef ONCE\n#endif\n#define ONCE 100\n#define ITEM(name) name,
      enum {\n#include "items.def"\nLAST };\n#undef ITEM\nenum { FIRST = 10,\n#if 0\nSKIPPED,\n#endif\nSECOND };
      #if 0\ntypedef struct { int p;\n#else\ntypedef struct { char *p;\n#endif\n} box;`,
    "items.def": "ITEM(A) ITEM(B)",
  };
  expect(lowered(files)).toBe("b->p = null; return 113");
});

test("a file included inside a function is part of it", () => {
  const files = {
    "a.c": 'void f(void) {\n#define STEP(n) run(n);\n#include "steps.def"\n}',
    "steps.def": "STEP(1) STEP(2)",
  };
  expect(lowered(files)).toBe("run(1); run(2); return");
});

test("a unit holds only the functions of its own text", () => {
  const files = { "a.c": '#include "a.h"\nvoid own(void) { }', "a.h": "static inline int shared(void) { return 1; }" };
  const frontEnd = frontEndOf(treeOf(files));
  expect(["a.c", "a.h"].map((file) => frontEnd.lower(file).functions.map(({ name }) => name))).toEqual([
    ["own"],
    ["shared"],
  ]);
});

test("a macro that has a library model stays a call", () => {
  expect(lowered("#define spin_lock(l) raw(&(l)->raw)\nvoid f(int *l) { spin_lock(l); }")).toBe("spin_lock(l); return");
});

test("-D and -U apply, over the prelude too", () => {
  const source =
    "int f(void) {\n#if defined ON && !defined OFF && !defined __linux__\nreturn TWICE(SIZE) + ON;\n#endif\n}";
  const flags = { defines: ["ON", "OFF", "SIZE=4", "TWICE(x)=2 * x"], undefines: ["OFF", "__linux__"] };
  expect(lowered(source, flags)).toBe("return 9");
});

test.each([
  "namespace a { int f() { return 1; } }",
  "class A : public B { };",
  "template <typename T> T f(T t) { return t; }",
])("a C++ header is passed over: %s", (text) => {
  expect(lower({ "a.h": text })).toMatchObject({
    functions: [],
    skippedFunctions: 0,
    problems: [{ message: "file skipped: it is a C++ header" }],
  });
});

test("a C header may use the words of C++, and have a C++ branch", () => {
  const text = `#ifdef __cplusplus\nextern "C" {\nclass A { };\n#endif
    struct class { int private : 1, template; }; static int f(struct class *namespace) { return namespace->template < 1; }`;
  expect(lower({ "a.h": text })).toMatchObject({ functions: [{ name: "f" }], problems: [] });
});

describe("with several files", () => {
  const files = {
    "one/a.c":
      '#define WIDE\n#include "shared.h"\n#include "missing.h"\nint a(value v) { return v == 0 ? SIZE + LOCAL : 0; }',
    "one/sub/b.c": '#include "shared.h"\nint b(value v) { return v == 0 ? SIZE + LOCAL : 0; }',
    "two/c.c": '#include "shared.h"\nint c(value v) { return LOCAL; }',
    "two/d.c": "int d(value v) { return v == 0 ? SIZE : 0; }",
    "include/shared.h":
      "#include <local.h>\n#ifdef WIDE\ntypedef char *value;\nenum { SIZE = 8 };\n#else\ntypedef int value;\nenum { SIZE = 4 };\n#endif",
    "one/local.h": "#define LOCAL 10",
    "one/sub/local.h": "#define LOCAL 20",
    "two/local.h": "#define LOCAL 30",
  };
  const sources = Object.keys(files).filter((file) => file.endsWith(".c"));

  /** The unit, and what it was noted to depend on. */
  function tracked(order) {
    const tree = treeOf(files);
    const noting = { dependencies: tree.dependencies };
    for (const method of ["read", "filesNamed", "filesProviding"]) {
      noting[method] = (subject) => {
        tree.dependencies.note(`${method} ${subject}`);
        return tree[method](subject);
      };
    }
    const frontEnd = frontEndOf(noting);
    const last = order.map((file) => tree.dependencies.track(() => frontEnd.lower(file))).at(-1);
    return { unit: last.value, inputs: [...inputsOf(last)].sort() };
  }

  test.each(sources)("neither the result for %s nor its dependencies change with what came before", (file) => {
    for (const earlier of sources) expect(tracked([earlier, file])).toEqual(tracked([file]));
  });

  test("the dependencies name every header and every search, fruitless ones too", () => {
    expect(tracked(["one/a.c", "one/a.c"]).inputs).toEqual(
      expect.arrayContaining([
        "read one/a.c",
        "read include/shared.h",
        "read one/local.h",
        "read one/shared.h",
        "filesNamed shared.h",
        "filesNamed missing.h",
      ]),
    );
  });
});

test("each file gets its own nearest header, whichever files were lowered before", () => {
  const user = "#include <common.h>\nint f(void) { return WHICH; }";
  const files = {
    "include/common.h": "#include <which.h>",
    "include/which.h": "#define WHICH 0",
    "a/which.h": "#define WHICH 1",
    "a/b/which.h": "#define WHICH 2",
    "c/main.c": user,
    "a/main.c": user,
    "a/b/c/main.c": user,
    "a/c/main.c": user,
  };
  const frontEnd = frontEndOf(treeOf(files));
  const which = (directory) => frontEnd.lower(`${directory}/main.c`).functions[0].instructions[0].value.value;
  expect(["c", "a", "a/b/c", "a/c", "c"].map(which)).toEqual([0, 1, 2, 1, 0]);
});
