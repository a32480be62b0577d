// Time and contexts by strategy. Usage: node test/bench/checker/run.js [MODELS_DIR] [--grid-step N]
// MODELS_DIR holds NAME.rsm, NAME.ctl and NAME.expected, at any depth. `--grid-step 1` runs all 2,500 pairs of the grid.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { succinctFamily } from "../../checker/machines.js";
import { range } from "../../checker/random.js";
import { GRID_SIZE, gridFormula, gridModel } from "./grid.js";

const STRATEGIES = ["lazy", "ternary", "eager"];
const TIME_LIMIT_SECONDS = 120;
/** Smaller models are summed up by directory. */
const OWN_ROW_BYTES = 100_000;
const VARAN = fileURLToPath(new URL("../../../bin/varan.js", import.meta.url));
const REPORT_USAGE = `data:text/javascript,import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Runs `varan check` as a whole process. Gives nothing if it runs out of time or memory. */
function measure({ model, formulas }, strategy) {
  const start = performance.now();
  const command = [
    "--import",
    REPORT_USAGE,
    VARAN,
    "check",
    model,
    formulas,
    "--strategy",
    strategy,
    "--format",
    "json",
  ];
  const stdio = ["ignore", "pipe", "pipe", "pipe"];
  const limits = { timeout: TIME_LIMIT_SECONDS * 1000, killSignal: "SIGKILL", maxBuffer: 2 ** 28 };
  const { status, output } = spawnSync(process.execPath, command, { stdio, encoding: "utf8", ...limits });
  if (status === 2) throw new Error(output[2]);
  if (status !== 0 && status !== 1) return undefined;
  const usage = JSON.parse(output[3]);
  return {
    results: JSON.parse(output[1]).results,
    wall: (performance.now() - start) / 1000,
    cpu: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
  };
}

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

/** Prints a row for each strategy. Answers are compared with the expected ones, or else with the first strategy's. */
function compare(name, jobs) {
  for (const strategy of STRATEGIES) {
    const runs = jobs.map((job) => measure(job, strategy));
    if (runs.includes(undefined)) {
      console.log(`| ${name} | ${strategy} | out of time or memory |`);
      continue;
    }
    const wrong = sum(range(jobs.length), (index) => {
      const answers = runs[index].results.map(({ holds }) => holds);
      jobs[index].expected ??= answers;
      return jobs[index].expected.filter((answer, at) => answer !== answers[at]).length;
    });
    if (wrong > 0) process.exitCode = 1;
    const results = runs.flatMap((run) => run.results);
    const seconds = [
      sum(results, (result) => result.milliseconds) / 1000,
      sum(runs, (run) => run.wall),
      sum(runs, (run) => run.cpu),
    ];
    const cells = [
      results.length,
      wrong,
      sum(results, (result) => result.contexts),
      ...seconds.map((value) => value.toFixed(2)),
      Math.round(Math.max(...runs.map((run) => run.megabytes))),
    ];
    console.log(`| ${name} | ${strategy} | ${cells.join(" | ")} |`);
  }
}

function compareModels(directory) {
  const rows = new Map();
  for (const file of readdirSync(directory, { recursive: true })
    .filter((name) => name.endsWith(".rsm"))
    .sort()) {
    const stem = path.join(directory, file.slice(0, -".rsm".length));
    const expected = readFileSync(`${stem}.expected`, "utf8")
      .match(/true|false/g)
      .map((word) => word === "true");
    const row = statSync(`${stem}.rsm`).size > OWN_ROW_BYTES ? file : `${path.dirname(file)}/ (small models)`;
    rows.set(row, [...(rows.get(row) ?? []), { model: `${stem}.rsm`, formulas: `${stem}.ctl`, expected }]);
  }
  for (const [row, jobs] of rows) compare(row, jobs);
}

function compareGenerated(name, model, formulas) {
  const directory = mkdtempSync(path.join(tmpdir(), "varan-bench-"));
  const job = { model: path.join(directory, "model.rsm"), formulas: path.join(directory, "formulas.ctl") };
  try {
    writeFileSync(job.model, JSON.stringify(model));
    writeFileSync(job.formulas, formulas.join("\n"));
    compare(name, [job]);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { "grid-step": { type: "string", default: "10" } },
});
const step = Number(values["grid-step"]);
if (!Number.isInteger(step) || step < 1) throw new Error("--grid-step must be a whole number from 1");
console.log("| model | strategy | formulas | wrong | contexts | checking s | process s | process CPU s | peak MB |");
console.log(`|${" --- |".repeat(9)}`);
for (const directory of positionals) compareModels(directory);
for (const size of [4, 8, 12, 16]) {
  const { model, formula } = succinctFamily(size);
  compareGenerated(`succinct family ${size}`, model, [formula]);
}
const formulas = range(GRID_SIZE).map((index) => gridFormula(index + 1));
for (let size = step; size <= GRID_SIZE; size += step) compareGenerated(`grid ${size}`, gridModel(size), formulas);
