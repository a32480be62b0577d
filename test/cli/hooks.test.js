import { chmodSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { examples } from "./docs.js";
import { commitAll, copyCheckout, has, mustRun, run } from "./machine.js";
import { CLEAN, doubleFree, executable, Project } from "./project.js";

function oldProject() {
  return new Project({
    "varan.yaml": "exclude: [vendor/]\n",
    "old.c": doubleFree("old"),
    "lib/release.c": "#include <stdlib.h>\nvoid release(char *p)\n{\n    free(p);\n}\n",
  }).commit();
}

function expectCommitsToBeChecked(project, env) {
  function commit(files) {
    project.write(files).git("add", "--all");
    const { status, stdout, stderr } = run("git", ["commit", "--message=change"], { cwd: project.root, env });
    return { passed: status === 0, said: stdout + stderr };
  }
  expect(commit({ "src/clean.c": CLEAN })).toMatchObject({ passed: true });
  expect(commit({ "notes.txt": "no code\n" })).toMatchObject({ passed: true });
  expect(commit({ "vendor/theirs.c": doubleFree("theirs") })).toMatchObject({ passed: true });

  const stopped = commit({ "src/new work.c": doubleFree("work", "release(p);") });
  expect(stopped).toMatchObject({ passed: false, said: expect.stringMatching(/error: .*\[double-free\]/) });
  expect(stopped.said).toContain("src/new work.c:6");
  expect(stopped.said).toContain("lib/release.c:4");
  expect(stopped.said).not.toContain("old.c");

  expect(commit({ "src/new work.c": doubleFree("work", "") })).toMatchObject({ passed: true });
  project.git("rm", "--quiet", "src/clean.c");
  expect(commit({})).toMatchObject({ passed: true });
}

test.skipIf(!has("git"))("the plain git hook of the manual", () => {
  const project = oldProject().write({ ".git/hooks/pre-commit": examples("docs/pre-commit.md", "sh").at(-1) });
  chmodSync(project.path(".git/hooks/pre-commit"), 0o755);
  expectCommitsToBeChecked(project, { PATH: path.dirname(executable) + path.delimiter + process.env.PATH });
});

test.skipIf(!has("git") || !has("pre-commit"))("pre-commit, installing from a git URL", { timeout: 600_000 }, () => {
  const source = copyCheckout(new Project().root);
  const [config] = examples("docs/pre-commit.md", "yaml");
  const filledIn = config.replace("/path/to/varan", `file://${source}`).replace("COMMIT", `"${commitAll(source)}"`);
  const project = oldProject().write({ ".pre-commit-config.yaml": filledIn }).commit();
  const env = { PRE_COMMIT_HOME: new Project().root };
  mustRun("pre-commit", ["install", "--install-hooks"], { cwd: project.root, env });
  expectCommitsToBeChecked(project, env);
});
