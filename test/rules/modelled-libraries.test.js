import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Analyzer } from "../../src/rules/analyzer.js";
import { loadCatalogue } from "../../src/rules/catalogue/load.js";
import { joinFindings } from "../../src/rules/join.js";
import { memoryProject } from "../../src/scan/memory-project.js";

const DIRECTORY = "fixtures/library";
const { rules, library } = loadCatalogue([]);
const checked = rules.filter(({ enabledByDefault, severity }) => enabledByDefault && severity !== "note");

// A function that misuses a library has a comment `expect: RULE` on the line before it; all others are correct.
test.each(readdirSync(DIRECTORY))("the models tell right from wrong in %s", (file) => {
  const text = readFileSync(`${DIRECTORY}/${file}`, "utf8");
  const expected = [...text.matchAll(/expect: ([\w-]+).*\n.*?(\w+)\(/g)].map(([, rule, name]) => `${name}: ${rule}`);

  const project = memoryProject({ [file]: text }, library);
  const { findings, incomplete } = new Analyzer(project, checked, library, "lazy").checkFile(file);
  const found = new Set(joinFindings(findings).map((finding) => `${finding.function}: ${finding.rule}`));

  expect([...project.unit(file).problems, ...incomplete]).toEqual([]);
  expect([...found].sort()).toEqual(expected.sort());
});

test("a kernel allocation that is told not to fail needs no test", () => {
  const text = `#include <linux/slab.h>
    void sure(int **out) { int *p = kmalloc(4, 0xc40u | 0x8000u); *p = 1; *out = p; }
    void unsure(int **out) { int *p = kmalloc(4, 0xc40u); *p = 1; *out = p; }`;
  const unchecked = rules.filter(({ id }) => id === "unchecked-null-result");
  const analyzer = new Analyzer(memoryProject({ "a.c": text }, library), unchecked, library, "lazy");
  expect(analyzer.checkFile("a.c").findings.map((finding) => finding.function)).toEqual(["unsure"]);
});
