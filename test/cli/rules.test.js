import { cpSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, inject, test } from "vitest";
import { ruleText } from "../rules/rule-files.js";
import { run } from "./machine.js";
import { expectRefusal, Project } from "./project.js";

describe("varan rules", () => {
  test("lists each rule on a line", () => {
    const { status, stdout } = new Project().varan(["rules"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^double-free +C +error +yes +Memory is freed twice\.$/m);
    expect(stdout).toMatch(/^unchecked-null-result +C, Java +warning +no /m);
  });

  test("shows the rules as the project's config sets them", () => {
    const { stdout } = new Project({
      "varan.yaml": "rules: [ours.yaml]\nignore: [dead-store]\nseverity: { mine: note }\n",
      "ours.yaml": ruleText(),
    }).varan(["rules"]);
    expect(stdout).toMatch(/^mine +C, Java +note +yes +oops$/m);
    expect(stdout).toMatch(/^dead-store .* no /m);
  });

  test("explains one rule: why, its formula, and both examples", () => {
    const { stdout } = new Project().varan(["rules", "double-free"]);
    expect(stdout).toMatch(
      /CWE-415.*corrupts the allocator.*violation: .*free.*Bad \(C\).*Good \(C\).*double-free\.yaml\n$/s,
    );
  });

  test("keeps a rule's text from steering the terminal", () => {
    const project = new Project({ "ours.yaml": ruleText({ summary: '"a\\e[2Jb"' }) });
    expect(project.varan(["rules", "mine", "--rules", "ours.yaml"]).stdout).toMatch(/^mine: a<U\+001B>\[2Jb\n/);
  });

  test("names the nearest id", () => {
    expectRefusal(new Project().varan(["rules", "doublefree"]), "did you mean 'double-free'?");
  });
});

describe("the precompiled catalogue", () => {
  function copyOfVaran(files) {
    const copy = new Project();
    const packages = path.join(inject("installedIn"), "node_modules");
    cpSync(path.join(packages, "varan"), copy.root, { recursive: true });
    symlinkSync(packages, copy.path("node_modules"), "junction");
    copy.write(files);
    return run(process.execPath, ["bin/varan.js", "rules", "double-free"], { cwd: copy.root });
  }

  test("spares a run the YAML parser and the schema", () => {
    const traps = { "dist/yaml.cjs": "throw new Error('loaded');", "dist/zod.cjs": "throw new Error('loaded');" };
    expect(copyOfVaran(traps)).toMatchObject({ status: 0, stderr: "" });
    expect(copyOfVaran({ ...traps, "dist/catalogue.json": "{}" }).stderr).toContain("Error: loaded");
  });

  test("gives way to an edited rule file", () => {
    const edited = readFileSync("rules/double-free.yaml", "utf8").replace(/violation: .*/, "violation: EF halt");
    expect(copyOfVaran({ "rules/double-free.yaml": edited }).stdout).toContain("violation: EF halt\n");
  });

  test("may be damaged", () => {
    expect(copyOfVaran({ "dist/catalogue.json": "{" }).stdout).toContain("Memory is freed twice.");
  });
});
