import { describe, expect, test } from "vitest";
import { CLEAN, DEAD_STORE, doubleFree, expectRefusal, Project, SAVED_AS } from "./project.js";

const RULE = `rules:
  - id: left-open
    message: "{subject} is left open"
    events:
      begin: { call: txn_begin, subject: return }
      finish: { call: txn_commit, subject: arg0 }
    at: begin
    violation: E[!(finish | escape) U lost]
`;
const LEAVES_OPEN = "struct txn *txn_begin(void);\nvoid work(void)\n{\n    struct txn *t = txn_begin();\n}\n";

test("rules, severities, exclusions and the failing severity", () => {
  const project = new Project({
    "varan.yaml": "ignore: [dead-store]\nseverity:\n  double-free: note\nexclude:\n  - vendor/\n",
    "a.c": doubleFree() + DEAD_STORE,
    "vendor/b.c": doubleFree("other"),
  });
  expect(project.report()).toMatchObject({
    status: 0,
    findings: [{ file: "a.c", rule: "double-free", severity: "note" }],
  });
  project.write({ "varan.yaml": `${project.read("varan.yaml")}fail-on: note\n` });
  expect(project.scan().status).toBe(1);
});

test("the command line wins", () => {
  const project = new Project({ "varan.yaml": "ignore: dead-store\nfail-on: note\n", "a.c": DEAD_STORE });
  expect(project.report("--select", "dead-store", "--fail-on", "error")).toMatchObject({
    status: 0,
    found: ["a.c:3 dead-store"],
  });
});

test("paths start at the file, wherever the scan starts", () => {
  const project = new Project({
    "varan.yaml":
      "rules: [checks]\ninclude-paths: [eager]\ndefines: [RELEASE=free]\nselect: [left-open, double-free]\n",
    "checks/open.yaml": RULE,
    "checks/pool.yaml": "models:\n  - call: pool_put\n    free: arg0\n",
    "eager/policy.h": "#define DISPOSE(p) RELEASE(p)\n",
    "a/policy.h": "#define DISPOSE(p) ((void) 0)\n",
    "src/a.c": `#include <policy.h>\n${doubleFree("drop", "DISPOSE(p);")}`,
    "src/b.c": LEAVES_OPEN,
    "src/c.c": doubleFree("pooled", "pool_put(p);"),
  });
  const { stdout } = project.varan(["scan", "--format", "json"], { cwd: project.path("src") });
  expect(JSON.parse(stdout).findings.map(({ file, rule }) => `${file} ${rule}`)).toEqual([
    "src/a.c double-free",
    "src/b.c left-open",
    "src/c.c double-free",
  ]);
});

test("--config replaces varan.yaml", () => {
  const project = new Project({
    "varan.yaml": "nonsense: 1\n",
    "ci/strict.yaml": "fail-on: note\n",
    "a.c": DEAD_STORE,
  });
  expect(project.scan("--config", "ci/strict.yaml").status).toBe(1);
});

test("a key whose entries are commented out is an empty list", () => {
  expect(new Project({ "varan.yaml": "exclude:\n  # - vendor\nseverity:\n", "a.c": doubleFree() }).scan().status).toBe(
    1,
  );
});

test("a misnamed file is pointed out", () => {
  expect(new Project({ "varan.yml": "", "a.c": CLEAN }).scan().stderr).toContain("rename it to varan.yaml");
});

test.each(Object.entries(SAVED_AS))("config and rule files load with %s", (_, save) => {
  const project = new Project({
    "varan.yaml": save("rules: [open.yaml]\nselect: [left-open]\n"),
    "open.yaml": save(RULE),
    "a.c": LEAVES_OPEN + doubleFree(),
  });
  expect(project.report().findings).toMatchObject([{ rule: "left-open" }]);
});

describe("a fault is placed", () => {
  test.each([
    ["fail-on: note\nexclued: [a]\n", /varan\.yaml:2:1: unknown key 'exclued'; did you mean 'exclude'/],
    [
      "ignore:\n  - dead-store\n  - memory-lek\n",
      /varan\.yaml:3:5: unknown rule 'memory-lek'; did you mean 'memory-leak'/,
    ],
    ["severity:\n  dead-stor: error\n", /varan\.yaml:2:3: unknown rule 'dead-stor'/],
    ["severity:\n  dead-store: warn\n", /varan\.yaml:2:15: .*did you mean 'warning'/],
    ["rules: [missing.yaml]\n", /varan\.yaml:1:9: 'missing\.yaml' does not exist/],
    ["defines: ['-DX']\n", /varan\.yaml:1:11: .*NAME or NAME=VALUE/],
    ["exclude:\n  - *.c\n", /varan\.yaml:2:5: .*quotes/],
    ["- a\n", /varan\.yaml:1:1: .*mapping/],
  ])("%j", (text, message) => {
    expectRefusal(new Project({ "varan.yaml": text, "a.c": CLEAN }).scan(), message);
  });
});
