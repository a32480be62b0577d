import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { environment, has, run } from "./machine.js";
import { doubleFree, executable, Project } from "./project.js";

function manyBugs(files, functionsEach) {
  const text = (file) => Array.from({ length: functionsEach }, (_, index) => doubleFree(`f${file}_${index}`)).join("");
  return new Project(Object.fromEntries(Array.from({ length: files }, (_, file) => [`f${file}.c`, text(file)])));
}

function start(project, ...words) {
  const child = spawn(executable, ["scan", ...words], { cwd: project.root, env: environment });
  let stderr = "";
  child.stderr.on("data", (data) => {
    stderr += data;
  });
  return { child, ended: once(child, "close").then(([status]) => ({ status, stderr })) };
}

test("a closed pipe ends quietly", async () => {
  const { child, ended } = start(manyBugs(1, 3));
  child.stdout.destroy();
  const { status, stderr } = await ended;
  expect(stderr.trim()).toMatch(/^3 errors in 1 file [^\n]*$/);
  expect(status).toBe(1);
});

test("Ctrl-C stops the scan, and leaves the report and the baseline as they were", async () => {
  const project = manyBugs(400, 100).write({ "report.txt": "earlier" });
  const { child, ended } = start(project, "--output", "report.txt", "--write-baseline", "known.json");
  // The cache appears when the work starts.
  while (child.exitCode === null && !existsSync(project.path(".varan-cache"))) await sleep(5);
  child.kill("SIGINT");
  expect(await ended).toEqual({ status: 130, stderr: "Scan stopped. No report was written.\n" });
  expect(project.read("report.txt")).toBe("earlier");
  expect(existsSync(project.path("known.json"))).toBe(false);
});

describe.skipIf(process.platform !== "linux" || !has("script"))("on a terminal", () => {
  const onTerminal = (project, env) =>
    run("script", ["--quiet", "--command", `'${executable}' scan`, "/dev/null"], {
      cwd: project.root,
      env: { TERM: "xterm", ...env },
    }).stdout;

  test("the report has colour, unless NO_COLOR is set", () => {
    const project = manyBugs(1, 1);
    expect(onTerminal(project)).toContain("\x1b[31m");
    const plain = onTerminal(project, { NO_COLOR: "1" });
    expect(plain).toContain("error:");
    expect(plain).not.toContain("\x1b[31m");
  });
});
