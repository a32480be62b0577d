import path from "node:path";
import { describe, expect, test } from "vitest";
import { loadCatalogue } from "../../src/rules/catalogue/load.js";
import { checkExample } from "../../src/scan/rule-examples.js";

const { rules, library } = loadCatalogue([]);

describe.each(rules.map((rule) => [rule.id, rule]))("%s", (_, rule) => {
  test("carries its manual, in a file of its name", () => {
    expect(path.basename(rule.file)).toBe(`${rule.id}.yaml`);
    expect(rule.cwe).not.toEqual([]);
    expect(rule.explanation).not.toBe(rule.summary);
    const covered = new Set(rule.examples.map(({ language, verdict }) => `${verdict} ${language}`));
    expect(covered).toEqual(new Set(rule.languages.flatMap((language) => [`bad ${language}`, `good ${language}`])));
  });

  test.each(rule.examples)("passes its $verdict $language example", (example) => {
    expect(checkExample(rule, example, library)).toEqual([]);
  });

  test.each(rule.examples.filter(({ verdict }) => verdict === "good"))(
    "has good $language code in which no default rule finds fault",
    (example) => {
      const others = rules.filter((other) => other.enabledByDefault && other.languages.includes(example.language));
      expect(others.flatMap((other) => checkExample(other, example, library))).toEqual([]);
    },
  );
});
