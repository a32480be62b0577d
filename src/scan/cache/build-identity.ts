import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { digestOf } from "../../project/digest.js";
import { packageRoot } from "../../project/installation.js";

function filesIn(directory: string): string[] {
  const absolute = path.join(packageRoot, directory);
  const entries = existsSync(absolute) ? readdirSync(absolute, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isFile()).map((entry) => path.join(directory, entry.name));
}

/** Changes with varan's code and with the data that its front ends read, even if the version does not. */
export function buildIdentity(): string {
  const files = ["package.json", ...filesIn("dist"), ...filesIn("rules/library")].sort();
  return digestOf(files.map((file) => digestOf(readFileSync(path.join(packageRoot, file)))).join());
}
