import { createRequire } from "node:module";

// Importing a built-in module runs all of its lazy getters, which loads much that is never used.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require("node:fs");
const { fileURLToPath } = require("node:url");
const { Script } = require("node:vm");

const bundle = new URL("../dist/cli/main.cjs", import.meta.url);

/** The bytecode that a first scan compiled, saved by the build. V8 passes over that of another version of Node. */
export const codeCache = new URL("code-cache.bin", bundle);

/** Runs the command line. Compiling its code would otherwise be a good part of a small scan. */
export function start() {
  if (!existsSync(bundle)) {
    console.error("error: varan is not built yet: run 'npm ci' in its checkout");
    process.exit(2);
  }
  const script = new Script(readFileSync(bundle, "latin1"), {
    filename: fileURLToPath(bundle),
    cachedData: existsSync(codeCache) ? readFileSync(codeCache) : undefined,
  });
  script.runInThisContext()(require, bundle.href);
  return script;
}
