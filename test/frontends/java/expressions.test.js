import { test } from "vitest";
import { expectIr } from "./lower.js";

test("keeps a place whole", () => {
  expectIr(
    "A a; int[] n; int f(int i) { return this.a.a.n[i] + a.n.length; }",
    `return (this->a->a->n[i] + this->a->n->length)`,
  );
});

test("puts a call's result straight into a local", () => {
  expectIr(
    `void f(Map<String, Object> m) { var x = m.get("k"); String s = (String) m.get(x); s = s.trim(); }`,
    `x = m.get("...")
     s = m.get(x)
     s = s.trim()
     return`,
  );
});

test("evaluates arguments before it makes the object", () => {
  expectIr(
    "Object f(String p) throws IOException { return new BufferedReader(new FileReader(p)); }",
    `$2 = new java.io.FileReader{}
     $2.new(p)
     $3 = new java.io.BufferedReader{}
     $3.new($2)
     return $3`,
  );
});

test("keeps an operand that a later one changes", () => {
  expectIr(
    "int n; int g() { return n++; } void f(int i, int[] a) { a[i] = i++ + i; i = n + g(); }",
    `$3 = i
     $4 = i
     i = ($4 + 1)
     a[$3] = ($4 + i)
     $5 = this->n
     $6 = this.g()
     i = ($5 + $6)
     return`,
  );
});

test("keeps the object of a field store that the right side replaces", () => {
  expectIr(
    "A next; void f(A p) { p.next = p = null; }",
    `$2 = p
     p = null
     $2->next = p
     return`,
  );
});

test("dissolves conditions into branches", () => {
  expectIr(
    "void f(A a, boolean b, boolean c) { if (a != null && !(b || c)) a.f(a, b, c); }",
    `if (a != null) else 4
     if b else 2 then 4
     2: if c else 3 then 4
     3: a.f(a, b, c)
     4: return`,
  );
});

test("gives a short circuit its value in a temporary", () => {
  expectIr(
    "boolean f(A a) { return a == null || a.equals(this); }",
    `if (a == null) else 1 then 4
     1: $2 = a.equals(this)
     if $2 else 3 then 4
     3: $3 = 0 then 5
     4: $3 = 1
     5: return $3`,
  );
});

test("turns a constant condition into a jump", () => {
  expectIr(
    "static final boolean DEBUG = false; int f() { if (DEBUG) return 1; while (true) { } }",
    `jump then 2
     return 1
     2: jump then 2`,
  );
});

test("folds constants with Java's widths", () => {
  expectIr(
    `static final int K = 1 << 31, M = (byte) 0xff + 'a';
     void f(long x) { x = K - 1; x = M; x = -1 >>> 28; x = 1L << 33; x = Integer.MAX_VALUE; x = 017;
       x = 1 / 0; }`,
    `x = 2147483647
     x = 96
     x = 15
     x = 8589934592
     x = 2147483647
     x = 15
     x = (1 / 0)
     return`,
  );
});

test("boxes to a non-null object and unboxes by a dereference", () => {
  expectIr(
    "int f(Integer n) { Integer zero = 0; return n + zero; }",
    `zero = nonnull(0)
     evaluate *n
     evaluate *zero
     return (n->value + zero->value)`,
  );
});

test("unboxes the null arm of a conditional", () => {
  expectIr(
    "int f(boolean b) { return b ? 1 : null; }",
    `if b else 2
     $2 = 1 then 5
     2: $3 = null
     evaluate *$3
     $2 = $3->value
     5: return $2`,
  );
});

test("compares two boxes without unboxing", () => {
  expectIr("boolean f(Integer a, Integer b) { return a == b; }", `return (a == b)`);
});

test("leaves floating-point division opaque", () => {
  expectIr(
    "double f(int a, int b, double d) { d = a / b; d /= 0; return (double) a / b; }",
    `d = opaque((a / b))
     d = opaque(d, 0)
     return opaque(opaque(a), b)`,
  );
});

test("makes concatenation non-null without dereferencing", () => {
  expectIr(
    `String f(String s, A a) { s += a; return "<" + s + 1 + a; }`,
    `s = nonnull(s, a)
     return nonnull(s, a)`,
  );
});

test("captures the elements of arrays and varargs", () => {
  expectIr(
    `void g(int n, Object... rest) {} void f(A a) { Object[] xs = { a, "s" }; g(1, a, null); g(2, xs); }`,
    `$3 = new java.lang.Object[]{a}
     xs = $3
     $4 = new java.lang.Object[]{a, null}
     this.g(1, $4)
     this.g(2, xs)
     return`,
  );
});

test("reaches outer instances through a field", () => {
  expectIr(
    "int n; class B { class C { int f() { return n + A.this.hashCode(); } } }",
    `$1 = this->this$0->this$0->n
     $2 = this->this$0->this$0.hashCode()
     return ($1 + $2)`,
  );
});

test("dereferences the receiver of a bound method reference only", () => {
  expectIr(
    "void f(List<String> xs, A a) { xs.forEach(a::equals); xs.forEach(String::trim); }",
    `evaluate *a
     $3 = new java.util.function.Consumer{a}
     xs.forEach($3)
     $4 = new java.util.function.Consumer{}
     xs.forEach($4)
     return`,
  );
});

test("names enum constants and class literals by symbols", () => {
  expectIr(
    "enum E { X } void f(Object o) { o = E.X; o = A.class; o = Thread.State.NEW; }",
    `o = #A.E.X
     o = #A.class
     o = #java.lang.Thread.State.NEW
     return`,
  );
});
