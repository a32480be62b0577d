import path from "node:path";
import { loadCatalogue } from "../../src/rules/catalogue/load.js";
import { runEngine } from "../../src/scan/engine.js";

export function requestFor(root, { paths = ["."], rulePaths = [], ...options } = {}) {
  return {
    root,
    paths: paths.map((file) => path.join(root, file)),
    excludes: [],
    rulePaths,
    ruleIds: loadCatalogue(rulePaths).rules.flatMap((rule) => (rule.enabledByDefault ? [rule.id] : [])),
    flags: { includeDirectories: [], defines: [], undefines: [] },
    jobs: 1,
    strategy: "lazy",
    ...options,
  };
}

export const scanTree = (root, options, hooks) => runEngine(requestFor(root, options), hooks);

/** All of a result that must not vary between runs. */
export const repeatable = ({ effort: _, ...result }) => result;

export const places = ({ findings }) => findings.map(({ rule, file, line }) => `${rule} ${file}:${line}`);

export const USE_AFTER_FREE = "int f(char *p) {\n  free(p);\n  return *p;\n}\n";

/** A comment that makes a file large to the engine, and costs the analysis nothing. */
export const padding = (kibibytes) => `/*${" ".repeat(kibibytes * 1024)}*/\n`;
