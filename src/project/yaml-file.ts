import { readFileSync } from "node:fs";
import type * as Yaml from "yaml";
import type { z } from "zod";
import { decodeText } from "./decode.js";
import { describeFailure } from "./file-faults.js";
import { lazyPackage } from "./lazy-packages.js";
import { checkSchema, type ValuePath } from "./schema-faults.js";
import { UserError } from "./user-error.js";

export interface Position {
  line: number;
  column: number;
}

/** A YAML file that fits its schema, and the means to point into it. */
export interface YamlFile<T> {
  readonly value: T;
  /** An error at the value that `path` leads to, or `offset` characters into it when it is text. */
  errorAt(path: ValuePath, message: string, offset?: number): UserError;
  errorAtKey(path: ValuePath, message: string): UserError;
  /** Where the value's content starts. */
  positionOf(path: ValuePath): Position;
}

const QUOTE_HINT = "; put the text in quotes if it is meant as one value";

/** Reads a text file in whatever encoding it was saved. */
export function readTextFile(file: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new UserError(`cannot read ${file}: ${describeFailure(error)}`);
  }
  const text = decodeText(bytes);
  if (text === undefined) throw new UserError(`cannot read ${file}: it is not a text file`);
  return text;
}

/** The node at `path`, or the last one on the way there. */
function nodeAt(document: Yaml.Document, path: ValuePath, wantKey: boolean): Yaml.Node | null {
  const { isAlias, isMap, isNode, isScalar, isSeq } = lazyPackage("yaml");
  let node = document.contents;
  for (const [index, step] of path.entries()) {
    const parent = isAlias(node) ? node.resolve(document) : node;
    let child: unknown;
    if (isSeq(parent)) child = parent.items[Number(step)];
    else if (isMap(parent)) {
      const pair = parent.items.find(({ key }) => isScalar(key) && String(key.value) === String(step));
      child = wantKey && index === path.length - 1 ? pair?.key : (pair?.value ?? pair?.key);
    }
    if (!isNode(child)) break;
    node = child;
  }
  return node;
}

/** Where a character of a scalar's value stands in the file, despite quotes, folding and indentation. */
function offsetInScalar(text: string, scalar: Yaml.Scalar, offset: number): number {
  const [start, end] = scalar.range ?? [0, 0];
  const value = String(scalar.value);
  const isBlock = scalar.type?.startsWith("BLOCK");
  let position = isBlock ? text.indexOf("\n", start) + 1 : start + (scalar.type === "PLAIN" ? 0 : 1);
  for (let index = 0; index < value.length; index++) {
    if (/\s/.test(value[index])) continue;
    const found = text.indexOf(value[index], position);
    if (found < 0 || found >= end) break;
    if (index >= offset) return found;
    position = found + 1;
  }
  return position;
}

function syntaxMessage({ code, message }: Yaml.YAMLError): string {
  if (code === "MULTIPLE_DOCS") return "a second YAML document starts here, and a file may hold only one";
  if (code === "DUPLICATE_KEY") return "this key is given twice";
  if (code === "TAG_RESOLVE_FAILED") return `YAML reads a value that starts with '!' as a tag${QUOTE_HINT}`;
  const quotable = code === "BLOCK_AS_IMPLICIT_KEY" || code === "BAD_SCALAR_START" || code === "UNEXPECTED_TOKEN";
  return `invalid YAML: ${message}${quotable ? QUOTE_HINT : ""}`;
}

/** YAML that parses, but not as its author meant: unquoted text that starts with `*` or `!`. */
function findMisreading(document: Yaml.Document, text: string): { offset: number; message: string } | undefined {
  let found: { offset: number; message: string } | undefined;
  lazyPackage("yaml").visit(document, {
    Alias(_, node) {
      if (node.resolve(document)) return;
      found ??= { offset: node.range?.[0] ?? 0, message: `YAML reads '*${node.source}' as an alias${QUOTE_HINT}` };
    },
    Scalar(_, node) {
      if (node.tag !== "!") return;
      found ??= {
        offset: text.lastIndexOf("!", (node.range?.[0] ?? 1) - 1),
        message: `YAML drops this '!'${QUOTE_HINT}`,
      };
    },
  });
  return found;
}

/** Parses YAML text against a schema. A file without content counts as an empty mapping. */
export function parseYamlFile<T>(file: string, text: string, schema: z.ZodType<T>): YamlFile<T> {
  const { LineCounter, isScalar, parseDocument } = lazyPackage("yaml");
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: "error" });

  function positionAt(offset: number): Position {
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  }
  function errorAtOffset(offset: number, message: string): UserError {
    const { line, column } = positionAt(offset);
    // Text that is pasted from a web page brings these, and nobody can see them.
    const hint = text.split("\n")[line - 1]?.includes("\u00a0") ? " (this line holds a non-breaking space)" : "";
    return new UserError(`${file}:${line}:${column}: ${message}${hint}`);
  }
  function offsetOf(path: ValuePath, inKey: boolean, offset?: number): number {
    const node = nodeAt(document, path, inKey);
    return offset !== undefined && isScalar(node) ? offsetInScalar(text, node, offset) : (node?.range?.[0] ?? 0);
  }

  const [syntaxError] = [...document.errors, ...document.warnings].sort((a, b) => a.pos[0] - b.pos[0]);
  if (syntaxError) throw errorAtOffset(syntaxError.pos[0], syntaxMessage(syntaxError));
  const misreading = findMisreading(document, text);
  if (misreading) throw errorAtOffset(misreading.offset, misreading.message);

  let data: unknown;
  try {
    data = document.toJS() ?? {};
  } catch (error) {
    throw new UserError(`${file}: invalid YAML: ${(error as Error).message}`);
  }
  const checked = checkSchema(schema, data);
  if ("fault" in checked) throw errorAtOffset(offsetOf(checked.fault.path, checked.fault.inKey), checked.fault.message);
  return {
    value: checked.value,
    errorAt: (path, message, offset) => errorAtOffset(offsetOf(path, false, offset), message),
    errorAtKey: (path, message) => errorAtOffset(offsetOf(path, true), message),
    positionOf: (path) => positionAt(offsetOf(path, false, 0)),
  };
}

/** Reads a YAML file against a schema. Every fault is a UserError that starts with `file:line:column`. */
export function readYamlFile<T>(file: string, schema: z.ZodType<T>): YamlFile<T> {
  return parseYamlFile(file, readTextFile(file), schema);
}
