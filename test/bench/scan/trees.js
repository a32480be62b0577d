import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import path from "node:path";
import { rounded, scan, timed, timedNode } from "./measure.js";

/** A shared machine's speed drifts, so a short scan is repeated until it has been timed for this long. */
const TIMED_SECONDS = 40;

const coldRuns = new Map();
const sumOf = (runs, figure) => runs.reduce((sum, run) => sum + run[figure], 0);
const meanOf = (runs, figure) => sumOf(runs, figure) / runs.length;
const secondsIn = (runs) => sumOf(runs, "seconds");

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
    const limits = [parse()];
    const scans = [];
    while (secondsIn(scans) < TIMED_SECONDS) {
      scans.push(scans.length === 0 ? coldScan(bench, tree) : freshScan(bench, tree));
      limits.push(parse());
    }
    const ratio = (figure) => rounded(meanOf(scans, figure) / meanOf(limits, figure));
    return {
      name: tree.name,
      scans: scans.length,
      "parse limit s": rounded(meanOf(limits, "seconds")),
      "scan s": rounded(meanOf(scans, "seconds")),
      "times the limit": ratio("seconds"),
      "the same in CPU time": ratio("cpuSeconds"),
      "unchanged rescan s": rounded(scans[0].again().seconds),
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
    const withIncludes = { ...tree, name: `${tree.name} with the same include paths`, options: includes };
    const scans = [tree, withIncludes, inProject(tree)];
    const runs = scans.map(() => []);
    const scanUpTo = (seconds) => {
      while (secondsIn(runs[0]) < seconds)
        for (const [at, each] of scans.entries()) runs[at].push(freshScan(bench, each));
    };
    scanUpTo(TIMED_SECONDS / 2);
    const theirs = timed("cppcheck", [...options, ...includes, tree.directory]).seconds;
    scanUpTo(secondsIn(runs[0]) + TIMED_SECONDS / 2);
    return scans.map((each, index) => {
      const ours = meanOf(runs[index], "seconds");
      return {
        name: each.name,
        scans: runs[index].length,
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
