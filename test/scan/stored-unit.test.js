import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MemoryTree } from "../../src/project/memory-tree.js";
import { loadCatalogue } from "../../src/rules/catalogue/load.js";
import { encodeUnit, StoredUnit } from "../../src/scan/cache/stored-unit.js";
import { indexKeys } from "../../src/scan/index/index-keys.js";
import { FrontEnds } from "../../src/scan/project/front-ends.js";

const TRUE = fc.constant(true);
const word = fc.oneof(fc.constantFrom("", "a", "*", "\ud800"), fc.string({ unit: "binary" }));
const words = fc.array(word, { maxLength: 3 });
const natural = fc.oneof(fc.nat(2), fc.nat(2 ** 29));
const naturals = fc.array(natural, { maxLength: 3 });
const target = fc.oneof(fc.constant(-1), natural);
const span = fc.tuple(natural, natural, natural, natural);
const few = (item) => fc.array(item, { maxLength: 3 });
const node = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const ofKind = (kinds, required, optional) =>
  node({ kind: fc.constantFrom(...kinds.split(" ")), ...required }, optional);

const { expression, place } = fc.letrec((tie) => ({
  place: node(
    { variable: natural, steps: few(fc.oneof(word, tie("expression"))), span },
    { owner: word, overlaid: TRUE },
  ),
  expression: fc.oneof(
    { maxDepth: 3 },
    ofKind("integer", { value: fc.oneof(natural, fc.maxSafeInteger(), fc.constantFrom(-0, 2 ** 26 - 1, 2 ** 26)) }),
    ofKind("null string"),
    ofKind("symbol function", { name: word }),
    ofKind("read address", { place: tie("place") }),
    ofKind("unary", { operator: word, operand: tie("expression") }),
    ofKind("binary", { operator: word, left: tie("expression"), right: tie("expression"), span }),
    ofKind("instanceof", { operand: tie("expression"), type: word }),
    ofKind("new", { type: word, captures: few(tie("expression")) }),
    ofKind("opaque", { operands: few(tie("expression")) }, { nonNull: TRUE }),
  ),
}));

const method = { name: word, owners: words, argumentTypes: words, throws: few(words) };
const callee = fc.oneof(
  ofKind("named", { name: word }),
  ofKind("pointer", { value: expression }),
  ofKind("method", { ...method, targets: few(node({ file: word, key: word })) }, { open: TRUE }),
);

const ofOp = (op, required, optional) =>
  node({ op: fc.constant(op), span, ...required }, { macro: word, implicit: TRUE, duplicated: TRUE, ...optional });
const instruction = fc.oneof(
  ofOp("assign", { target: place, value: expression, next: target }, { initializer: TRUE }),
  ofOp(
    "call",
    { callee, arguments: few(expression), next: target },
    { receiver: expression, result: natural, nonNull: naturals, readOnly: naturals, nullable: TRUE, handler: target },
  ),
  ofOp("branch", { condition: expression, next: target, otherwise: target }, { origin: word }),
  ofOp("declare", { variable: natural, next: target }),
  ofOp("end", { variables: naturals, next: target }),
  ofOp("evaluate", { value: expression, next: target }),
  ofOp("jump", { next: target }, { keyword: word }),
  ofOp("return", {}, { value: expression }),
  ofOp("throw", { value: expression, type: words, handler: target }),
  ofOp("catch", { types: few(words), variable: natural, next: target, otherwise: target }),
  ofOp("halt"),
);

const variable = node(
  { name: word, kind: word, type: word },
  { key: word, fields: few(words), nullable: TRUE, nonNull: TRUE, volatile: TRUE, hidden: TRUE },
);
const heading = {
  name: word,
  key: word,
  span,
  lines: fc.tuple(natural, natural),
  parameterCount: natural,
  returns: word,
};
const body = node(
  { ...heading, variables: few(variable), instructions: fc.array(instruction) },
  { local: TRUE, variant: natural, variadic: TRUE, annotations: words },
);

function expectToComeBack(unit) {
  const stored = new StoredUnit(encodeUnit(unit));
  const indexes = [...unit.functions.keys()].reverse();
  expect(indexes.map((index) => stored.body(index))).toEqual(unit.functions.toReversed());
  expect(stored.functions).toEqual(
    unit.functions.map(({ name, key, local, variant, instructions }) => ({
      name,
      key,
      local,
      variant,
      size: instructions.length,
    })),
  );
  expect(stored.globals).toEqual(unit.globals);
}

const unitOf = (functions) => ({ file: "a.c", language: "c", includes: [], globals: [], functions });

test("functions come back as they were stored, in any order", () => {
  fc.assert(
    fc.property(few(body), (functions) => expectToComeBack(unitOf(functions))),
    { seed: 1, numRuns: 300 },
  );
});

test("a function that outgrows the writer's room comes back", () => {
  const [small] = fc.sample(body, { seed: 1, numRuns: 1 });
  const instructions = Array.from({ length: 30_000 }, (_, line) => ({ op: "halt", span: [line, 1, line, 9] }));
  expectToComeBack(unitOf([{ ...small, instructions }]));
});

test("all that the front ends make of the fixtures comes back", () => {
  const names = readdirSync("fixtures", { recursive: true }).filter((name) => /\.(c|h|java)$/.test(name));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(`fixtures/${name}`, "utf8")]));
  const { library } = loadCatalogue([]);
  const tree = new MemoryTree(files, (file, text) => indexKeys(file, text, library.reentrantMarkers));
  const frontEnds = new FrontEnds(tree, library, () => ({ includeDirectories: [], defines: [], undefines: [] }));
  expect(names.length).toBeGreaterThan(100);
  for (const name of names) expectToComeBack(frontEnds.lower(name));
});
