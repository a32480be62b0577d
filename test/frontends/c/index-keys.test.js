import { expect, test } from "vitest";
import { cIndexKeys } from "../../../frontends/c/index-keys.js";

test.each([
  ["int f(void) { if (x) { g(); } }\nstatic char *\nh(int a)\n{\n}", ["f", "h"]],
  [
    "int f(void);\nint (*p)(void) = 0;\nstruct s { int (*m)(void); };\nstruct s t[] = { { g(1) } };\nenum { A = F(1) };",
    [],
  ],
  [
    "struct __aligned(8) s { int a; };\nstruct __attribute__((packed)) { int b; } v;\nstruct s make(void) { }",
    ["make"],
  ],
  ["int old(a, b) char *a; int b; { }\nmain() { }", ["old", "main"]],
  ["static void __printf(1, 2) say(const char *f, ...) __acquires(x) REQUIRES(y) { }", ["say"]],
  ["REGISTER(a)\nvoid __f(Thing) { }\nSTACK_OF(X) *all(int n) { }", ["__f", "all"]],
  ["void (*handler(int signal))(int) { }\nint (plain)(int c) { }", ["handler", "plain"]],
  [
    "/* int a() { */ // int b() {\n#define C() { \\\n int d() {\nint e(void) { \"}\"; '}'; }\nint f(void) { }",
    ["e", "f"],
  ],
  [
    "#ifdef A\nint a(int x) {\n#else\nint b(void) {\n#endif\n}\n#if 0\nvoid c(void) { if (x) {\n#endif\nint d(void) { }",
    ["a", "b", "c", "d"],
  ],
  [
    '#ifdef __cplusplus\nextern "C" {\n#endif\nint f(void) { }\n#ifdef __cplusplus\n}\n#endif\nint g(void) { }',
    ["f", "g"],
  ],
  [
    "#define LOCK(T, F) \\\n void my_##T##_ ## F(struct T *l) \\\n { g(l); }\nLOCK(mutex, lock);\nLOCK(spin,\n unlock)",
    ["my_mutex_lock", "my_spin_unlock"],
  ],
  [
    "#define ONE(F, P) int x##F(P a) { }\n#define TWO(F) ONE(F##_a, void (*)(int, int)) ONE(F##_b, int)\nTWO(run)",
    ["xrun_a", "xrun_b"],
  ],
  ["#define TABLE(N) int N[] = { 1 };\n#define LOOP(N) LOOP(N) LOOP(N) {}\nTABLE(t)\nLOOP(u)", ["LOOP"]],
])("%j defines %j", (text, names) => {
  expect(cIndexKeys(text)).toEqual(names);
});
