import { describe, expect, test } from "vitest";
import { ruleText } from "../rules/rule-files.js";
import { examples } from "./docs.js";
import { expectRefusal, Project } from "./project.js";

const LEAKS = "void f(void) { malloc(1); }";
const FREES = "void f(void) { free(malloc(1)); }";

/** A leak rule whose examples stand on line 7. */
function withExample(example) {
  return ruleText({ violation: '"E[!free U lost]"', languages: "c", examples: JSON.stringify([example]) });
}

describe("varan test", () => {
  const testOf = (example) => new Project({ "ours.yaml": withExample(example) }).varan(["test", "ours.yaml"]);

  test("passes right examples", () => {
    expect(testOf({ bad: LEAKS, good: FREES })).toMatchObject({
      status: 0,
      stdout: "ok   mine (2 examples)\n",
      stderr: "2 of 2 examples passed.\n",
    });
  });

  test.each([
    [{ bad: FREES }, "this bad example gives no finding"],
    [{ good: LEAKS }, "this good example gives a finding: oops"],
    [{ good: "int unused;" }, "this good example defines no function"],
    [{ good: "int f(void) { return ) 1 + ( ]; }" }, "this good example was not checked in full"],
  ])("fails %j, and says where and why", (example, message) => {
    const { status, stdout } = testOf(example);
    expect(stdout).toContain(`FAIL mine (1 example)\n     ours.yaml:7: ${message}`);
    expect(status).toBe(1);
  });

  test("takes models from --rules, and does not test the rules there", () => {
    const project = new Project({
      "ours.yaml": withExample({ bad: "void f(void) { grab(); }" }),
      "more.yaml": `${ruleText({ id: "other" })}models: [{ call: grab, alloc: return, returns: nonnull }]\n`,
    });
    expect(project.varan(["test", "ours.yaml"]).status).toBe(1);
    expect(project.varan(["test", "ours.yaml", "--rules", "more.yaml"])).toMatchObject({
      status: 0,
      stderr: "1 of 1 example passed.\n",
    });
  });

  test("warns of a rule without examples, and refuses to pass with none at all", () => {
    const project = new Project({
      "ours/a.yaml": withExample({ bad: LEAKS }),
      "ours/b.yaml": ruleText({ id: "bare" }),
    });
    expect(project.varan(["test", "ours"]).stderr).toContain("warning: rule 'bare' has no examples");
    expectRefusal(project.varan(["test", "ours/b.yaml"]), "nothing to test in ours/b.yaml");
  });

  test("refuses a faulty file", () => {
    const project = new Project({ "ours.yaml": ruleText({ at: "aloc" }) });
    expectRefusal(
      project.varan(["test", "ours.yaml"]),
      "ours.yaml:4:9: unknown proposition 'aloc'; did you mean 'alloc'?",
    );
  });
});

describe("the manual", () => {
  const GUIDE = "docs/writing-rules.md";
  const files = [GUIDE, "docs/rule-format.md", "docs/library-models.md"].flatMap((page) =>
    examples(page, "yaml").map((text, index) => ({ page, index, text })),
  );

  test.each(files)("has a working file in block $index of $page", ({ text }) => {
    const command = text.startsWith("rules:") ? ["test", "ours.yaml"] : ["rules", "--rules", "ours.yaml"];
    const { status, stdout, stderr } = new Project({ "ours.yaml": text }).varan(command);
    expect(status, stdout + stderr).toBe(0);
  });

  test.each(examples(GUIDE, "console"))("prints what the guide shows: %s", (session) => {
    const yaml = examples(GUIDE, "yaml");
    const project = new Project({
      "transactions.yaml": yaml[0],
      "pool.yaml": yaml.at(-1),
      "notify.c": examples(GUIDE, "c")[0],
    });
    const [command, ...output] = session.split("\n");
    const { stdout, stderr } = project.varan(command.split(" ").slice(2));
    expect(output.length).toBeGreaterThan(1);
    expect(stdout + stderr).toContain(output.join("\n"));
  });
});
