import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { toJSONSchema } from "zod";
import { PROPOSITIONS } from "../../src/model/propositions.js";
import { loadCatalogue } from "../../src/rules/catalogue/load.js";
import { ruleFileSchema } from "../../src/rules/catalogue/schema.js";
import { referencePage } from "./reference-page.js";

const format = readFileSync("docs/rule-format.md", "utf8");
const models = readFileSync("docs/library-models.md", "utf8");

function keysIn(schema) {
  if (typeof schema !== "object" || schema === null) return [];
  return [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysIn)];
}

test("docs/rules.md is current (--update writes it anew)", async () => {
  await expect(referencePage(loadCatalogue([]).rules)).toMatchFileSnapshot("../../docs/rules.md");
});

test("the table of propositions is current (--update writes it anew)", async () => {
  const rows = Object.entries(PROPOSITIONS).map(([name, meaning]) => `| \`${name}\` | ${meaning} |\n`);
  const current = format.replace(/(?<=\| Name \| Holds when \|\n.*\n)(\|.*\n)+/, () => rows.join(""));
  expect(current).toContain(rows.join(""));
  await expect(current).toMatchFileSnapshot("../../docs/rule-format.md");
});

test("the reference names every key of a rule file", () => {
  const keys = new Set(keysIn(toJSONSchema(ruleFileSchema())));
  expect(keys).toContain("violation");
  expect([...keys].filter((key) => !new RegExp(`\`${key}[\`:]`).test(format + models))).toEqual([]);
});
