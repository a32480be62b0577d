import { cpSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, inject, test } from "vitest";
import { examples } from "./docs.js";
import { checkout, mustRun, run } from "./machine.js";
import { doubleFree, Project } from "./project.js";

/** Runs a module in the package that has varan installed. */
function output(code) {
  return mustRun("node", ["--input-type=module", "--eval", code], { cwd: inject("installedIn") });
}

test("the manual's examples print what it says", () => {
  cpSync(path.join(checkout, "fixtures/demo"), path.join(inject("installedIn"), "fixtures/demo"), { recursive: true });
  expect(examples("docs/api.md", "js").map(output)).toEqual(examples("docs/api.md", "text"));
});

test("it exports what the manual lists, and nothing else", () => {
  expect(output('console.log(...Object.keys(await import("varan")))')).toBe(
    "FormulaError UserError check loadRsm parseFormula parseRsm scan\n",
  );
});

test("faulty input is a UserError, and a signal stops a scan", () => {
  const { root } = new Project({ "a.c": doubleFree() });
  const printed = output(`
    import { loadRsm, parseFormula, scan, UserError } from "varan";
    const paths = [${JSON.stringify(root)}];
    const stopper = new AbortController();
    const attempts = [
      () => scan({ paths: ["missing"] }),
      () => scan({ paths, jobs: 0 }),
      () => scan({ paths, strategy: "fast" }),
      () => scan({ paths: paths[0] }),
      () => scan({ path: paths }),
      () => loadRsm("missing.rsm"),
      () => parseFormula("EF ("),
      () => scan({ paths, signal: stopper.signal, onProgress: () => stopper.abort("enough") }),
    ];
    for (const attempt of attempts) {
      try { await attempt(); } catch (error) { console.log(error instanceof UserError || error); }
    }`);
  expect(printed).toBe(`${"true\n".repeat(7)}enough\n`);
});

test("the declarations type-check, and catch a wrong option", () => {
  const file = path.join(inject("installedIn"), "user.ts");
  writeFileSync(
    file,
    `import { check, type Finding, loadRsm, parseFormula, scan } from "varan";
    export const findings: Finding[] = (await scan({ paths: ["."], onProgress: ({ done }) => done + 1 })).findings;
    export const holds: boolean = check(loadRsm("a.rsm"), parseFormula("EF a"), { strategy: "eager" }).holds;
    // @ts-expect-error
    await scan({ jobs: "many" });`,
  );
  const compiler = path.join(checkout, "node_modules/typescript/bin/tsc");
  const options = "--noEmit --strict --module nodenext --target es2022 --skipDefaultLibCheck".split(" ");
  expect(run("node", [compiler, ...options, file], { cwd: inject("installedIn") })).toMatchObject({
    status: 0,
    stdout: "",
  });
});
