import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import path from "node:path";
import { rounded, scan, timed, timedNode } from "./measure.js";

const coldRuns = new Map();

/** Trees that are part of a project, which has their headers and more callees. */
const PARTS = ["openvswitch/lib", "linux/fs"];

const inProject = ({ name, directory }) => ({
  name: `${name} in its project`,
  directory,
  root: path.dirname(directory),
});

/** Each tree alone, where a scan reads the same files as the parse limit does, and then each part in its project. */
function withProjects(trees) {
  return [...trees, ...trees.filter(({ name }) => PARTS.includes(name)).map(inProject)];
}

/** A first scan, which fills an empty cache. */
function freshScan(bench, { directory, root = directory, options = [] }) {
  const cache = ["--cache-dir", mkdtempSync(path.join(bench.scratch, "cache-"))];
  const again = () => scan(bench, root, directory, ...cache, ...options);
  return { ...again(), again };
}

/** One first scan of each tree serves several measurements. */
function coldScan(bench, tree) {
  if (!coldRuns.has(tree.name)) coldRuns.set(tree.name, freshScan(bench, tree));
  return coldRuns.get(tree.name);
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
  return withProjects(bench.trees("openvswitch/lib", "xorg", "jdk", "linux/fs")).map((tree) => {
    const parse = () => timedNode("parse-limit.js", [tree.directory, bench.jobs]);
    // On both sides of the scan, since a shared machine's speed drifts.
    const before = parse();
    const { seconds, cpuSeconds, again } = coldScan(bench, tree);
    const after = parse();
    const limit = (figure) => (before[figure] + after[figure]) / 2;
    return {
      name: tree.name,
      "parse limit s": rounded(limit("seconds")),
      "scan s": rounded(seconds),
      "times the limit": rounded(seconds / limit("seconds")),
      "the same in CPU time": rounded(cpuSeconds / limit("cpuSeconds")),
      "unchanged rescan s": rounded(again().seconds),
    };
  });
}

export const memory = (bench) => withProjects(bench.trees("jdk", "linux/fs")).map((tree) => footprint(bench, tree));
export const kernel = (bench) => bench.trees("linux").map((tree) => footprint(bench, tree));

export function cppcheck(bench) {
  if (spawnSync("cppcheck", ["--version"]).error) return [{ name: "cppcheck", skipped: "not installed" }];
  return bench.trees("openvswitch/lib").flatMap((tree) => {
    const includes = ["..", "../include", "."].map((directory) => `-I${path.join(tree.directory, directory)}`);
    const options = [`-j${bench.jobs}`, "--enable=warning", "--max-configs=1", "--quiet"];
    const scans = [{ ...tree, name: `${tree.name} with the same include paths`, options: includes }, inProject(tree)];
    // On both sides, since a shared machine's speed drifts.
    const before = scans.map((each) => freshScan(bench, each).seconds);
    const theirs = timed("cppcheck", [...options, ...includes, tree.directory]).seconds;
    return scans.map((each, index) => {
      const ours = (before[index] + freshScan(bench, each).seconds) / 2;
      return {
        name: each.name,
        "cppcheck s": rounded(theirs),
        "scan s": rounded(ours),
        "times faster": rounded(theirs / ours),
      };
    });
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
