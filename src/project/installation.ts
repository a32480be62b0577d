import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

function findPackageRoot(): string {
  // The sources and the bundle lie at different depths below it.
  let directory = path.dirname(fileURLToPath(import.meta.url));
  while (!existsSync(path.join(directory, "package.json"))) directory = path.dirname(directory);
  return directory;
}

/** Where varan itself is installed. */
export const packageRoot: string = findPackageRoot();

export const version: string = JSON.parse(readFileSync(path.join(packageRoot, "package.json"), "utf8")).version;
