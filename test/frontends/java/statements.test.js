import { test } from "vitest";
import { expectIr } from "./lower.js";

test("ends locals at braces, breaks and continues", () => {
  expectIr(
    "void f(int n) { for (int i = 0; i < n; i++) { int j = i; if (j == 1) continue; if (j == 2) break; } }",
    `i = 0
     1: loop (i < n) else 11
     j = i
     if (j == 1) else 6
     continue
     end j then 10
     6: if (j == 2) else 9
     break
     end j then 11
     9: end j
     10: i = (i + 1) then 1
     11: end i
     return`,
  );
});

test("keeps a loop's body on the true side of a negated test", () => {
  expectIr(
    "void f(boolean done) { while (!done) done = true; do { } while (done); }",
    `jump
     1: loop !done else 3
     done = 1 then 1
     3: loop done else 4 then 3
     4: return`,
  );
});

test("dereferences what for-each iterates, and does not hand it on", () => {
  expectIr(
    "void f(List<String> xs) { for (var x : xs) x.trim(); }",
    `evaluate *xs
     1: loop opaque() else 5
     x = opaque()
     x.trim()
     end x then 1
     5: return`,
  );
});

test("leaves a labelled block", () => {
  expectIr(
    "int f(boolean b) { out: { if (b) break out; return 1; } return 2; }",
    `if b else 2
     break then 3
     2: return 1
     3: return 2`,
  );
});

test("halts where an assertion fails", () => {
  expectIr(
    `void f(A a) { assert a != null : "no a"; }`,
    `assert (a != null) else 1 then 2
     1: halt
     2: return`,
  );
});

test("falls through the groups of a switch", () => {
  expectIr(
    "int f(int n) { switch (n) { case 1: n = 5; default: n++; break; case 2, 3: return 0; } return n; }",
    `case (n == 1) else 1 then 3
     1: case (n == 2) else 2 then 6
     2: case (n == 3) else 4 then 6
     3: n = 5
     4: n = (n + 1)
     break then 7
     6: return 0
     7: return n`,
  );
});

test("dereferences a string selector", () => {
  expectIr(
    `void f(String s) { switch (s) { case "a" -> f(s); } }`,
    `evaluate *s
     case opaque(s, "...") else 3
     this.f(s)
     3: return`,
  );
});

test("has no way past a switch on all constants of an enum", () => {
  expectIr(
    "enum E { X, Y } int f(E e) { switch (e) { case X: return 1; case Y: return 2; } return 3; }",
    `evaluate *e
     case (e == #A.E.X) else 2 then 4
     2: case (e == #A.E.Y) else 3 then 5
     3: halt
     4: return 1
     5: return 2
     return 3`,
  );
});

test("has a way past a switch on some of them", () => {
  expectIr(
    "enum E { X, Y } int f(E e) { switch (e) { case X: return 1; } return 3; }",
    `evaluate *e
     case (e == #A.E.X) else 3
     return 1
     3: return 3`,
  );
});

test("yields the value of a switch", () => {
  expectIr(
    `String f(int n) { return switch (n) { case 0 -> null; default -> { String s = "x"; yield s; } }; }`,
    `case (n == 0) else 1 then 4
     1: s = "..."
     $3 = s
     end s then 5
     4: $4 = null then 6
     5: $4 = $3
     6: return $4`,
  );
});

test("matches patterns, guards and null", () => {
  expectIr(
    `record P(Object x, int y) {}
     int f(Object o) { return switch (o) { case null -> 0; case P(String s, var y) when y > 0 -> y;
       default -> 2; }; }`,
    `case (o == null) else 1 then 6
     1: case (o instanceof A.P) else 9
     if (o->x instanceof java.lang.String) else 9
     s = o->x
     y = o->y
     if (y > 0) else 9 then 7
     6: end s, y then 10
     7: $4 = y
     end s, y then 11
     9: end s, y then 12
     10: $5 = 0 then 13
     11: $5 = $4 then 13
     12: $5 = 2
     13: return $5`,
  );
});

test("scopes a pattern variable by flow", () => {
  expectIr(
    `A s;
     void f(Object o) { if (o instanceof String s) s.trim(); s.f(o); if (!(o instanceof A s)) return; s.f(o); }`,
    `if (o instanceof java.lang.String) else 3
     s = o
     s.trim()
     3: this->s.f(o)
     if (o instanceof A) else 6
     s = o then 7
     6: return
     7: s.f(o)
     return`,
  );
});
