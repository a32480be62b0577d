import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { digestOf } from "../../project/digest.js";
import { packageRoot } from "../../project/installation.js";

const DATA = "rules/library";
const CODE_DIGEST = "dist/code-digest.txt";

/**
 * Changes with varan's code and with the data that its front ends read, even if the version does not. Library models
 * have a digest of their own.
 */
export function buildIdentity(): string {
  const data = readdirSync(path.join(packageRoot, DATA)).filter((name) => !name.endsWith(".yaml"));
  const files = ["package.json", CODE_DIGEST, ...data.sort().map((name) => `${DATA}/${name}`)];
  const present = files.map((file) => path.join(packageRoot, file)).filter((file) => existsSync(file));
  return digestOf(present.map((file) => digestOf(readFileSync(file))).join());
}
