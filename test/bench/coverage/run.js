// How much of a tree the front ends lower, checked against the functions that Universal Ctags finds.
// Usage: node test/bench/coverage/run.js ROOT [DIRECTORY] [--list]
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { besideThis, rounded, sourcesIn } from "../scan/measure.js";

/** The package exports none of this, so it is bundled for the run. */
async function loadInternals() {
  const outfile = besideThis(`../../../dist/coverage-${process.pid}.js`);
  const contents = `export { openProject } from "./src/scan/engine.js";
    export { loadCatalogue } from "./src/rules/catalogue/load.js";`;
  const stdin = { contents, resolveDir: besideThis("../../..") };
  await build({ stdin, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  try {
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(outfile);
  }
}

/** By file, the functions with a body. Ctags reads the raw text, leaves out `#if 0`, and lists abstract methods too. */
function taggedFunctions(root, files) {
  const options = ["--languages=C,Java", "--map-C=+.h", "--kinds-C=f", "--kinds-Java=m", "--sort=no", "--fields=+e"];
  const listing = execFileSync("ctags", [...options, "-x", "--_xformat=%n %e %N %F", "-L", "-"], {
    cwd: root,
    input: files.join("\n"),
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const tags = new Map(files.map((file) => [file, []]));
  for (const [, line, end, name, file] of listing.matchAll(/^(\d+) (\d*) (\S+) (.*)$/gm)) {
    if (end) tags.get(file).push({ line: Number(line), end: Number(end), name });
  }
  for (const file of files.filter((name) => name.endsWith(".java"))) {
    const lines = readFileSync(path.join(root, file), "latin1").split("\n");
    const hasBody = ({ end }) => lines[end - 1].replace(/\/\/.*|\/\*.*/, "").includes("}");
    tags.set(file, tags.get(file).filter(hasBody));
  }
  return tags;
}

/** Where a C call leads, going by its name alone. */
function kindOfCall({ callee }, own, project, library) {
  if (callee.kind === "pointer") return "through a pointer";
  if (own.has(callee.name) || project.filesProviding(callee.name).length > 0) return "to a function of the project";
  return library.modelOf({ language: "c", name: callee.name }) ? "to a library model" : "to an unknown name";
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { list: { type: "boolean" } } });
if (positionals.length === 0 || !existsSync(path.resolve(...positionals))) {
  console.error("usage: run.js ROOT [DIRECTORY] [--list]");
  process.exit(2);
}
const root = path.resolve(positionals[0]);
const directory = path.resolve(...positionals);
const files = sourcesIn(directory).map((file) => path.relative(root, file).replaceAll(path.sep, "/"));
const { openProject, loadCatalogue } = await loadInternals();
const { library } = loadCatalogue([]);
const flags = { includeDirectories: [], defines: [], undefines: [] };
const project = openProject({ root, paths: [directory], excludes: [], rulePaths: [], ruleIds: [], flags, jobs: 1 });

const totals = { tagged: 0, missed: 0, lowered: 0 };
const calls = new Map();
for (const [file, tags] of taggedFunctions(root, files)) {
  const unit = project.unit(file);
  const functions = unit?.functions.map((_, index) => unit.body(index)) ?? [];
  const missed = tags.filter(({ line }) => !functions.some(({ lines }) => lines[0] <= line && line <= lines[1]));
  totals.tagged += tags.length;
  totals.missed += missed.length;
  totals.lowered += new Set(functions.map(({ key, span }) => `${key} ${span}`)).size;
  if (values.list) for (const { line, name } of missed) console.log(`${file}:${line}: ${name}`);
  const own = new Set(functions.map(({ name }) => name));
  for (const { instructions, variant } of unit?.language === "c" ? functions : []) {
    for (const call of variant ? [] : instructions.filter(({ op }) => op === "call")) {
      const kind = kindOfCall(call, own, project, library);
      calls.set(kind, (calls.get(kind) ?? 0) + 1);
    }
  }
  project.forgetUnits();
  await setImmediate();
}

const share = (part, whole) => `${part} (${rounded((100 * part) / whole)}%)`;
const callCount = [...calls.values()].reduce((sum, count) => sum + count, 0);
console.log(`functions lowered, those that macros define included: ${totals.lowered}`);
console.log(`functions that ctags finds: ${totals.tagged}`);
console.log(`of those, lowered in no configuration: ${share(totals.missed, totals.tagged)}`);
for (const [kind, count] of [...calls].sort()) console.log(`C calls ${kind}: ${share(count, callCount)}`);
