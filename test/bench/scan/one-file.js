import { cpSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { median, rounded, scan, sourcesIn } from "./measure.js";

/** The edited files are those at these ranks by size. */
const QUANTILES = [0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9];
/** A far larger one is timed apart. */
const HUGE_QUANTILE = 0.98;

/** Varan does not trust the times of files as young as a fresh copy's. */
const SETTLING_MS = 2500;

function row(name, times) {
  return { name, "median s": rounded(median(times)), "slowest s": rounded(Math.max(...times)) };
}

async function editedFiles(bench, { name, directory }) {
  const root = path.join(bench.scratch, name);
  cpSync(directory, root, { recursive: true });
  const bySize = sourcesIn(root)
    .filter((file) => !file.endsWith(".h"))
    .map((file) => ({ file, size: statSync(file).size }))
    .sort((a, b) => a.size - b.size);
  const files = [...QUANTILES, HUGE_QUANTILE].map((quantile) => bySize[Math.floor(quantile * bySize.length)].file);
  await setTimeout(SETTLING_MS);
  const none = files.map((file) => scan(bench, root, file, "--no-cache").seconds);
  scan(bench, root, root);
  const warm = files.map((file) => {
    // A new first line moves every function, so nothing of the file can be reused.
    writeFileSync(file, Buffer.concat([Buffer.from("// edited\n"), readFileSync(file)]));
    return scan(bench, root, file).seconds;
  });
  return Object.entries({ "no cache": none, "warm cache": warm }).map(([cache, times]) => ({
    ...row(`${name}, ${cache}`, times.slice(0, -1)),
    "huge file s": rounded(times.at(-1)),
  }));
}

function oneFileProject(bench, file, text) {
  const root = path.join(bench.scratch, `project of ${file}`);
  mkdirSync(root);
  writeFileSync(path.join(root, file), text);
  const times = [1, 2, 3, 4, 5].map(
    (run) => scan(bench, root, root, "--cache-dir", path.join(root, `cache${run}`)).seconds,
  );
  return row(`a project of ${file}`, times);
}

export async function oneFile(bench) {
  const rows = [
    oneFileProject(bench, "main.c", "int main(int n) { char *p = malloc(n); if (n > 1) return 1; free(p); return 0; }"),
    oneFileProject(
      bench,
      "Main.java",
      'class Main { int f(int n) { String s = n > 1 ? null : ""; return s.length(); } }',
    ),
  ];
  for (const tree of bench.trees("xorg", "jdk")) rows.push(...(await editedFiles(bench, tree)));
  return rows;
}
