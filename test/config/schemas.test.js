import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { toJSONSchema } from "zod";
import { configSchema } from "../../src/config/config-schema.js";
import { ruleFileSchema } from "../../src/rules/catalogue/schema.js";
import { examples, page } from "../cli/docs.js";

const SCHEMAS = { config: configSchema, rules: ruleFileSchema() };

function validator(name) {
  return new Ajv({ allowUnionTypes: true }).compile(JSON.parse(page(`docs/schemas/${name}.json`)));
}

test.each(Object.keys(SCHEMAS))(
  "docs/schemas/%s.json is current; 'npx vitest run --update' writes it",
  async (name) => {
    // Draft 7 is the latest that editors commonly understand.
    const schema = toJSONSchema(SCHEMAS[name], { target: "draft-7", io: "input" });
    await expect(`${JSON.stringify(schema, undefined, 2)}\n`).toMatchFileSnapshot(`../../docs/schemas/${name}.json`);
  },
);

test("an editor accepts the manual's config, and refuses an unknown key", () => {
  const isValid = validator("config");
  expect(isValid(parse(examples("docs/configuration.md", "yaml")[0]))).toBe(true);
  expect(isValid({ exclued: [] })).toBe(false);
});

test("an editor accepts a built-in file, and refuses a rule without a formula", () => {
  const isValid = validator("rules");
  expect(isValid(parse(page("rules/library/libc.yaml")))).toBe(true);
  expect(isValid({ rules: [{ id: "mine", message: "bad", at: "alloc" }] })).toBe(false);
});
