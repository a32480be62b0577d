import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadCatalogue } from "../../src/rules/catalogue/load.ts";
import { analyze } from "./annotated.js";

function linesFound(ruleFile, id, source) {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), "varan-formula-"));
  onTestFinished(() => fs.rmSync(directory, { recursive: true }));
  fs.writeFileSync(path.join(directory, "rule.yaml"), ruleFile);
  const catalogue = loadCatalogue([directory]);
  return analyze({ "a.c": source }, { catalogue, ids: [id] }).findings.map(({ line }) => line);
}

test("changing a built-in rule's formula changes its findings", () => {
  const source = `void drops(void) { char *p = malloc(1); }
    void frees(void) { char *p = malloc(1); free(p); }`;
  const original = fs
    .readFileSync("rules/memory-leak.yaml", "utf8")
    .replace("    languages:", "    override: true\n$&");
  expect(linesFound(original, "memory-leak", source)).toEqual([1]);
  expect(linesFound(original.replace("!(free | escape", "!(escape"), "memory-leak", source)).toEqual([1, 2]);
});

test("a rule can ask about the calls in progress", () => {
  const rule = `rules:
    - id: freed-in-handler
      message: "{subject} is freed in a handler"
      events: { handler: { call: on_signal } }
      at: alloc
      violation: EF (free & EF@caller handler)`;
  const source = `static void drop(char *p) { free(p); }
    static void on_signal(char *p) { drop(p); }
    void raised(void) { on_signal(malloc(1)); }
    void plain(void) { drop(malloc(1)); }`;
  expect(linesFound(rule, "freed-in-handler", source)).toEqual([3]);
});

test("a rule can ask about a null that is only freed", () => {
  const rule = `rules:
    - id: null-freed
      message: "{subject} is null when it is freed"
      at: "null"
      violation: EF free`;
  const source = `void drop(char *p) {
      if (!p) note();
      free(p);
    }`;
  expect(linesFound(rule, "null-freed", source)).toEqual([3]);
});
