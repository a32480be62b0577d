import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import path from "node:path";
import { rounded, scan, timed, timedNode } from "./measure.js";

const coldRuns = new Map();

/** A first scan, which fills an empty cache. The root is the corpus's own, where the headers are. */
function coldScan(bench, { name, directory }) {
  if (!coldRuns.has(name)) {
    const root = name.includes("/") ? path.dirname(directory) : directory;
    const cache = ["--cache-dir", mkdtempSync(path.join(bench.scratch, "cache-"))];
    const again = () => scan(bench, root, directory, ...cache);
    coldRuns.set(name, { ...again(), again });
  }
  return coldRuns.get(name);
}

function footprint(bench, tree) {
  const { seconds, megabytes, stats, findings } = coldScan(bench, tree);
  return {
    name: tree.name,
    "scan s": rounded(seconds),
    "peak MB": Math.round(megabytes),
    functions: stats.functions,
    "cut short %": rounded((100 * stats.functionsIncomplete) / stats.functions),
    findings: findings.length,
  };
}

export function cold(bench) {
  return bench.trees("openvswitch/lib", "xorg", "jdk", "linux/fs").map((tree) => {
    const limit = timedNode("parse-limit.js", [tree.directory, bench.jobs]);
    const { seconds, cpuSeconds, again } = coldScan(bench, tree);
    return {
      name: tree.name,
      "parse limit s": rounded(limit.seconds),
      "scan s": rounded(seconds),
      "times the limit": rounded(seconds / limit.seconds),
      "the same in CPU time": rounded(cpuSeconds / limit.cpuSeconds),
      "unchanged rescan s": rounded(again().seconds),
    };
  });
}

export const memory = (bench) => bench.trees("jdk", "linux/fs").map((tree) => footprint(bench, tree));
export const kernel = (bench) => bench.trees("linux").map((tree) => footprint(bench, tree));

export function cppcheck(bench) {
  if (spawnSync("cppcheck", ["--version"]).error) return [{ name: "cppcheck", skipped: "not installed" }];
  return bench.trees("openvswitch/lib").map((tree) => {
    const includes = ["..", "../include", "."].map((directory) => `-I${path.join(tree.directory, directory)}`);
    const options = [`-j${bench.jobs}`, "--enable=warning", "--max-configs=1", "--quiet"];
    const theirs = timed("cppcheck", [...options, ...includes, tree.directory]).seconds;
    const ours = coldScan(bench, tree).seconds;
    return {
      name: tree.name,
      "cppcheck s": rounded(theirs),
      "scan s": rounded(ours),
      "times faster": rounded(theirs / ours),
    };
  });
}

export function strategies(bench) {
  return bench.trees("xorg").flatMap(({ name, directory }) =>
    ["lazy", "ternary", "eager"].map((strategy) => {
      const run = scan(bench, directory, directory, "--no-cache", "--stats", `--strategy=${strategy}`);
      return {
        name: `${name}, ${strategy}`,
        "scan s": rounded(run.seconds),
        "CPU s": rounded(run.cpuSeconds),
        contexts: Number(
          /^.*contexts.*$/im
            .exec(run.stderr)[0]
            .match(/\d[\d,]*/)[0]
            .replaceAll(",", ""),
        ),
        findings: run.findings.length,
      };
    }),
  );
}
