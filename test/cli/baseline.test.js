import { readdirSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CLEAN, doubleFree, expectRefusal, Project, SAVED_AS } from "./project.js";

/** Leaks `p` once for each of the guards. */
function leaky(...guards) {
  const exits = guards.map((guard) => `    if (${guard})\n        return -1;\n`).join("");
  return `#include <stdlib.h>\nint load(int a, int b)\n{\n    char *p = malloc(8);\n${exits}    free(p);\n    return 0;\n}\n`;
}

function baselined(files) {
  const project = new Project({ "varan.yaml": "baseline: known.json\n", ...files });
  expect(project.scan("--write-baseline", "known.json")).toMatchObject({ status: 0, stdout: "" });
  return project;
}

const filesIn = (project) => JSON.parse(project.read("known.json")).baseline.map(({ file }) => file);

test("the file is versioned, sorted, one finding a line, and free of line numbers", () => {
  const project = baselined({ "b.c": doubleFree("zeta") + doubleFree("alpha"), "a.c": leaky("a") });
  const written = project.read("known.json");
  expect(JSON.parse(written)).toMatchObject({
    version: 1,
    baseline: [{ file: "a.c", rule: "memory-leak" }, { function: "alpha" }, { function: "zeta" }],
  });
  expect(written.split("\n").filter((line) => line.includes("fingerprint"))).toHaveLength(3);
  project.write({ "b.c": `\n\n${doubleFree("alpha")}${doubleFree("zeta")}` }).scan("--write-baseline", "known.json");
  expect(project.read("known.json")).toBe(written);
  expect(readdirSync(project.root).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("only what is new is reported", () => {
  const project = baselined({ "a.c": doubleFree() });
  expect(project.scan()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/No new findings.*1 already known/),
  });
  project.write({ "b.c": doubleFree("other") });
  expect(project.report()).toMatchObject({ status: 1, found: ["b.c:6 double-free"] });
  expect(project.report("--no-baseline").found).toHaveLength(2);
});

test("fingerprints survive added lines, reformatting and moved functions", () => {
  const project = new Project({ "a.c": leaky("a") + doubleFree() });
  const fingerprints = () =>
    project
      .report()
      .findings.map(({ fingerprint }) => fingerprint)
      .sort();
  const before = fingerprints();
  expect(before).toHaveLength(2);
  project.write({
    "a.c": `${CLEAN}#include <stdlib.h>\r\nvoid drop(void) {\n\tchar* p = malloc( 8 );\n\tputs("x");\n\tfree( p ); free(\n\t\tp /* again */\n\t);\n}\n${leaky("a").replace("return -1;", "{ return - 1 ; }")}`,
  });
  expect(fingerprints()).toEqual(before);
});

test("a second bug that looks the same is new, and it is the one reported", () => {
  const project = baselined({ "a.c": leaky("a") });
  expect(project.write({ "a.c": leaky("b", "a") }).report().found).toEqual(["a.c:6 memory-leak"]);
  expect(project.write({ "a.c": leaky("a", "b") }).report().found).toEqual(["a.c:8 memory-leak"]);
});

test("a function that moves to another file stays known, and a copy does not", () => {
  const project = baselined({ "a.c": doubleFree() });
  expect(project.write({ "b.c": doubleFree() }).report().found).toEqual(["b.c:6 double-free"]);
  expect(project.report("b.c").found).toEqual(["b.c:6 double-free"]);
  expect(project.write({ "a.c": CLEAN }).report().found).toEqual([]);
  rmSync(project.path("a.c"));
  expect(project.report("b.c").found).toEqual([]);
});

test("fixed entries are mentioned, but not those that the scan did not cover", () => {
  const project = baselined({ "a.c": doubleFree("one"), "b.c": doubleFree("two"), "c.c": doubleFree("three") });
  rmSync(project.path("c.c"));
  project.write({ "a.c": CLEAN });
  expect(project.scan().stderr).toMatch(
    /2 findings in the baseline are fixed.*\n {2}a\.c, in one: .*\n {2}c\.c, in three: /,
  );
  expect(project.scan("a.c").stderr).toContain("1 finding in the baseline is fixed");
  expect(project.scan("--select", "memory-leak").stderr).not.toContain("fixed");
});

test("a finding that is suppressed, or whose function no longer parses, is not fixed", () => {
  const project = baselined({ "a.c": doubleFree("one"), "b.c": doubleFree("two") });
  project.write({
    "a.c": doubleFree("one", "free(p); // varan-ignore: double-free"),
    "b.c": doubleFree("two", "free(p) ] + ( ;"),
  });
  expect(project.scan().stderr).not.toContain("fixed");
});

test("writing from a partial scan keeps the other entries", () => {
  const project = baselined({ "a.c": doubleFree("one"), "b.c": doubleFree("two") });
  project.write({ "a.c": CLEAN, "c.c": doubleFree("three") });
  expect(project.scan("a.c", "c.c", "--write-baseline", "known.json").stderr).toContain(
    "kept 1 that this scan did not cover",
  );
  expect(filesIn(project)).toEqual(["b.c", "c.c"]);
  project.scan("--select", "memory-leak", "--write-baseline", "known.json");
  expect(filesIn(project)).toEqual(["b.c", "c.c"]);
});

test("a part of a project whose top nothing marks is still a partial scan", () => {
  const project = new Project({ "one/a.c": doubleFree("one"), "two/b.c": doubleFree("two") });
  project.scan("--write-baseline", "known.json");
  const { status, stderr } = project.scan("one", "--baseline", "known.json");
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringContaining("fixed") });
  project.write({ "one/c.c": doubleFree("three") }).scan("one", "--write-baseline", "known.json");
  expect(filesIn(project)).toEqual(["one/a.c", "one/c.c", "two/b.c"]);
});

test("a baseline of version 1 keeps working", () => {
  const entry = {
    file: "a.c",
    function: "drop",
    rule: "double-free",
    message: "",
    fingerprint: "91656b87686ab03f14f3f7ba",
    context: "b57ba38b",
  };
  const project = new Project({ "a.c": doubleFree(), "old.json": JSON.stringify({ version: 1, baseline: [entry] }) });
  expect(project.report("--baseline", "old.json")).toMatchObject({ status: 0, found: [] });
});

test.each(Object.entries(SAVED_AS))("it loads with %s", (_, save) => {
  const project = baselined({ "a.c": doubleFree() });
  expect(project.write({ "known.json": save(project.read("known.json")) }).scan().status).toBe(0);
});

describe("a faulty baseline is refused", () => {
  test.each([
    [undefined, /does not exist; create it with --write-baseline/],
    ["", /the file is empty/],
    ['{\n  "version": 1\n  "baseline": []\n}', /known\.json:3: .*not valid JSON/],
    ["{\n<<<<<<< ours\n", /known\.json:2: .*merge conflict/],
    ['{ "version": 2, "baseline": [] }', /version 2 needs a newer varan/],
    ['{ "version": 1, "findings": [] }', /not a varan baseline/],
    ['{ "version": 1, "baseline": [{ "file": "a.c" }] }', /entry 1 .* no 'function'/],
  ])("%j", (text, message) => {
    const project = new Project({ "a.c": CLEAN, ...(text === undefined ? {} : { "known.json": text }) });
    expectRefusal(project.scan("--baseline", "known.json"), message);
  });

  test("and a file that is no baseline is not overwritten", () => {
    const project = new Project({ "a.c": CLEAN, "b.c": CLEAN });
    expectRefusal(project.scan("--write-baseline", "a.c", "b.c"), /not a varan baseline/);
    expect(project.read("a.c")).toBe(CLEAN);
  });
});
