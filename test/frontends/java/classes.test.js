import { expect, test } from "vitest";
import { callsOf, expectIr, functionOf, lower, targetsOf } from "./lower.js";

const keysOf = (source) => lower(source).functions.map(({ key }) => key);
const parametersOf = (fn) => fn.variables.slice(0, fn.parameterCount).map(({ name }) => name);

test("gives every function a key of its own", () => {
  const source = `class A {
    static int n = g();
    static int g() { class L { void h() {} } return 0; }
    <T extends Number> void f(T t) { Runnable r = () -> {}; }
    <T extends CharSequence> void f(T t) { new Object() { public String toString() { return ""; } }; }
    enum E { X { void e(int[] a, String... b) {} }; abstract void e(int[] a, String... b); }
  }`;
  expect(keysOf(source)).toEqual([
    "A.static",
    "A.g()",
    "A$1L.h()",
    "A.f(T)",
    "A.f(T)$lambda1",
    "A.f(T)#2",
    "A$2.toString()",
    "A.E.static",
    "A.E$1.e(int[],String[])",
  ]);
});

test("runs initialisers after the superclass's constructor, and not after another of its own", () => {
  const members =
    "static class B { B() {} } static class C extends B { int n = m; static int m; { n++; } C(int m) { n = m; } C() { this(1); } }";
  expectIr(
    members,
    `this.new()
     this->n = m
     this->n = (this->n + 1)
     this->n = m
     return`,
    "A.C.new(int)",
  );
  const { variables, instructions } = functionOf(`class A { ${members} }`, "A.C.new(int)");
  expect([1, 3].map((i) => variables[instructions[i].value.place.variable].kind)).toEqual(["global", "parameter"]);
  expectIr(members, "this.new(1)\nreturn", "A.C.new()");
});

test("marks initialisers that several constructors repeat, and makes their lambdas once", () => {
  const source = "class A { Runnable r = () -> {}; A() {} A(int n) {} }";
  expect(keysOf(source)).toEqual(["A.new()$lambda1", "A.new()", "A.new(int)"]);
  expect(functionOf(source, "A.new(int)").instructions[0].duplicated).toBe(true);
});

test("makes an implicit constructor only where there is something to run", () => {
  const source =
    "class A { class B {} class C { int n = 1; } class D extends C {} void f() { new B(); new C(); new D(); } }";
  expect(targetsOf(source)).toEqual(["", "A.C.new()", "A.C.new()"]);
});

test("stores a record's components after its compact constructor, and reads them in its accessors", () => {
  const members = "record R(String s) { R { s = s.trim(); } }";
  expectIr(members, "s = s.trim()\nthis->s = s\nreturn", "A.R.new(String)");
  expectIr(members, "return this->s", "A.R.s()");
  expect(functionOf(`class A { ${members} }`, "A.R.s()").instructions[0].implicit).toBe(true);
});

test("joins static initialisers and enum constants into one function, without the constants", () => {
  expectIr(
    "enum E { X(null); static final int K = 1; static int n = K; static { n++; } E(A a) {} }",
    `$0 = new A.E{}
     $0.new(null)
     n = 1
     n = (n + 1)
     return`,
    "A.E.static",
  );
});

test("passes captured variables last, and keeps `this` only if a lambda uses it", () => {
  const members =
    "int n; void f(List<String> xs, A a, A b) { xs.forEach(x -> a.f(null, a, null)); xs.forEach(x -> n++); }";
  expectIr(
    members,
    `$4 = new java.util.function.Consumer{a}
     xs.forEach($4)
     $5 = new java.util.function.Consumer{this}
     xs.forEach($5)
     return`,
  );
  const lambda = functionOf(`import java.util.*; class A { ${members} }`, "A.f(List,A,A)$lambda1");
  expect([lambda.name, lambda.returns, parametersOf(lambda)]).toEqual(["f", "void", ["this", "x", "a"]]);
});

test("lets a field of an anonymous class hide a local, and runs its initialisers after the superclass's constructor", () => {
  const source =
    "class A { A(int n) {} static void f(A a, A b) { new A(1) { A b = a; void g() { b.hashCode(); } }; } }";
  expect(targetsOf(source)).toEqual(["A.new(int)", "A$1.new()"]);
  expect(parametersOf(functionOf(source, "g"))).toEqual(["this", "a"]);
  expect(callsOf(source, "g")[0].receiver.place.steps).toEqual(["*", ".b"]);
});

test("reads nullness annotations in their usual spellings", () => {
  const source = `class A {
    @javax.annotation.CheckForNull A g(@NotNull A a, A b, @Nonnull A c, @Nonnull(when = When.MAYBE) A d) { return null; }
    void f(@Nullable A a, final @NonNull A b, java.util.@Nullable List<@NonNull A> c, @Nullable A... d) { g(a, a, a, a); }
  }`;
  expect(callsOf(source)[0]).toMatchObject({ nullable: true, nonNull: [0, 2] });
  const marks = functionOf(source).variables.map(({ nullable, nonNull }) => (nullable ? "?" : nonNull ? "!" : "-"));
  expect(marks.join("")).toBe("!?!?-");
});

test("takes a type annotation before an array type to speak of the elements", () => {
  const source =
    "import org.jspecify.annotations.Nullable; class A { static void f(@Nullable A[] a, A @Nullable [] b) {} }";
  expect(functionOf(source).variables.map(({ nullable }) => nullable)).toEqual([undefined, true]);
});

test("lists fields, and names the class that declares each in its places", () => {
  const source =
    "package p; class A { private static int n; final A a = null; class B extends A { A f() { return a; } } }";
  expect(lower(source).globals).toEqual([
    { key: "p.A.n", name: "n", span: [1, 41, 1, 42], local: true },
    { key: "p.A.a", name: "a", span: [1, 52, 1, 53], constant: true, instanceField: true },
  ]);
  expect(functionOf(source).instructions[0].value.place).toMatchObject({ steps: ["*", ".a"], owner: "p.A" });
});

test("finds the lines that @SuppressWarnings covers", () => {
  const source = `class A {
    @SuppressWarnings({"unchecked", "varan:one", "varan:two"})
    void f() {
      @SuppressWarnings("varan:three") int n = 1;
    }
    @SuppressWarnings("unused") void g() {}
  }`;
  expect(lower(source).suppressed).toEqual([
    { line: 2, lines: [2, 5], rules: ["one", "two"] },
    { line: 4, lines: [4, 4], rules: ["three"] },
  ]);
});

test("counts columns in UTF-16 units, and shows each call of a wrapped chain on its own line", () => {
  const calls = callsOf("class A { void f(String é) {\n/* 😀 */ é.trim()\n  .length(); } }");
  expect(calls.map(({ span }) => span)).toEqual([
    [2, 10, 2, 18],
    [3, 4, 3, 12],
  ]);
});
