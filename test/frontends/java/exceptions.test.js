import { expect, test } from "vitest";
import { callsOf, expectIr, functionOf } from "./lower.js";

test("chains catch clauses", () => {
  expectIr(
    `void f(Reader r) { try { r.read(); } catch (EOFException | Error e) { throw e;
       } catch (IOException e) { } }`,
    `r.read() throws to 1 then 6
     1: catch java.io.EOFException | java.lang.Error e else 4
     evaluate *e
     throw e
     4: catch java.io.IOException e else out
     end e
     6: return`,
  );
});

test("runs finally on every way out, with the result kept", () => {
  expectIr(
    "int f(int n) { try { if (n > 0) return n; f(n); } finally { n = 0; } return 1; }",
    `if (n > 0) else 2
     $2 = n then 5
     2: this.f(n) throws to 3 then 4
     3: catch any $3 else out then 7
     4: n = 0 then 9
     5: n = 0
     return $2
     7: n = 0
     throw $3
     9: return 1`,
  );
});

test("goes through nested finally blocks to a break's target", () => {
  expectIr(
    "void f(int n) { while (n > 0) { try { try { break; } finally { n = 1; } } finally { n = 2; } } }",
    `jump
     loop (n > 0) else 5
     break
     n = 1
     n = 2
     5: return`,
  );
});

test("lets finally override a return", () => {
  expectIr("int f() { try { return 1; } finally { return 2; } }", `return 2`);
});

test("closes resources in reverse, skipping null", () => {
  expectIr(
    `Reader g() { return null; }
     void f() throws IOException { try (Reader a = g(); var b = new StringReader("")) {
       b.read(); } }`,
    `$2 = this.g()
     a = $2
     $4 = new java.io.StringReader{}
     $4.new("...") throws to 10
     b = $4
     b.read() throws to 6 then 7
     6: catch any $5 else 10 then 8
     7: b.close() throws to 10 then 11
     8: b.close() throws to 10
     throw $5 throws to 10
     10: catch any $6 else out then 13
     11: if (a != null) else 16
     a.close() then 16
     13: if (a != null) else 15
     a.close()
     15: throw $6
     16: end a, b
     return`,
  );
});

test("leaves a monitor on every way out", () => {
  expectIr(
    "int n; int f(Object lock) { synchronized (lock) { f(lock); return n; } }",
    `lock.enter()
     this.f(lock) throws to 3
     $2 = this->n then 4
     3: catch any $3 else out then 6
     4: lock.exit()
     return $2
     6: lock.exit()
     throw $3`,
  );
});

test("locks the class in a static synchronized method", () => {
  expectIr(
    "static synchronized void f() { synchronized (A.class) { } }",
    `A.class.enter()
     A.class.enter() throws to 3
     A.class.exit() throws to 3 then 4
     3: catch any $2 else out then 5
     4: A.class.exit() then 7
     5: A.class.exit()
     throw $2
     7: return`,
  );
});

const thrownBy = (source) =>
  callsOf(source).map(({ callee }) => `${callee.name}: ${callee.throws.map(([name]) => name)}`);

test("lists the checked exceptions of a method with their superclasses", () => {
  const [call] = callsOf(
    "class A { void g() throws java.io.EOFException, IllegalStateException {} void f() throws Exception { g(); } }",
  );
  expect(call.callee.throws).toEqual([
    ["java.io.EOFException", "java.io.IOException", "java.lang.Exception", "java.lang.Throwable"],
  ]);
});

test("infers the exception of a generic method", () => {
  const source =
    "class A { void f(java.util.Optional<A> o) throws Exception { o.orElseThrow(java.io.IOException::new); } }";
  expect(thrownBy(source)).toEqual(["orElseThrow: java.io.IOException"]);
});

test("blames unknown calls for a caught exception that nothing else throws", () => {
  const source = `import java.io.*; import lib.*; class A { void f(Client c, Reader r) {
    try { c.send(); r.read(); } catch (IOException | Timeout | IllegalStateException e) { c.log(); } catch (Exception e) {}
  } }`;
  expect(thrownBy(source)).toEqual(["send: Timeout", "read: java.io.IOException", "log: "]);
});

test("marks every copy of a finally block, and what the user did not write", () => {
  const { instructions } = functionOf("class A { void g() {} void f() {\ntry { f(); } finally { g();\n} } }");
  const marks = instructions.map(({ op, implicit, duplicated }) =>
    [op, implicit && "implicit", duplicated && "duplicated"].filter(Boolean).join(" "),
  );
  expect(marks).toEqual([
    "call",
    "catch implicit",
    "call duplicated",
    "call duplicated",
    "throw implicit",
    "return implicit",
  ]);
  expect(instructions[4].span).toEqual([3, 1, 3, 2]);
});

test("keeps nested finally blocks from growing exponentially", () => {
  const nested = (depth) =>
    `class A { void f(int n) { ${"try { if (n > 0) return; f(n); } finally { ".repeat(depth)} f(0); ${"}".repeat(depth)} } }`;
  const [shallow, deep] = [10, 20].map((depth) => functionOf(nested(depth)).instructions.length);
  expect(deep).toBeLessThan(3 * shallow);
});

test("sends each way out of a shared finally block on to its own target", () => {
  const returns = Array.from({ length: 70 }, (_, i) => `if (n == ${i}) return ${i};`).join(" ");
  const { instructions } = functionOf(
    `class A { void g() {} int f(int n) { try { ${returns} } finally { g(); } return -1; } }`,
  );
  expect(instructions.filter(({ op }) => op === "call")).toHaveLength(1);
  const run = (n) => {
    const values = new Map([[1, n]]);
    for (let at = instructions[0]; ; ) {
      if (at.op === "return") return at.value.value;
      if (at.op === "assign") values.set(at.target.variable, at.value.value);
      const fails = at.op === "branch" && values.get(at.condition.left.place.variable) !== at.condition.right.value;
      at = instructions[fails ? at.otherwise : at.next];
    }
  };
  expect([0, 33, 69, 70].map(run)).toEqual([0, 33, 69, -1]);
});

test("gives a monitor the same global in a static method and by its class literal", () => {
  const fn = functionOf("package p; class A { static synchronized void f() { synchronized (A.class) {} } }");
  expect(fn.variables.filter(({ kind }) => kind === "global").map(({ key }) => key)).toEqual(["p.A.class"]);
  expect(fn.instructions[0].callee).toMatchObject({ name: "enter", owners: ["synchronized"] });
});
