import { createCFrontEnd } from "../../../frontends/c/index.js";
import { cIndexKeys } from "../../../frontends/c/index-keys.js";
import { MemoryTree } from "../../../src/project/memory-tree.js";
import { printFunction } from "../print-ir.js";

export const NO_FLAGS = { includeDirectories: [], defines: [], undefines: [] };
const MODELLED = new Set(["malloc", "free", "spin_lock"]);

export const treeOf = (files) => new MemoryTree(files, (_file, text) => cIndexKeys(text));

export function frontEndOf(tree, flags = {}) {
  return createCFrontEnd(tree, {
    flagsFor: () => ({ ...NO_FLAGS, ...flags }),
    isModelled: (name) => MODELLED.has(name),
  });
}

/** Lowers the first of the files, or a lone text as main.c. */
export function lower(source, flags) {
  const files = typeof source === "string" ? { "main.c": source } : source;
  return frontEndOf(treeOf(files), flags).lower(Object.keys(files)[0]);
}

/** The instructions of the last function, on one line. */
export function lowered(source, flags) {
  const { functions, problems } = lower(source, flags);
  if (problems.length > 0) throw new Error(problems[0].message);
  return oneLine(functions.findLast((fn) => !fn.variant));
}

export const oneLine = (fn) => printFunction(fn).replaceAll("\n", "; ");
