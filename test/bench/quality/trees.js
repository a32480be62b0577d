import { spawnSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";

const VARAN = fileURLToPath(new URL("../../../bin/varan.js", import.meta.url));

/** The trees of the corpus: the project's root, and the part of it that is scanned. */
export const TREES = {
  openvswitch: { root: "openvswitch", part: "." },
  xorg: { root: "xorg", part: "." },
  "linux/fs": { root: "linux", part: "fs" },
  jdk: { root: "jdk", part: "." },
};

/** The findings above `note`. */
export function scan(root, paths, options = []) {
  const targets = paths.map((part) => path.join(root, part));
  const args = [VARAN, "scan", ...targets, "--root", root, "--format", "json", "--no-cache", ...options];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  if (status !== 0 && status !== 1) throw new Error(`the scan of ${root} failed: ${stderr}`);
  return JSON.parse(stdout).findings.filter(({ severity }) => severity !== "note");
}

/** The items in a random order that the seed fixes. */
export function shuffled(items, seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0;
  };
  return items
    .map((item) => ({ item, key: next() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
