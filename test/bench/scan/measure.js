import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const besideThis = (file) => fileURLToPath(new URL(file, import.meta.url));
export const rounded = (value) => Number(value.toPrecision(3));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function sourcesIn(directory) {
  return readdirSync(directory, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.(c|h|java)$/.test(entry.name))
    .map((entry) => path.join(entry.parentPath ?? entry.path, entry.name))
    .sort();
}

/** Runs a whole process. Throws if it fails; status 1 only means findings. */
export function timed(command, words) {
  const start = performance.now();
  const run = spawnSync(command, words, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  if (run.error) throw run.error;
  if (run.status !== 0 && run.status !== 1) throw new Error(`${command} ${words.join(" ")} failed: ${run.stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout: run.stdout, stderr: run.stderr, usage: run.output[3] };
}

export function timedNode(script, words) {
  const run = timed(process.execPath, ["--require", besideThis("report-usage.cjs"), besideThis(script), ...words]);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(run.usage);
  return { ...run, megabytes: maxRSS / 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}

export function scan({ jobs }, root, target, ...options) {
  const run = timedNode("../../../bin/varan.js", [
    "scan",
    target,
    "--root",
    root,
    "--format=json",
    `--jobs=${jobs}`,
    ...options,
  ]);
  return { ...run, ...JSON.parse(run.stdout) };
}
