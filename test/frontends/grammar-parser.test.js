import Parser from "tree-sitter";
import C from "tree-sitter-c";
import Java from "tree-sitter-java";
import { expect, test } from "vitest";
import { GrammarParser } from "../../frontends/grammar-parser.js";

const dropped = /^([(){};,.]|(line_|block_)?comment)$/;

function walked(cursor) {
  const { nodeType, currentFieldName, startIndex, endIndex } = cursor;
  const children = [];
  if (cursor.gotoFirstChild()) {
    do if (!dropped.test(cursor.nodeType)) children.push(walked(cursor));
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }
  return [nodeType, currentFieldName ?? "", startIndex, endIndex, children];
}

const copied = (node) => [node.type, node.field, node.start, node.end, node.children.map(copied)];

test.each([
  ["c", C, 'int f(int *p) { /* é😀 */ for (;;) p[0] += g(" a\\n", -1); return p->x.y; }'],
  ["java", Java, 'class A<T> { // c\n @B static int[] f(T... a) { return x.y(" s ", () -> 1 >> 2, """\n t """); } }'],
])("the copy of a %s tree has tree-sitter's types, fields and offsets", (name, grammar, text) => {
  const parser = new Parser();
  parser.setLanguage(grammar);
  const { root, errors } = new GrammarParser(`tree-sitter-${name}`).parse(text);
  expect(copied(root)).toEqual(walked(parser.parse(text).walk()));
  expect(errors).toEqual([]);
});

test("faults are listed by offset", () => {
  const parser = new GrammarParser("tree-sitter-c");
  expect(parser.parse("void f() { a = 1 }").errors).toEqual([16]);
  expect(parser.parse("void f() { a = @ 1; }").errors[0]).toBe(15);
});

test("empty, long and deep texts are copied", () => {
  const parser = new GrammarParser("tree-sitter-c");
  expect(parser.parse("").root.children).toEqual([]);
  const text = `int x = ${"(".repeat(30_000)}1${")".repeat(30_000)};`;
  expect(parser.parse(text).root.end).toBe(text.length);
});
