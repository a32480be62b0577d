import { describe, expect, test } from "vitest";
import { createJavaFrontEnd } from "../../../frontends/java/index.js";
import { javaIndexKeys } from "../../../frontends/java/index-keys.js";
import { inputsOf } from "../../../src/project/dependencies.js";
import { callsOf, functionOf, targetsOf, treeOf } from "./lower.js";

const ownersOf = (source) => callsOf(source).map(({ callee }) => `${callee.owners[0]}.${callee.name}`);

describe("names", () => {
  test("a single import comes before the package, and the package before an import on demand", () => {
    const declare = (name) => ({
      [`${name.replace(".", "/")}.java`]: `package ${name[0]}; public class ${name[2]} { public static void g() {} }`,
    });
    const files = {
      "p/A.java": "package p; import q.X; import r.*; class A { void f() { X.g(); Y.g(); Z.g(); r.X.g(); } }",
      ...Object.assign(...["p.X", "q.X", "r.X", "p.Y", "r.Y", "r.Z"].map(declare)),
    };
    expect(callsOf(files).map(({ callee }) => callee.targets[0].file)).toEqual([
      "q/X.java",
      "p/Y.java",
      "r/Z.java",
      "r/X.java",
    ]);
  });

  test("of two classes with one name, the one in the nearer module is meant", () => {
    const util = "package p; class U { static void g() {} }";
    const files = {
      "two/src/p/A.java": "package p; class A { void f() { U.g(); } }",
      "one/src/p/U.java": util,
      "two/gen/p/U.java": util,
    };
    expect(callsOf(files)[0].callee.targets).toEqual([{ file: "two/gen/p/U.java", key: "U.g()" }]);
  });

  test("member classes are inherited, unless they are private or of another package", () => {
    const files = {
      "p/A.java":
        "package p; class A extends q.B { void f(Open a, Own b, Hidden c) { a.toString(); b.toString(); c.toString(); } } class Own {} class Hidden {}",
      "q/B.java": "package q; public class B { protected class Open {} class Own {} private class Hidden {} }",
    };
    expect(ownersOf(files)).toEqual(["q.B.Open.toString", "p.Own.toString", "p.Hidden.toString"]);
  });

  test("constants fold across files and static imports", () => {
    const files = {
      "A.java": "import static q.B.*; class A { long f() { return SIZE + q.C.MASK; } }",
      "q/B.java": "package q; public interface B { int ONE = 1, SIZE = C.ON ? (ONE << 4) - -1 : 0; }",
      "q/C.java":
        "package q; public class C { public static final boolean ON = B.ONE > 0; public static final long MASK = ~0xFFL & (short) 0x1F00; }",
    };
    expect(functionOf(files).instructions[0].value).toEqual({ kind: "integer", value: 17 + 0x1f00 });
  });

  test("missing classes keep their imported names", () => {
    const source = `import com.x.Pool; import static org.y.Check.that; import static org.z.Assert.*;
      class A { void f(Pool p, com.x.Outer.Inner i) { p.take(); Pool.make(); i.go(); that(p); fail(); com.x.Util.go(); } }`;
    expect(ownersOf(source)).toEqual([
      "com.x.Pool.take",
      "com.x.Pool.make",
      "com.x.Outer.Inner.go",
      "org.y.Check.that",
      "org.z.Assert.fail",
      "com.x.Util.go",
    ]);
  });

  test("what nothing declares belongs to a missing superclass", () => {
    const [field, method] = callsOf("import com.x.Base; class A extends Base { void f() { log.info(); start(); } }");
    expect(field.receiver.place).toMatchObject({ variable: 0, steps: ["*", ".log"] });
    expect(method.callee).toMatchObject({ owners: ["A", "com.x.Base", "java.lang.Object"], targets: [], open: true });
  });
});

describe("generics", () => {
  test("type arguments reach elements, entries, lambda parameters and inferred results", () => {
    const source = `import java.util.*; import java.io.*; class A { void f(Map<File, List<Reader>> m) throws IOException {
      for (var e : m.entrySet()) e.getValue().get(0).close();
      m.keySet().stream().map(k -> k.toPath()).forEach(p -> p.getRoot());
      new ArrayList<>(m.keySet()).get(0).delete();
      Objects.requireNonNull(m).clear();
    } }`;
    expect(ownersOf(source)).toEqual(
      expect.arrayContaining(["java.io.Reader.close", "java.io.File.delete", "java.util.Map.clear"]),
    );
    expect(callsOf(source, "A.f(Map)$lambda2")[0].callee.owners[0]).toBe("java.nio.file.Path");
  });

  test("a type variable has the methods of all its bounds, and a wildcard those of its parameter", () => {
    const source = `class A<N extends Number> { N n;
      <T extends Runnable & AutoCloseable> void f(T t, A<?> a) throws Exception { t.run(); t.close(); a.n.intValue(); } }`;
    expect(ownersOf(source)).toEqual([
      "java.lang.Runnable.run",
      "java.lang.AutoCloseable.close",
      "java.lang.Number.intValue",
    ]);
  });
});

describe("overloads", () => {
  const overloads = ["long x", "Integer x", "Object x", "CharSequence x", "String x", "int... x"]
    .map((each) => `static void g(${each}) {}`)
    .join(" ");

  test.each([
    ["1", "A.g(long)"],
    ["'c'", "A.g(long)"],
    ["Integer.valueOf(1)", "A.g(Integer)"],
    ["1.0", "A.g(Object)"],
    ['"a" + 1', "A.g(String)"],
    ["new StringBuilder()", "A.g(CharSequence)"],
    ["new int[0]", "A.g(int[])"],
    ["1, 2", "A.g(int[])"],
    ["", "A.g(int[])"],
    ["Missing.value()", "..."],
  ])("g(%s) runs %s", (argument, expected) => {
    expect(targetsOf(`class A { ${overloads} void f() { g(${argument}); } }`).at(-1)).toBe(expected);
  });

  test("a lambda's shape decides", () => {
    const source = `import java.util.function.*; class A { static void g(Runnable r) {} static void g(Consumer<A> c) {} static void g(Supplier<A> s) {}
      void f() { g(a -> {}); g(() -> this); } }`;
    expect(targetsOf(source)).toEqual(["A.g(Consumer)", "A.g(Supplier)"]);
  });

  test("overloads that cannot be told apart still give what they share", () => {
    const source =
      "class A { void f(java.io.Writer w) throws Exception { w.write(Missing.x); new StringBuilder().append(Missing.x).reverse(); } }";
    expect(callsOf(source)[0].callee.throws[0][0]).toBe("java.io.IOException");
    expect(ownersOf(source).at(-1)).toBe("java.lang.StringBuilder.reverse");
  });

  test("a method that does not fit leaves the call to a missing superclass", () => {
    expect(targetsOf("class A extends Missing { void g(String s) {} void f() { g(1); } }")).toEqual(["..."]);
  });
});

describe("virtual calls", () => {
  const shapes = `abstract class S { abstract void g(); void h() {} }
    class T extends S { void g() {} } class U extends S { void g() {} void h() { super.h(); } }`;

  test("run the bodies that the receiver's type allows", () => {
    expect(targetsOf(`${shapes} class A { void f(S s, T t) { s.g(); s.h(); t.g(); t.h(); } }`)).toEqual([
      "T.g() U.g()",
      "S.h() U.h()",
      "T.g()",
      "S.h()",
    ]);
    expect(targetsOf(shapes, "U.h()")).toEqual(["S.h()"]);
  });

  test("are narrowed by what was constructed, if nothing else is ever stored", () => {
    const source = `${shapes} class A { final S a = new T(); private S b, c = new T(); S d = new T();
      A(S s) { b = new U(); c = s; }
      void f() { S e = new U(), g = new U(); g = a; a.g(); b.g(); c.g(); d.g(); e.g(); g.g(); } }`;
    expect(targetsOf(source).slice(2)).toEqual([
      "T.g()",
      "U.g()",
      "T.g() U.g()",
      "T.g() U.g()",
      "U.g()",
      "T.g() U.g()",
    ]);
  });

  test("find generic, anonymous and inherited implementations in other files", () => {
    const files = {
      "A.java": "class A { void f(I<String> i) { i.g(null); } }",
      "I.java": "interface I<T> { void g(T t); void h(); }",
      "B.java": "class B { I<String> i = new I<>() { public void g(String s) {} public void h() {} }; }",
      "C.java":
        "class Base { public void g(String s) {} } class C extends Base implements I<String> { public void h() {} }",
    };
    expect(targetsOf(files)).toEqual(["B$1.g(String) Base.g(String)"]);
  });

  test.each([
    ["a public abstract method", "public interface I { void g(); void h(); }", "X.g() ..."],
    ["a functional interface", "interface I { void g(); }", "X.g() ..."],
    ["a sealed interface", "public sealed interface I permits X { void g(); }", "X.g()"],
    [
      "a native method",
      "interface I { void g(); void h(); } class N implements I { public native void g(); }",
      "X.g() ...",
    ],
    [
      "too many bodies",
      `interface I { void g(); void h(); } ${[..."BCDE"].map((name) => `class ${name} implements I { public void g() {} }`).join(" ")}`,
      "...",
    ],
  ])("say whether other code may run: %s", (_, declarations, expected) => {
    expect(
      targetsOf(`${declarations} final class X implements I { public void g() {} } class A { void f(I i) { i.g(); } }`),
    ).toEqual([expected]);
  });

  test("on a library type run nothing of the project's, unless it was constructed", () => {
    const source =
      "class R implements Runnable { public void run() {} } class A { void f(Runnable a) { Runnable b = new R(); a.run(); b.run(); } }";
    expect(targetsOf(source).slice(1)).toEqual(["...", "R.run()"]);
  });
});

describe("the project", () => {
  test("is indexed by top-level classes and by supertypes", () => {
    const text = `/* class No {} */ package a.b; class A<T extends X> extends p.B<T> implements C, D {
      Object o = A.class, record = new E<F>(new G(), "class H {") { }; record R(int n) implements I {} } @interface J {}`;
    expect(javaIndexKeys(text).sort()).toEqual([
      "subtype B",
      "subtype C",
      "subtype D",
      "subtype E",
      "subtype I",
      "type a.b.A",
      "type a.b.J",
    ]);
  });

  test("is read only as far as needed, and a remembered answer notes its inputs again", () => {
    const tree = treeOf({
      "A.java": "class A { void f(B b) { b.g(); } }",
      "B.java": "class B { void g() {} Far far; }",
      "C.java": "class C extends B { void g() {} }",
      "Far.java": "class Far {}",
    });
    const read = tree.read.bind(tree);
    tree.read = (file) => {
      tree.dependencies.note(file);
      return read(file);
    };
    const frontEnd = createJavaFrontEnd(tree);
    const inputs = () => [...inputsOf(tree.dependencies.track(() => frontEnd.lower("A.java")))].sort();
    expect([inputs(), inputs()]).toEqual(Array(2).fill(["A.java", "B.java", "C.java"]));
  });

  test("gives the same result in any order, also with cycles and very long chains", () => {
    const chain = Array.from({ length: 400 }, (_, i) => `int K${i + 1} = K${i} + 1;`).join(" ");
    const files = {
      "A.java":
        "class A extends B { static final int X = B.Y + 1; int f() { g(); return X + K.K400 + K.K300 + K.K100; } }",
      "B.java": "class B extends A { static final int Y = A.X + 1; int g() { f(); return Y; } }",
      "K.java": `interface K { int K0 = 0; ${chain} }`,
    };
    const names = Object.keys(files);
    const alone = names.map((file) => createJavaFrontEnd(treeOf(files)).lower(file));
    const shared = createJavaFrontEnd(treeOf(files));
    expect(names.toReversed().map(shared.lower).reverse()).toEqual(alone);
    expect(alone[0].functions.at(-1).instructions.at(-1).value.right).toEqual({ kind: "integer", value: 100 });
  });
});
