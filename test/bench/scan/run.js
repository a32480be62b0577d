// Measures `varan scan`: node test/bench/scan/run.js CORPUS [MEASUREMENT...] [--jobs N] [--tree NAME]...
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { oneFile } from "./one-file.js";
import { scaling } from "./scaling.js";
import { cold, cppcheck, kernel, memory, strategies } from "./trees.js";

const USUAL = { cold, memory, cppcheck, "one-file": oneFile, scaling, strategies };
const MEASUREMENTS = { ...USUAL, kernel };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { jobs: { type: "string", default: `${availableParallelism()}` }, tree: { type: "string", multiple: true } },
});
const [corpus, ...chosen] = positionals;
if (!corpus || !existsSync(corpus) || chosen.some((name) => !MEASUREMENTS[name])) {
  console.error(`usage: run.js CORPUS [${Object.keys(MEASUREMENTS).join("|")}]... [--jobs N] [--tree NAME]...`);
  process.exit(2);
}

const scratch = mkdtempSync(path.join(tmpdir(), "varan-bench-"));
const bench = {
  jobs: values.jobs,
  scratch,
  /** The directories of those of the trees that are wanted and present, with their names. */
  trees: (...names) =>
    names
      .filter((name) => !values.tree || values.tree.includes(name))
      .map((name) => ({ name, directory: path.resolve(corpus, name) }))
      .filter(({ name, directory }) => existsSync(directory) || console.log(`(${name} is not in the corpus)`)),
};

console.log(`Node ${process.version}, ${values.jobs} jobs, ${cpus()[0].model}`);
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(USUAL)) {
    console.log(`\n${name}`);
    const rows = await MEASUREMENTS[name](bench);
    console.table(Object.fromEntries(rows.map(({ name: row, ...columns }) => [row, columns])));
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
