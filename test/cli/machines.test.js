import { cpSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { examples, page } from "./docs.js";
import { checkout, run } from "./machine.js";
import { doubleFree, executable, expectRefusal, Project, SAVED_AS, UNPARSABLE } from "./project.js";

const MANUAL = "docs/checker.md";
const [MODEL] = examples(MANUAL, "json");
const [FORMULAS] = examples(MANUAL, "ctl");

function asPrinted(project, script) {
  const PATH = path.dirname(executable) + path.delimiter + process.env.PATH;
  return run("sh", ["-ec", script], { cwd: project.root, env: { PATH } });
}

describe("varan check", () => {
  const check = (model, formulas, ...words) =>
    new Project({ "m.rsm": model, "f.ctl": formulas }).varan(["check", "m.rsm", "f.ctl", ...words]);

  test("the manual's example runs as printed", () => {
    const { status, stdout } = asPrinted(
      new Project({ "retry.rsm": MODEL, "retry.ctl": FORMULAS }),
      examples(MANUAL, "sh")[0],
    );
    const timeless = (text) => text.replace(/[\d.]+ ms/g, "");
    expect([status, timeless(stdout)]).toEqual([1, timeless(examples(MANUAL, "text")[0])]);
  });

  test("the formulas of the manual are well formed", () => {
    const formulas = page("docs/formulas.md").match(/(?<=\| `)AG \(.*(?=` \|)/g);
    expect(JSON.parse(check(MODEL, formulas.join("\n"), "--format", "json").stdout).results).toHaveLength(6);
  });

  test("JSON has the fixed fields, and the status is 0 when every formula holds", () => {
    const { status, stdout } = check(MODEL, "E F unlock\n", "--format", "json", "--strategy", "eager");
    const result = { formula: "E F unlock", holds: true, contexts: 2, milliseconds: expect.any(Number) };
    expect([status, JSON.parse(stdout)]).toEqual([0, { version: 1, results: [result] }]);
  });

  test.each(Object.entries(SAVED_AS))("files with %s load alike", (_, save) => {
    expect(check(save(MODEL), save(FORMULAS)).stdout).toMatch(/^holds {2}EF unlock {2}.*\nfails {2}AG/);
  });

  test("a proposition that labels no node gets a warning", () => {
    expect(check(MODEL, "AG !unlokc").stderr).toContain("warning: f.ctl: no node is labelled 'unlokc' (line 1)");
  });

  test("malformed and missing files are refused before anything is checked", () => {
    expectRefusal(check(MODEL, "EF lock\nEF (lock &"), /f\.ctl:2:11: expected a formula/);
    expectRefusal(check(MODEL.replace('"name": "done"', '"name": "gone"'), FORMULAS), /component 'attempt'.*'done'/);
    expectRefusal(new Project().varan(["check", "m.rsm", "f.ctl"]), /m\.rsm: no such file/);
  });
});

describe("varan model", () => {
  test("the manual's examples run as printed, and varan check reads the machine back", () => {
    const project = new Project({ "f.ctl": "EF lock\nAG (lock -> AF unlock)" });
    cpSync(path.join(checkout, "fixtures/demo"), project.root, { recursive: true });
    expect(asPrinted(project, examples(MANUAL, "sh")[1])).toMatchObject({ status: 0, stderr: "" });
    expect(project.read("run.svg")).toContain(">job_free</text>");
    expect(project.read("leak.svg")).toContain(">alloc</text>");
    expect(project.varan(["check", "push.rsm", "f.ctl"]).stdout).toMatch(/^holds.*\nfails/);
  });

  test("says why a function that cannot be parsed has no machine", () => {
    const { status, stderr } = new Project({ "a.c": UNPARSABLE }).varan(["model", "a.c", "--function", "odd"]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^warning: a\.c:\d+: function 'odd' skipped/)]);
  });

  test("prints DOT by default, and refuses what it cannot find or must not overwrite", () => {
    const project = new Project({ "a.c": doubleFree("drop"), "notes.txt": "" });
    const model = (line) => project.varan(["model", ...line.split(" ")]);
    expect(model("a.c --function drop").stdout).toMatch(/^digraph .*<b>drop<\/b>/s);
    expectRefusal(model("a.c --function dorp"), /did you mean 'drop'/);
    expectRefusal(model("a.c --function drop --rule double-fre"), /did you mean 'double-free'/);
    expectRefusal(model("a.c --function drop --rule double-free --subject q"), /no subject 'q'/);
    expectRefusal(model("notes.txt --function drop"), /not a \.c, \.h or \.java file/);
    expectRefusal(model("a.c --function drop --output a.c"), /is a source file/);
    expect(project.read("a.c")).toBe(doubleFree("drop"));
  });

  test("shows the machine of an allocation that a scan need not follow", () => {
    const project = new Project({ "a.c": "void tidy(void) { char *p = malloc(1); free(p); }" });
    const { status, stdout } = project.varan("model a.c --function tidy --rule memory-leak --subject p".split(" "));
    expect([status, stdout]).toEqual([0, expect.stringContaining("<b>tidy</b>")]);
  });
});
