import { expect, test } from "vitest";
import { analyze } from "./annotated.js";

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);

test("a subject is followed down and up a chain of 2,000 calls", () => {
  const down = `static int f0(int *p) { return *p; }
    ${lines(2000, (index) => `static int f${index + 1}(int *p) { return f${index}(p); }`)}
    int top(void) { return f2000(NULL); }`;
  expect(rulesOf(analyze({ "down.c": down }))).toEqual(["null-dereference"]);
  const up = `static char *g0(void) { return malloc(1); }
    ${lines(2000, (index) => `static char *g${index + 1}(void) { return g${index}(); }`)}
    void top(void) { g2000(); }`;
  expect(rulesOf(analyze({ "up.c": up }))).toEqual(["memory-leak"]);
});

test("a subject is followed through four files, and the fifth is unknown code", () => {
  const chain = (length) => ({
    "top.c": `void top(char *p) { f${length}(p); *p = 0; }`,
    "f1.c": "void f1(char *p) { free(p); }",
    ...Object.fromEntries([2, 3, 4, 5].map((n) => [`f${n}.c`, `void f${n}(char *p) { f${n - 1}(p); }`])),
  });
  expect(rulesOf(analyze(chain(4)))).toEqual(["use-after-free"]);
  expect(rulesOf(analyze(chain(5)))).toEqual([]);
});

test("many correlated flags raise no false alarm, and the function is named as cut short", () => {
  const source = `void many(${lines(40, (index) => `int a${index},`)} int last) {
    char *kept = malloc(1);
    ${lines(40, (index) => `char *p${index} = NULL; if (a${index}) p${index} = "x";`)}
    ${lines(40, (index) => `if (a${index}) use(*p${index});`)}
    
    if (p0) free(kept);
    if (!a0) free(kept);
  }`;
  const { findings, problems } = analyze({ "many.c": source });
  expect(findings).toEqual([]);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining("'many' was not checked in full")]);
});

test("many unrelated branches hide no bug", () => {
  const source = `int many(int *flags) {
    char *buffer = malloc(1);
    puts(buffer);
    ${lines(300, (index) => `if (flags[${index}]) note(${index});`)}
    return 0;
  }`;
  const result = analyze({ "many.c": source });
  expect(rulesOf(result)).toEqual(["memory-leak"]);
  expect(result.problems).toEqual([]);
});

test("many nulls that are only freed use up no budget", () => {
  const source = `int many(void) {
    ${lines(600, (index) => `char *p${index} = get(); if (p${index}) note(*p${index});`)}
    ${lines(600, (index) => `free(p${index});`)}
    return *p599;
  }`;
  const result = analyze({ "many.c": source }, { ids: ["null-dereference"] });
  expect(rulesOf(result)).toEqual(["null-dereference"]);
  expect(result.problems).toEqual([]);
});

test("many allocations that are freed use up no budget", () => {
  const source = `void many(void) {
    ${lines(1000, (index) => `char *p${index} = malloc(8); if (p${index}) note(*p${index});`)}
    ${lines(999, (index) => `free(p${index});`)}
  }`;
  const { findings, problems } = analyze({ "many.c": source }, { ids: ["memory-leak"] });
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining("'p999'")]);
  expect(problems).toEqual([]);
});
