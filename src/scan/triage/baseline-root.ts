import { existsSync } from "node:fs";
import path from "node:path";
import { projectPath } from "../../project/paths.js";
import type { KnownFinding } from "./fingerprint.js";

/**
 * The directory that a baseline's paths start from. It lies above the root when a part of a project is scanned and
 * nothing marks the project's top, since that part is then a root of its own.
 */
export function rootOfBaseline(entries: KnownFinding[], root: string): string {
  const files = [...new Set(entries.map(({ file }) => file))];
  let best = { directory: root, found: 0 };
  for (let directory = root; best.found < files.length; directory = path.dirname(directory)) {
    const found = files.filter((file) => existsSync(path.join(directory, file))).length;
    if (found > best.found) best = { directory, found };
    if (directory === path.dirname(directory) || existsSync(path.join(directory, ".git"))) break;
  }
  return best.directory;
}

export function reRooted(entries: KnownFinding[], from: string, to: string): KnownFinding[] {
  if (from === to) return entries;
  return entries.map((entry) => ({ ...entry, file: projectPath(to, path.join(from, entry.file)) }));
}
