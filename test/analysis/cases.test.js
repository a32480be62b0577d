import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { scan } from "../../dist/index.js";
import { loadCatalogue } from "../../src/rules/catalogue/load.ts";
import { analyze, disagreements } from "./annotated.js";

const children = (directory) => fs.readdirSync(directory).map((name) => path.join(directory, name));

describe.each(children("fixtures/cases").flatMap(children))("%s", (directory) => {
  const names = fs.readdirSync(directory, { recursive: true }).map((name) => name.replaceAll(path.sep, "/"));
  const entries = names
    .filter((name) => /\.(c|h|java)$/.test(name))
    .map((name) => [name, fs.readFileSync(path.join(directory, name), "utf8")]);
  const files = Object.fromEntries(entries);
  const ruleFiles = names.filter((name) => name.endsWith(".yaml")).map((name) => path.resolve(directory, name));
  const catalogue = loadCatalogue(ruleFiles);
  const { findings, problems } = analyze(files, { catalogue });

  test("gives the marked findings and no others", () => {
    expect(disagreements(files, findings)).toEqual([]);
    expect(problems).toEqual([]);
  });

  test("ends each trace at its finding", () => {
    const place = ({ file, line, column }) => ({ file, line, column });
    expect(findings.map(({ trace }) => place(trace.at(-1)))).toEqual(findings.map(place));
  });

  test("gives the same in any order of files", () => {
    expect(analyze(Object.fromEntries(entries.toReversed()), { catalogue }).findings).toEqual(findings);
  });

  // The build rewrites loops, so the source alone does not show what users get.
  test("gives the same once built", async () => {
    const built = await scan({ paths: [directory], root: directory, rules: ruleFiles, cache: false, jobs: 1 });
    const essence = ({ rule, message, trace }) => JSON.stringify([rule, message, trace]);
    expect(built.findings.map(essence).sort()).toEqual(findings.map(essence).sort());
  });

  test.each(["ternary", "eager"])("gives the same with the %s strategy", (strategy) => {
    expect(analyze(files, { catalogue, strategy }).findings).toEqual(findings);
  });
});
