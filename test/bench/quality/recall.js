// Seeds faults into copies of real trees and counts how many a scan finds.
// Usage: node test/bench/quality/recall.js CORPUS [--seed N] [--each N] [--tree NAME]...
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { FAULTS } from "./faults.js";
import { scan, shuffled, TREES } from "./trees.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    each: { type: "string", default: "12" },
    tree: { type: "string", multiple: true, default: Object.keys(TREES) },
  },
});
const setAside = JSON.parse(fs.readFileSync(new URL("set-aside.json", import.meta.url), "utf8"));
// A deleted test of a library's result is the business of a rule that is off by default.
const RULES = ["--select", "default,unchecked-null-result"];
const readLines = (file) => fs.readFileSync(file, "latin1").split("\n");

/** At most one fault in a file, so that a new finding there has one cause. */
function chooseSeeds(root, part) {
  const files = fs.readdirSync(path.join(root, part), { recursive: true }).filter((file) => /\.(c|java)$/.test(file));
  const sites = Object.fromEntries(Object.keys(FAULTS).map((kind) => [kind, []]));
  for (const file of files.sort().map((name) => path.posix.join(part, name))) {
    const lines = readLines(path.join(root, file));
    for (const [kind, { edit, only }] of Object.entries(FAULTS)) {
      if (only && !file.endsWith(only)) continue;
      for (let at = 2; at < lines.length; at++) if (edit(lines, at)) sites[kind].push({ kind, file, at });
    }
  }
  const taken = new Set();
  return Object.values(sites).flatMap((candidates) => {
    const chosen = [];
    for (const site of shuffled(candidates, Number(values.seed))) {
      if (chosen.length === Number(values.each) || taken.has(site.file)) continue;
      taken.add(site.file);
      chosen.push(site);
    }
    return chosen;
  });
}

/** Hard links make the copy cheap; a seeded file is replaced, never written through. */
function seededCopy(root, seeds) {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), "varan-recall-"));
  for (const entry of fs.readdirSync(root, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || !/\.(c|h|java)$/.test(entry.name)) continue;
    const directory = path.join(copy, path.relative(root, entry.parentPath));
    fs.mkdirSync(directory, { recursive: true });
    fs.linkSync(path.join(entry.parentPath, entry.name), path.join(directory, entry.name));
  }
  for (const { kind, file, at } of seeds) {
    const lines = readLines(path.join(root, file));
    fs.rmSync(path.join(copy, file));
    fs.writeFileSync(path.join(copy, file), Object.assign(lines, FAULTS[kind].edit(lines, at)).join("\n"), "latin1");
  }
  return copy;
}

function measure(tree) {
  const root = path.resolve(positionals[0], TREES[tree].root);
  const seeds = chooseSeeds(root, TREES[tree].part);
  const files = seeds.map(({ file }) => file);
  const keyOf = ({ rule, file, line, message }) => `${rule} ${file}:${line} ${message}`;
  const known = new Set(scan(root, files, RULES).map(keyOf));
  const copy = seededCopy(root, seeds);
  try {
    const added = scan(copy, files, RULES).filter((finding) => !known.has(keyOf(finding)));
    return seeds.map(({ kind, file, at }) => {
      const site = `${TREES[tree].root}/${file}:${at + 1}`;
      const finders = added.filter(
        ({ rule, trace }) => FAULTS[kind].rules.includes(rule) && trace.some((step) => step.file === file),
      );
      const found = finders.length > 0;
      const byDefault = finders.some(({ rule }) => rule !== "unchecked-null-result");
      return { tree, kind, site, found, byDefault, noBug: !found && site in setAside };
    });
  } finally {
    fs.rmSync(copy, { recursive: true });
  }
}

function tally(name, seeds) {
  const found = seeds.filter((seed) => seed.found).length;
  const bugs = seeds.filter((seed) => !seed.noBug).length;
  const share = bugs === 0 ? "" : `${Math.round((100 * found) / bugs)}%`;
  console.log(
    `${name.padEnd(28)} ${`${found}/${bugs}`.padStart(8)} ${share.padStart(5)}  (${seeds.length - bugs} set aside)`,
  );
}

if (positionals.length !== 1) throw new Error("usage: recall.js CORPUS [--seed N] [--each N] [--tree NAME]...");
const seeds = values.tree.flatMap(measure);
for (const { kind, site, found, noBug } of seeds) if (!found && !noBug) console.log(`missed  ${site}  ${kind}`);
for (const key of ["tree", "kind"]) {
  for (const name of new Set(seeds.map((seed) => seed[key])))
    tally(
      name,
      seeds.filter((seed) => seed[key] === name),
    );
}
tally("all", seeds);
tally(
  "all, by default rules",
  seeds.map((seed) => ({ ...seed, found: seed.byDefault })),
);
