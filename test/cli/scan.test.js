import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { has } from "./machine.js";
import { CLEAN, DEAD_STORE, doubleFree, expectRefusal, Project, UNPARSABLE } from "./project.js";

const CALLER =
  "#include <stdlib.h>\nvoid release(char *p);\nvoid work(void)\n{\n    char *p = malloc(8);\n    release(p);\n    free(p);\n}\n";
const CALLEE = "#include <stdlib.h>\nvoid release(char *p)\n{\n    free(p);\n}\n";

describe("exit status", () => {
  test("0 for clean code, with the summary on standard error", () => {
    const { status, stdout, stderr } = new Project({ "a.c": CLEAN }).scan();
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
    expect(stderr).toMatch(/^No findings in 1 file \(1 function, .*\)\.\n$/);
  });

  test("1 for a finding, which goes to standard output", () => {
    const { status, stdout, stderr } = new Project({ "a.c": doubleFree() }).scan();
    expect(status).toBe(1);
    expect(stdout).toMatch(/^a\.c:6:\d+: error: .*\[double-free\]/);
    expect(stderr).toContain("1 error in 1 file");
  });

  test("--fail-on sets the lowest severity that counts", () => {
    const project = new Project({ "note.c": DEAD_STORE, "error.c": doubleFree() });
    expect(project.report("note.c")).toMatchObject({ status: 0, found: ["note.c:3 dead-store"] });
    expect(project.scan("note.c", "--fail-on", "note").status).toBe(1);
    expect(project.scan("--fail-on", "error").status).toBe(1);
    expect(project.scan("--fail-on", "never").status).toBe(0);
  });

  test("a function that does not parse is named, and fails only a --strict scan", () => {
    const project = new Project({ "a.c": UNPARSABLE + CLEAN });
    const lenient = project.report();
    expect(lenient).toMatchObject({ status: 0, stats: { functions: 2, functionsSkipped: 1 } });
    expect(lenient.stderr).toMatch(/warning: a\.c:\d+: function 'odd' skipped/);
    expect(project.report("--strict").status).toBe(2);
  });
});

describe("bad input", () => {
  test.each([
    [["missing.c"], /cannot scan missing\.c: no such file/],
    [["empty"], /no \.c, \.h or \.java file to scan in empty/],
    [["empty/notes.txt"], /no \.c, \.h or \.java file/],
    [["--fromat", "json"], /unknown option '--fromat'.*\n.*--format/],
    [["--format", "xml"], /text, json, sarif, github, html/],
    [["--baseline", ""], /must not be empty/],
    [["--jobs", "0"], /whole number/],
    [["--select", "double-fre"], /unknown rule 'double-fre'; did you mean 'double-free'/],
    [["--select", "double-free", "--ignore", "double-free"], /no rule is left/],
    [["--root", "a.c"], /not a directory/],
    [["a.c", "--root", "empty"], /outside the root/],
    [["--rules", "missing.yaml"], /missing\.yaml/],
    [["--config", "missing.yaml"], /missing\.yaml/],
    [["--compile-commands", "missing.json"], /missing\.json/],
    [["-D", "1x"], /-D takes NAME or NAME=VALUE/],
    [["--output", "nowhere/report.json"], /cannot write nowhere\/report\.json: its directory does not exist/],
    [["--output", "empty"], /cannot write empty: it is a directory/],
    [["--output", "a.c"], /would overwrite/],
    [["--exclude", "*.c"], /exclusions leave out every one/],
  ])("%j", (words, message) => {
    expectRefusal(new Project({ "a.c": CLEAN, "empty/notes.txt": "" }).scan(...words), message);
  });

  test("a misspelt proposition is placed in its rule file", () => {
    const rule = "rules:\n  - id: mine\n    message: lost\n    at: alloc\n    violation: EF losst\n";
    const result = new Project({ "a.c": CLEAN, "mine.yaml": rule }).scan("--rules", "mine.yaml");
    expectRefusal(result, /mine\.yaml:5:19: .*'lost'/);
  });

  test("an unwritable output is refused before any work", () => {
    const project = new Project({ "a.c": CLEAN });
    expect(project.scan("--output", "nowhere/report.json").status).toBe(2);
    expect(readdirSync(project.root)).toEqual(["a.c"]);
  });

  test("an unknown command, or none", () => {
    const project = new Project();
    expectRefusal(project.varan(["sacn"]), /unknown command 'sacn'.*\n.*scan/);
    expect(project.varan([])).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage: varan") });
  });
});

describe("help", () => {
  test.each([[[]], [["scan"]], [["check"]], [["rules"]], [["test"]], [["model"]]])("of %j has examples", (command) => {
    const { status, stdout } = new Project().varan([...command, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Examples?:\n +varan /);
  });

  test("--version", () => {
    expect(new Project().varan(["--version"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
    });
  });
});

describe("root and paths", () => {
  test("callees come from the whole project, and findings from the paths", () => {
    const project = new Project({
      "varan.yaml": "",
      "app/work.c": CALLER,
      "lib/release.c": CALLEE,
      "lib/bad.c": doubleFree(),
    });
    expect(project.report("app/work.c")).toMatchObject({ found: ["app/work.c:7 double-free"], stats: { files: 1 } });
    expect(project.report("app", "--root", "app").found).toEqual([]);
  });

  test("without a mark, the root is the common directory of the paths", () => {
    const project = new Project({ "src/one/a.c": doubleFree(), "src/two/b.c": CLEAN });
    expect(project.report("src/one", "src/two/b.c").found).toEqual(["one/a.c:6 double-free"]);
  });

  test("from outside, --root alone scans the root", () => {
    const project = new Project({ "src/a.c": doubleFree() });
    expect(project.report("--root", "src").found).toEqual(["a.c:6 double-free"]);
  });

  test("a path may lead through a symbolic link", () => {
    const project = new Project({ "real/varan.yaml": "", "real/my src/a b.c": doubleFree() });
    symlinkSync("real", project.path("link"));
    expect(project.report("link/my src", "--root", "real").found).toEqual(["my src/a b.c:6 double-free"]);
  });

  test("exclusions apply to named files, and excluded files alone pass", () => {
    const project = new Project({ "varan.yaml": "", "vendor/a.c": doubleFree(), "b.c": doubleFree("other") });
    for (const pattern of ["vendor", "./vendor/", project.path("vendor")]) {
      expect(project.report("--exclude", pattern).found).toEqual(["b.c:6 double-free"]);
    }
    expect(project.report("vendor/a.c", "--exclude", "vendor/**")).toMatchObject({ status: 0, found: [] });
  });

  test.skipIf(!has("git"))("what git ignores is left out, and the cache stays out of git status", () => {
    const project = new Project({ ".gitignore": "build/\n", "build/a.c": doubleFree(), "b.c": CLEAN }).commit();
    expect(project.report().found).toEqual([]);
    expect(existsSync(project.path(".varan-cache"))).toBe(true);
    expect(project.git("status", "--porcelain")).toBe("");
  });
});

describe("options", () => {
  test("--select and --ignore", () => {
    const project = new Project({ "a.c": doubleFree() + DEAD_STORE });
    const rulesOf = (...words) => project.report(...words).findings.map(({ rule }) => rule);
    expect(rulesOf("--select", "dead-store")).toEqual(["dead-store"]);
    expect(rulesOf("--ignore", "dead-store,memory-leak")).toEqual(["double-free"]);
  });

  test("'all' and 'default' name sets of rules", () => {
    const project = new Project({
      "a.c": '#include <stdlib.h>\nchar first(void)\n{\n    return *getenv("A");\n}\n',
      "b.c": doubleFree(),
    });
    const both = ["a.c:4 unchecked-null-result", "b.c:6 double-free"];
    expect(project.report().found).toEqual(both.slice(1));
    expect(project.report("--select", "all").found).toEqual(both);
    expect(project.report("--select", "default,unchecked-null-result").found).toEqual(both);
  });

  test("-I, -D, -U and --compile-commands reach the preprocessor", () => {
    const project = new Project({
      "a.c": `#include "policy.h"\n${doubleFree("drop", "DISPOSE(p);")}`,
      "b.c": doubleFree("other", "RELEASE(p);"),
      "c.c": doubleFree("third", "\n#ifdef TWICE\nfree(p);\n#endif"),
      "eager/policy.h": "#define DISPOSE(p) free(p)\n",
      "lazy/policy.h": "#define DISPOSE(p) ((void) 0)\n",
    });
    const select = ["--select", "double-free"];
    expect(project.report("a.c", ...select, "-Ieager").found).toEqual(["a.c:7 double-free"]);
    expect(project.report("a.c", ...select, "-I", "lazy").found).toEqual([]);
    expect(project.report("b.c", ...select, "-DRELEASE=free").found).toEqual(["b.c:6 double-free"]);
    expect(project.report("c.c", ...select, "-D", "TWICE").found).toEqual(["c.c:8 double-free"]);
    expect(project.report("c.c", ...select, "-U", "TWICE").found).toEqual([]);
    project.write({
      "db.json": JSON.stringify([{ directory: project.root, file: "b.c", command: "cc -DRELEASE=free b.c" }]),
    });
    expect(project.report("b.c", ...select, "--compile-commands", "db.json").found).toEqual(["b.c:6 double-free"]);
  });

  test("jobs, strategy and cache change no finding", () => {
    const project = new Project({ "work.c": CALLER, "release.c": CALLEE, "bad.c": doubleFree() });
    const { findings } = project.report("--no-cache", "--jobs", "1");
    expect(findings).toHaveLength(2);
    expect(project.report("--no-cache", "--jobs", "3", "--strategy", "eager").findings).toEqual(findings);
    expect(project.report("--cache-dir", "elsewhere").findings).toEqual(findings);
    expect(project.report("--cache-dir", "elsewhere").findings).toEqual(findings);
    expect(readdirSync(project.root).sort()).toEqual(["bad.c", "elsewhere", "release.c", "work.c"]);
  });

  test("--stats says where the time went", () => {
    const { stderr } = new Project({ "a.c": doubleFree() }).scan("--stats");
    for (const part of [
      "Time by phase",
      "Time by rule",
      "double-free",
      "Slowest functions",
      "drop (a.c:2)",
      "contexts built",
    ]) {
      expect(stderr).toContain(part);
    }
  });
});

describe("formats", () => {
  test("--output takes the format from its extension, unless --format says otherwise", () => {
    const project = new Project({ "a.c": doubleFree() });
    for (const file of ["out.json", "out.sarif", "out.html", "out.txt"]) {
      expect(project.scan("--output", file)).toMatchObject({ status: 1, stdout: "" });
    }
    const [{ fingerprint }] = JSON.parse(project.read("out.json")).findings;
    const [result] = JSON.parse(project.read("out.sarif")).runs[0].results;
    expect(Object.values(result.partialFingerprints)).toContain(fingerprint);
    expect(project.read("out.html")).toMatch(/^<!doctype html>/i);
    expect(project.read("out.txt")).toMatch(/^a\.c:6:/);
    project.scan("--output", "out.json", "--format", "github");
    expect(project.read("out.json")).toMatch(/^::error .*file=a\.c,line=6/);
  });

  test("a file's name stays text in every format and on standard error", () => {
    const project = new Project({ "<img src=x>\x1b[2J\n::error::.c": doubleFree() + UNPARSABLE });
    for (const format of ["text", "json", "sarif", "github", "html"]) {
      const { status, stdout, stderr } = project.scan("--format", format);
      expect(status).toBe(1);
      expect(stdout + stderr).not.toContain("\x1b");
      expect(stdout + stderr).not.toMatch(/^::error::/m);
      if (format === "html") expect(stdout).not.toContain("<img src=x>");
    }
  });
});
