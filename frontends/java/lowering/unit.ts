import type { GlobalDefinition, SuppressedRange, Unit } from "../../../src/ir/ir.js";
import { simpleName } from "../../../src/ir/type-names.js";

import { ENUM_CONSTANT, FINAL, type FieldOutline, PRIVATE, STATIC } from "../outline/outline.js";
import { MAX_CLASS_DEPTH } from "../outline/read-outline.js";
import { displayName, isClassDeclaration, lowerClass } from "./classes.js";
import type { SourceFile } from "./source-file.js";
import { childOfType, walk } from "./syntax.js";

const SUPPRESSION = /"varan:([^"]*)"/g;

function suppressedRanges(source: SourceFile): SuppressedRange[] {
  const ranges: SuppressedRange[] = [];
  if (!source.text.includes('"varan:')) return ranges;
  const { lines } = source;
  walk(source.tree.root, (declaration) => {
    for (const annotation of childOfType(declaration, "modifiers")?.children ?? []) {
      const name = annotation.child("name");
      if (!name || simpleName(source.textOf(name)) !== "SuppressWarnings") continue;
      const listed = [...source.textOf(annotation).matchAll(SUPPRESSION)].flatMap(([, list]) => list.split(","));
      const rules = listed.map((rule) => rule.trim());
      const extent = [lines.lineOf(declaration.start), lines.lineOf(declaration.end - 1)] as const;
      if (rules.length > 0) ranges.push({ line: lines.lineOf(annotation.start), lines: extent, rules });
    }
  });
  return ranges;
}

function globalOf(source: SourceFile, { owner, name, offset, modifiers }: FieldOutline): GlobalDefinition {
  const global: GlobalDefinition = {
    key: `${owner.qualifiedName}.${name}`,
    name,
    span: source.lines.span(offset, offset + name.length),
  };
  if (modifiers & PRIVATE) global.local = true;
  if (modifiers & FINAL) global.constant = true;
  if (!(modifiers & STATIC)) global.instanceField = true;
  return global;
}

/** Lowers all classes of a parsed file. */
export function lowerUnit(source: SourceFile): Unit {
  const { functions, problems } = source;
  const { root, errors } = source.tree;
  for (const node of root.children)
    if (isClassDeclaration(node)) lowerClass(source, node.children[node.children.length - 1], []);
  // What is left lies in code that was refused or misread. Its variables from outside are then unknown.
  if (source.classCaptures.size < source.outline.classes.size) {
    walk(root, (node) => {
      if (node.type.endsWith("_body")) lowerClass(source, node, []);
    });
  }
  const globals: GlobalDefinition[] = [];
  const declared = new Set<number>();
  for (const { methods, fields } of source.outline.classes.values()) {
    for (const field of fields.values()) if (!(field.modifiers & ENUM_CONSTANT)) globals.push(globalOf(source, field));
    for (const method of [...methods.values()].flat()) {
      declared.add(method.offset);
      if (method.body && !source.handled.has(method))
        source.skipFunction(displayName(method), method.offset, "syntax error in or near its declaration");
    }
  }
  for (const node of root.children) {
    const name = node.type === "method_declaration" && node.child("name");
    if (name && !declared.has(name.start)) source.skipFunction(source.textOf(name), name.start, "it is in no class");
  }
  const skippedFunctions = problems.length;
  if (errors.length > 0 && skippedFunctions === 0) source.report(errors[0], "syntax error outside any method");
  if (source.outline.isCut) source.report(0, `classes nested more than ${MAX_CLASS_DEPTH} deep were skipped`);
  functions.sort((one, other) => one.span[0] - other.span[0] || one.span[1] - other.span[1]);
  problems.sort((one, other) => one.line - other.line);
  return {
    file: source.file,
    language: "java",
    lines: source.lines.lineCount,
    functions,
    globals,
    includes: [],
    skippedFunctions,
    inactiveLines: 0,
    suppressed: suppressedRanges(source),
    problems,
  };
}
