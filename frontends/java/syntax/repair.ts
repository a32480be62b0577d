import { GrammarParser } from "../../grammar-parser.js";
import type { SyntaxTree } from "../../syntax-tree.js";
import { APOSTROPHE, QUOTE, skipComment, skipQuoted } from "../outline/lexer.js";
import type { FileOutline } from "../outline/outline.js";
import { parseDirectly } from "./file-parser.js";

/** Text of the same length that holds nothing. */
function blank(text: string): string {
  return " ".repeat(text.length);
}

function withoutCommentsAndLiterals(text: string): string {
  const pieces: string[] = [];
  let copied = 0;
  for (let at = 0; at < text.length; ) {
    const code = text.charCodeAt(at);
    const isQuoted = code === QUOTE || code === APOSTROPHE;
    const end = isQuoted ? skipQuoted(text, at) : skipComment(text, at);
    if (end === at) {
      at++;
      continue;
    }
    const inner = text.slice(at, end);
    // An unfinished literal stays, as the error that it is.
    const isWhole = inner.length > 1 && inner.endsWith(inner[0]);
    const filler = isQuoted ? (isWhole ? inner[0] + "x".repeat(inner.length - 2) + inner[0] : inner) : blank(inner);
    pieces.push(text.slice(copied, at), filler);
    copied = at = end;
  }
  return pieces.join("") + text.slice(copied);
}

/**
 * Valid Java that the grammar refuses, and a form of the same length that it takes. Names and types are read from
 * the user's text, so the stand-in needs only the right shape.
 */
const REPAIRS: [RegExp, (match: string) => string][] = [
  // case final String s, and Point(final int x)
  [/(?<=(?:\bcase|[(,])\s{0,40})final\b/g, blank],
  // case Shapes.Circle(var r), and the same nested or after instanceof
  [
    /(?<=(?:\bcase|\binstanceof|[(,])\s{0,40})(?:\w+\.)+[A-Z]\w*(?=(?:<[\w\s,.?<>]{0,200}>)?\()/g,
    (name) => name.replaceAll(".", "_"),
  ],
  // case A _, B _
  [/\bcase\s+[\w.]+\s+_(?:\s*,\s*[\w.]+\s+_)+/g, (label) => label.replace(/\b_\b/g, " ")],
  // String @Nullable ... names
  [/@[\w.]+(?=\s*\.\.\.)/g, blank],
  // A Unicode escape in a name
  [/\\(?=u+[\da-fA-F]{4})/g, () => "_"],
  // (x) = 1
  [/(?<=[;{}]\s{0,200})\([\w.]+\)(?=\s*[-+*/%&|^]?=[^=])/g, (target) => ` ${target.slice(1, -1)} `],
  // A constructor's this(...) or super(...) after other statements
  [/(?<=[;}]\s{0,200})(?:this|super)(?=\s*\()/g, (keyword) => "_".repeat(keyword.length)],
  // import module java.base;
  [/(?<=\bimport\s)module(?=\s+\w)/g, blank],
  // 0_7, an octal literal
  [/(?<![\w.])0_[0-7_]*(?![\w.])/g, (digits) => digits.replaceAll("_", "0")],
  // The end-of-file mark of old editors
  [/\cZ\s*$/g, blank],
];

export interface ParsedFile extends SyntaxTree {
  /** Method bodies that are left out of the tree: the offset of each, and of its first syntax error. */
  brokenBodies: Map<number, number>;
}

/**
 * An error can make the parser misread all that follows it. So each method body is tried by itself, inner ones first,
 * and emptied if it does not parse.
 */
function withoutBrokenBodies(parser: GrammarParser, repaired: string, outline: FileOutline): ParsedFile {
  const bodies = [...outline.classes.values()]
    .flatMap(({ methods }) => [...methods.values()].flat())
    .flatMap(({ body }) => (body ? [body] : []))
    .sort(([one], [other]) => other - one);
  const prefix = "class A{A()";
  const brokenBodies = new Map<number, number>();
  const edited = Buffer.from(repaired, "utf16le");
  for (const [start, end] of bodies) {
    const [error] = parser.parse(`${prefix}${edited.toString("utf16le", 2 * start, 2 * end)}}`).errors;
    if (error === undefined) continue;
    brokenBodies.set(start, Math.min(start + Math.max(error - prefix.length, 0), end - 1));
    edited.write(`${"{".padEnd(end - start - 1)}}`, 2 * start, "utf16le");
  }
  return { ...parser.parse(edited.toString("utf16le")), brokenBodies };
}

let parser: GrammarParser | undefined;

/** Parses as much of a file as can be parsed. */
export function parseFile(text: string, outline: FileOutline): ParsedFile {
  const root = parseDirectly(text);
  if (root) return { root, errors: [], brokenBodies: new Map() };
  parser ??= new GrammarParser("tree-sitter-java");
  const tree = parser.parse(text);
  if (tree.errors.length === 0) return { ...tree, brokenBodies: new Map() };
  const repaired = REPAIRS.reduce(
    (code, [form, standIn]) => code.replace(form, standIn),
    withoutCommentsAndLiterals(text),
  );
  const second = parser.parse(repaired);
  return second.errors.length === 0
    ? { ...second, brokenBodies: new Map() }
    : withoutBrokenBodies(parser, repaired, outline);
}
