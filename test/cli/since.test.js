import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { commitAll, has } from "./machine.js";
import { CLEAN, doubleFree, expectRefusal, Project } from "./project.js";

const CALLER = doubleFree("work", "release(p);");
const release = (body) => `#include <stdlib.h>\nvoid release(char *p)\n{\n    ${body}\n}\n`;

describe.skipIf(!has("git"))("--since", () => {
  test("reports new findings, committed, staged or neither, and mentions fixed ones", () => {
    const project = new Project({ "old.c": doubleFree("old"), "mended.c": doubleFree("mended") }).commit();
    project.write({ "committed.c": doubleFree("one"), "mended.c": CLEAN }).commit();
    project.write({ "untracked.c": doubleFree("two"), "old.c": `\n\n${doubleFree("old")}` });
    const { status, found, stderr } = project.report("--since", "HEAD~1");
    expect({ status, found }).toEqual({ status: 1, found: ["committed.c:6 double-free", "untracked.c:6 double-free"] });
    expect(stderr).toMatch(/1 finding at HEAD~1 is fixed:\n {2}mended\.c, in mended/);
  });

  test("sees a change that only deletes a line", () => {
    const project = new Project({ "a.c": doubleFree("work", "") }).commit();
    project.write({ "a.c": project.read("a.c").replace("    free(p);\n", "") });
    expect(project.report("--since", "HEAD", "--select", "memory-leak").findings).toMatchObject([{ function: "work" }]);
  });

  test("sees a change to a callee, also when only the callee's file is named", () => {
    const project = new Project({ "work.c": CALLER, "release.c": release("(void) 0;") }).commit();
    project.write({ "release.c": release("free(p);") });
    for (const paths of [[], ["work.c"], ["release.c"]]) {
      expect(project.report("--since", "HEAD", ...paths).findings).toMatchObject([{ rule: "double-free" }]);
    }
  });

  test("follows a renamed file", () => {
    const project = new Project({ "a.c": doubleFree(), "b.c": CLEAN }).commit();
    mkdirSync(project.path("new place"));
    project.git("mv", "a.c", "new place/é.c");
    expect(project.report("--since", "HEAD").found).toEqual([]);
    expect(project.report("--since", "HEAD", "new place").found).toEqual([]);
  });

  test("what has happened on the other branch is no part of the change", () => {
    const project = new Project({ "a.c": doubleFree() }).commit();
    project.git("branch", "topic");
    project.write({ "a.c": CLEAN }).commit().git("checkout", "--quiet", "topic");
    expect(project.report("--since", "main").found).toEqual([]);
  });

  test("the earlier tree has generated headers, included files of any name, submodules and compile commands", () => {
    const project = new Project({
      ".gitignore": "build/\n",
      "build/config.h": '#include "names.def"\n',
      "names.def": "#define DISPOSE free\n",
      "a.c": `#include "build/config.h"\n${doubleFree("one", "DISPOSE(p);")}`,
      "b.c": doubleFree("two", "RELEASE(p);"),
      "work.c": CALLER,
      "library/release.c": release("free(p);"),
    });
    const commands = [{ directory: project.root, file: project.path("b.c"), command: "cc -DRELEASE=free b.c" }];
    project.write({ "build/db.json": JSON.stringify(commands) });
    commitAll(project.path("library"));
    const { found, stderr } = project.commit().report("--since", "HEAD", "--compile-commands", "build/db.json");
    expect(found).toEqual([]);
    expect(stderr).toContain("3 already known");
  });

  test("the earlier tree reaches include directories and links that lie outside the root", () => {
    const project = new Project({
      "build/config.h": "#define DISPOSE free\n",
      "shared/b.c": doubleFree("two"),
      "part/varan.yaml": "include-paths: [../build]\n",
      "part/a.c": `#include <config.h>\n${doubleFree("one", "DISPOSE(p);")}`,
    });
    symlinkSync("../shared", project.path("part/shared"));
    expect(project.commit().scan("part", "--since", "HEAD").stderr).toMatch(/^No new findings.*2 already known/);
  });

  test("works for a root below the top of the repository", () => {
    const project = new Project({ "part/varan.yaml": "", "part/a.c": doubleFree() }).commit();
    expect(project.write({ "part/b.c": doubleFree("other") }).report("part", "--since", "HEAD").found).toEqual([
      "b.c:6 double-free",
    ]);
  });

  test("before the first commit everything is new", () => {
    const project = new Project({ "a.c": doubleFree() });
    project.git("init", "--quiet");
    expect(project.report("--since", "HEAD").found).toEqual(["a.c:6 double-free"]);
  });

  test("leaves the index, the work tree and the temporary directory as they were", () => {
    const project = new Project({ "a.c": CLEAN }).commit().write({ "a.c": doubleFree() });
    const temporary = new Project().root;
    const index = readFileSync(project.path(".git/index"));
    expect(project.varan(["scan", "--since", "HEAD"], { env: { TMPDIR: temporary } }).status).toBe(1);
    expect(readFileSync(project.path(".git/index"))).toEqual(index);
    expect(project.git("status", "--porcelain")).toBe(" M a.c\n");
    expect(readdirSync(temporary)).toEqual([]);
  });

  test("needs a repository and a revision", () => {
    const project = new Project({ "a.c": CLEAN });
    expectRefusal(project.scan("--since", "HEAD"), /needs a git repository/);
    expectRefusal(project.commit().scan("--since", "nowhere"), /no revision 'nowhere'/);
    expectRefusal(project.scan("--since=--all"), /no revision '--all'/);
  });
});
