import { existsSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { commitAll, copyCheckout, has, mustRun, run } from "./machine.js";
import { doubleFree, Project } from "./project.js";

const timeout = 600_000;

test("on a fresh clone, npm start installs, builds and scans", { timeout }, () => {
  const cwd = copyCheckout(new Project().root);
  expect(run("node", ["bin/varan.js"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("npm ci"),
  });
  const words = ["start", "--silent", "--", "scan", "fixtures/demo", "--format", "json"];
  const { status, stdout, stderr } = run("npm", words, { cwd, env: { NODE_ENV: "production" } });
  expect(status, stderr).toBe(1);
  expect(JSON.parse(stdout).findings).not.toEqual([]);
});

describe.skipIf(!has("git"))("from a git URL", () => {
  // Recent versions of pre-commit install in the second way.
  test.each([["--global"], ["--global --install-links"]])("npm install %s", { timeout }, (flags) => {
    const source = copyCheckout(new Project().root);
    commitAll(source);
    const project = new Project({ "a.c": doubleFree() });
    const prefix = new Project().root;
    mustRun("npm", ["install", ...flags.split(" "), "--prefix", prefix, `git+file://${source}`], { cwd: project.root });
    expect(existsSync(path.join(prefix, "lib/node_modules/varan/node_modules/esbuild"))).toBe(false);
    const { status, stdout } = run(path.join(prefix, "bin", "varan"), ["scan"], { cwd: project.root });
    expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining("[double-free]") });
  });
});
