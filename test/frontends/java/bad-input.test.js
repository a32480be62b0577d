import fc from "fast-check";
import { expect, test } from "vitest";
import { UNCAUGHT } from "../../../src/ir/ir.js";
import { expectIr, functionOf, lower } from "./lower.js";

const namesOf = ({ functions }) => functions.map(({ name }) => name);

test.each([
  "void f(Object o) { switch (o) { case final String s -> {} default -> {} } }",
  "record P(int x) {} void f(Object o) { if (o instanceof P(final int x)) {} }",
  "void f(String @Nullable ... names) {}",
  "void f(int \\u0061) { \\u0061++; }",
  "void f(int n) { n = 0_7; (n) = 1; }",
  'void f(Object o) { String s = """\n  case a.B(\n  """; switch (o) { case final A a -> {} default -> {} } }',
])("repairs %s", (members) => {
  expect(lower(`class A { ${members} }`)).toMatchObject({
    problems: [],
    functions: expect.arrayContaining([expect.objectContaining({ name: "f" })]),
  });
});

test("resolves the qualified name of a record pattern", () => {
  expectIr(
    "interface S { record P(A a) {} } void f(Object o) { if (o instanceof S.P(var a)) a.f(o); }",
    `if (o instanceof A.S.P) else 3
     a = o->a
     a.f(o)
     3: return`,
  );
});

test("tests each type of a case with several unnamed patterns", () => {
  expectIr(
    "int f(Object o) { switch (o) { case A _, java.io.File _: return 1; default: return 2; } }",
    `evaluate *o
     case (o instanceof A) else 2 then 3
     2: case (o instanceof java.io.File) else 4
     3: return 1
     4: return 2`,
  );
});

test("runs initialisers after a late call of the superclass's constructor", () => {
  expectIr("int n = 1; A(int m) { m++; super(); }", "m = (m + 1)\nthis.new()\nthis->n = 1\nreturn", "A");
});

test.each(["int x = ;", "if (a { }", "g(((;", "class ) x", '"open', "break;"])(
  "skips only the method with %s",
  (code) => {
    const unit = lower(`class A {\n void before() {}\n void f() {\n ${code}\n }\n void after() {}\n}`);
    expect(namesOf(unit)).toEqual(["before", "after"]);
    expect(unit.skippedFunctions).toBe(1);
    expect(unit.problems).toEqual([
      { file: "A.java", line: expect.toBeOneOf([3, 4]), message: expect.stringMatching(/^function 'f' skipped: /) },
    ]);
  },
);

test("keeps a method whose anonymous class has a broken one", () => {
  const unit = lower("class A { void f() { new Object() { void g() { int = ; } void h() {} }; } }");
  expect([namesOf(unit), unit.skippedFunctions]).toEqual([["f", "h"], 1]);
});

test("reports an error outside any method", () => {
  const unit = lower("import a.;\nclass A { void f() {} }");
  expect(namesOf(unit)).toEqual(["f"]);
  expect(unit.problems).toEqual([{ file: "A.java", line: 1, message: "syntax error outside any method" }]);
});

test("reports code outside any class", () => {
  expect(lower("void main() { int n = 1; }").problems).toEqual([
    { file: "A.java", line: 1, message: "function 'main' skipped: it is in no class" },
  ]);
});

test.each(["", "package a;", "module m { requires a; provides a.B with a.C; }"])("finds nothing in '%s'", (text) => {
  expect(lower(text)).toMatchObject({ functions: [], problems: [] });
});

const LONG = 2000;

test.each([
  ["else if", `${"if (n == 1) n = 2; else ".repeat(LONG)} n = 3;`],
  ["concatenation", `s = s${' + n + "x"'.repeat(LONG)};`],
  ["arithmetic", `n = n${" + n".repeat(LONG)};`],
  ["&&", `if (n > 0${" && n > 1".repeat(LONG)}) n = 0;`],
  ["calls", `s${".trim()".repeat(LONG)};`],
  ["cases", `switch (n) { ${Array.from({ length: LONG }, (_, i) => `case ${i}: break;`).join(" ")} }`],
  ["elements", `String[] all = { ${"s, ".repeat(LONG)} };`],
])("lowers a long chain of %s to shallow IR", (_, code) => {
  const fn = functionOf(`class A { void f(int n, String s) { ${code} } }`);
  expect(structuredClone(fn).instructions.length).toBeGreaterThan(1);
});

test.each([
  ["blocks", "{", "", "}"],
  ["parentheses", "(", "n", ")", "n = ", ";"],
  ["arguments", "g(", "n", ")", "", ";"],
  ["conditionals", "n > 0 ? 1 : ", "n", "", "n = ", ";"],
  ["negations", "!", "true", "", "if (", ") {}"],
  ["fields", "", "a", ".a", "a = ", ";"],
  ["lambdas", "() -> ", "n", "", "Object o = ", ";"],
  ["lambdas as arguments", "g(() -> ", "n", ")", "", ";"],
  ["switches", "switch (n) { default -> ", "1", "; }", "n = ", ";"],
  ["try", "try { ", "", " } catch (Error e) {} finally {}"],
  ["loops", "for (A x : all) ", ";", ""],
  ["labelled loops", "l: for (int i = 0;;) ", ";", ""],
  ["resources", "try (var r = a) { ", "", "}"],
])("refuses deeply nested %s for that function alone", (_, opener, core, closer, before = "", after = "") => {
  const code = before + opener.repeat(LONG) + core + closer.repeat(LONG) + after;
  const unit = lower(`class A { A a; A[] all; int g(int n) { return n; } void f(int n) { ${code} } }`);
  expect(namesOf(unit)).toEqual(["g"]);
  expect(unit.problems.map(({ message }) => message)).toEqual([
    "function 'f' skipped: nested more than 256 levels deep",
  ]);
});

test.each([
  ["member", "class B { void g() {} ", "}"],
  ["anonymous", "Object o = new Object() { void g() {} ", "};"],
])("leaves out %s classes that are nested too deep", (_, opener, closer) => {
  const unit = lower(`class A { void f() {} ${opener.repeat(LONG)}${closer.repeat(LONG)} }`);
  expect(namesOf(unit)).toContain("f");
  expect(unit.problems.map(({ message }) => message)).toContain("classes nested more than 100 deep were skipped");
});

test("follows a long chain of deeply nested constants", () => {
  const link = (i) => `int K${i + 1} = ${"1 | 1 ^ 1 & 1 << 1 + 1 * (".repeat(11)}K${i}${")".repeat(11)};`;
  const constants = `interface K { int K0 = 0; ${Array.from({ length: 149 }, (_, i) => link(i)).join(" ")} }`;
  const [result] = functionOf({ "A.java": "class A { int f() { return K.K149; } }", "K.java": constants }).instructions;
  expect(result.value).toEqual({ kind: "integer", value: 1 });
});

test("survives type parameters that are their own bounds", () => {
  expect(
    namesOf(lower("class A<T extends T[], U extends V, V extends U> { void f(T t, U u) { t.g(u); f(t, u); } }")),
  ).toEqual(["f"]);
});

const SAMPLE = `package p; import java.util.*; import static java.lang.Math.max;
  sealed interface S permits A.R { int K = 1 << 2; }
  public class A<T extends Number> extends ArrayList<T> {
    record R(Object x, int... y) implements S { R { assert x != null : y; } }
    enum E { X(1) { int g() { return 2; } }, Y(2); E(int n) {} int g() { return S.K; } }
    private final int[][] grid = { { 1 }, new int[2] }; static { new A<>(); } A() { this(0); } A(int n) { super(n); }
    @Override synchronized <U> int f(final S s, List<? extends U> us) throws Exception {
      out: for (var u : us) { for (int i = 0; i < 2; i++) { if (!(u instanceof String t)) continue out; grid[i][0] += t.length(); } }
      try (var r = new java.io.StringReader("a" + s)) { r.read(); } catch (Error | RuntimeException e) { throw e; } finally { us.forEach(x -> add(null)); }
      do synchronized (this) { new Thread(this::clear) { public void run() { A.super.clear(); } }.start(); } while (size() > 0 && s != null);
      return switch (s) { case R(String x, int[] y) when y.length > 0 -> (int) max(y[0], 1L); default -> { yield s == null ? -1 : 'c'; } };
    }
  }`;

function expectWellFormed({ functions }) {
  expect(new Set(functions.map(({ key }) => key)).size).toBe(functions.length);
  for (const { instructions } of functions) {
    const isAstray = ({ op, next, otherwise, handler }) =>
      [next, op === "branch" ? otherwise : undefined].some((index) => index !== undefined && !instructions[index]) ||
      [handler, op === "catch" ? otherwise : undefined].some(
        (index) => index !== undefined && index !== UNCAUGHT && instructions[index].op !== "catch",
      );
    expect(instructions.length).toBeGreaterThan(0);
    expect(instructions.filter(isAstray)).toEqual([]);
  }
}

test("gives well-formed IR for a file with tokens deleted, repeated or swapped", () => {
  expect(lower(SAMPLE).problems).toEqual([]);
  const tokens = SAMPLE.match(/\w+|->|::|\.\.\.|[=!+&<]+|\S/g);
  const edit = fc.record({
    at: fc.nat(tokens.length - 1),
    remove: fc.nat(3),
    insert: fc.array(fc.constantFrom(...tokens), { maxLength: 2 }),
  });
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const edited = edits.reduce((list, { at, remove, insert }) => list.toSpliced(at, remove, ...insert), tokens);
    expectWellFormed(lower(edited.join(" ")));
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
});
