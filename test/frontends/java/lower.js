import { expect } from "vitest";
import { createJavaFrontEnd } from "../../../frontends/java/index.js";
import { javaIndexKeys } from "../../../frontends/java/index-keys.js";
import { MemoryTree } from "../../../src/project/memory-tree.js";
import { printFunction } from "../print-ir.js";

export function treeOf(files) {
  return new MemoryTree(files, (_, text) => javaIndexKeys(text));
}

/** Lowers one text, or the first of several files. */
export function lower(source) {
  const files = typeof source === "string" ? { "A.java": source } : source;
  return createJavaFrontEnd(treeOf(files)).lower(Object.keys(files)[0]);
}

/** The first function with this name or key, of a source that must lower without problems. */
export function functionOf(source, name = "f") {
  const { functions, problems } = lower(source);
  if (problems.length > 0) throw new Error(problems[0].message);
  return functions.find((fn) => fn.name === name || fn.key === name);
}

export function callsOf(source, name = "f") {
  return functionOf(source, name).instructions.filter(({ op }) => op === "call");
}

/** The IR of `f` in a class with these members. */
function irOf(members, name = "f") {
  return printFunction(functionOf(`import java.io.*; import java.util.*; class A { ${members} }`, name));
}

export function expectIr(members, expected, name = "f") {
  expect(irOf(members, name)).toBe(expected.replace(/\n +/g, "\n"));
}

/** The keys of what each call in `f` may run, with `...` where other code may run too. */
export function targetsOf(source, name = "f") {
  return callsOf(source, name).map(({ callee }) =>
    [...callee.targets.map(({ key }) => key), ...(callee.open ? ["..."] : [])].join(" "),
  );
}
