import { expect, test } from "vitest";
import { CLEAN, doubleFree, Project } from "./project.js";

const NULL_METHOD = "int size() {\n    String s = null;\n    return s.length();\n  }";

test("comments and annotations silence findings, and are counted", () => {
  const { status, found, stderr } = new Project({
    "beside.c": doubleFree("a", "free(p); // varan-ignore: double-free -- on purpose"),
    "above.c": doubleFree("b", "/* varan-ignore: memory-leak, double-free */\n    free(p);"),
    "whole.c": `// varan-ignore-file: double-free\n${doubleFree("c")}`,
    "A.java": `class A {\n  @SuppressWarnings("varan:null-dereference")\n  ${NULL_METHOD}\n}\n`,
  }).report("--ignore", "memory-leak");
  expect({ status, found }).toEqual({ status: 0, found: [] });
  expect(stderr).toMatch(/^No findings in 4 files .*; 4 suppressed\.\n$/);
});

test("a string is no comment", () => {
  const project = new Project({ "a.c": doubleFree("a", 'puts("// varan-ignore: double-free"); free(p);') });
  expect(project.report().found).toEqual(["a.c:6 double-free"]);
});

test("unknown ids and unused suppressions get a warning, and fail nothing", () => {
  const { status, stderr } = new Project({
    "a.c": `// varan-ignore: double-fre\n// varan-ignore: memory-leak\n${CLEAN}`,
    "A.java": 'class A {\n  @SuppressWarnings({"unchecked", "varan:resource-leak"})\n  void run() {}\n}\n',
  }).scan();
  expect(status).toBe(0);
  expect(stderr).toContain("a.c:1: suppression names the unknown rule 'double-fre'; did you mean 'double-free'?");
  expect(stderr).toContain("a.c:2: unused suppression: there is no 'memory-leak' finding here");
  expect(stderr).toContain("A.java:2: unused suppression");
});

test("suppressing one finding keeps the fingerprint of its twin", () => {
  const twins = (comment) =>
    `#include <stdlib.h>\nint f(int a, int b)\n{\n    char *p = malloc(8);\n    if (a)\n        return -1;${comment}\n    if (b)\n        return -1;\n    free(p);\n    return 0;\n}\n`;
  const project = new Project({ "a.c": twins("") });
  const [first, second] = project.report().findings;
  expect(first.fingerprint).not.toBe(second.fingerprint);
  expect(project.write({ "a.c": twins(" // varan-ignore: memory-leak") }).report().findings).toEqual([second]);
});
