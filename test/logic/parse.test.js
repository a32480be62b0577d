import { expect, test } from "vitest";
import { Checker } from "../../src/checker/checker.js";
import { and, atom, atomsOf, existsUntil, isTemporal, not, or, substitute, TRUE } from "../../src/logic/formula.js";
import { parseFormulaFile } from "../../src/logic/formula-file.js";
import { FormulaError, parseFormula } from "../../src/logic/parse.js";
import { machine } from "../checker/load.js";
import { randomFormula } from "../checker/machines.js";
import { randomSource, range } from "../checker/random.js";

const shape = (formula) => JSON.stringify(formula, (key, value) => (key === "offset" ? undefined : value));
const shapeOf = (text) => shape(parseFormula(text));

function faultOf(text) {
  try {
    parseFormula(text);
  } catch (error) {
    if (error instanceof FormulaError) return { offset: error.offset, message: error.message };
    throw error;
  }
}

test("operators bind in the order ! EF, &, |, ->", () => {
  const [a, b, c, d] = [..."abcd"].map((name) => atom(name));
  expect(shapeOf("!a & EF b | c -> d")).toBe(shape(or(not(or(and(not(a), existsUntil(TRUE, b)), c)), d)));
});

test.each([
  ["A G (p --> E F q)", "AG (p -> EF q)"],
  ["not p and ~q or r", "!p & !q | r"],
  ["E p U q", "E[p U q]"],
  ["E ( p U q )", "E[p U q]"],
  ["E ((p U q))", "E[p U q]"],
  ["E (p or r) U q", "E[p | r U q]"],
  ["E ((p) & r U q | s)", "E[(p & r) U (q | s)]"],
  ["A (G p)", "!EF !p"],
  ["A X E p U q or r", "(AX E[p U q]) | r"],
  ["A (p R q)", "!E[!p U !q]"],
  ["a->b->c", "!a | !b | c"],
  ["E@frame F p", "EF@frame p"],
  ['"p"', "p"],
])("%s is %s", (text, same) => expect(shapeOf(text)).toBe(shapeOf(same)));

test("atoms keep their offsets and occur once, also where an operator repeats its operand", () => {
  expect(atomsOf(parseFormula('A[EXIT U txn-end] & "a b"'))).toEqual([
    { name: "EXIT", offset: 2 },
    { name: "txn-end", offset: 9 },
    { name: "a b", offset: 20 },
  ]);
});

test("definitions are substituted", () => {
  const formula = substitute(parseFormula("a & b"), new Map([["a", parseFormula("EF a")]]));
  expect(shape(formula)).toBe(shapeOf("EF a & b"));
  expect([isTemporal(formula), isTemporal(parseFormula("!a | b"))]).toEqual([true, false]);
});

test.each([
  ["", 0, "expected a formula, but the formula ends"],
  ["EF (a & ) ", 8, "expected a formula, but found ')'"],
  ["E[a U b", 7, "expected ']', but the formula ends"],
  ["E[a]", 3, "expected 'U', but found ']'"],
  ["AG F a", 3, "expected a formula, but found 'F', which needs an 'E' or 'A' of its own"],
  ["a b", 2, "expected '&', '|', '->' or the end of the formula, but found 'b'"],
  ["EF@stack a", 2, "unknown scope '@stack': use @frame, @abstract or @caller"],
  ["a % b", 2, "unexpected character '%'"],
  ['a & "b', 4, "this quotation mark is never closed"],
])("%j is refused", (text, offset, message) => expect(faultOf(text)).toEqual({ offset, message }));

test("deep nesting is refused, while long chains and repeated operands cost little", () => {
  for (const opening of ["(", "!", "EX ", "E("])
    expect(faultOf(`${opening.repeat(100_000)}a`).message).toMatch(/nested more than/);
  const rsm = machine({ main: { entry: "s", exit: "s", labels: { s: "a" } } });
  for (const text of [Array(50_000).fill("a").join(" & "), `${"A[b U ".repeat(60)}a${"]".repeat(60)}`]) {
    expect(new Checker(parseFormula(text)).holds(rsm)).toBe(true);
  }
});

test("a file has comments and blank lines, and its faults have a line and a column", () => {
  const listed = parseFormulaFile('# all\n\n EF a # why\n"#1"', "f.ctl");
  expect(listed.map(({ text, line }) => [text, line])).toEqual([
    ["EF a", 3],
    ['"#1"', 4],
  ]);
  expect(() => parseFormulaFile("a\n  EF )", "f.ctl")).toThrow("f.ctl:2:6: expected a formula");
  expect(() => parseFormulaFile("# none", "f.ctl")).toThrow("f.ctl: the file has no formula");
});

test("fuzzing: any text is a formula that can be checked, or a fault inside the text", () => {
  const pieces = [
    ...'()[]!~&|"@#-> \t\n\0é😀AEXFGUR\ud800',
    "-->",
    "->",
    "@frame",
    "EX",
    "AG",
    "not",
    "true",
    " U ",
    "a",
  ];
  const rsm = machine({ main: { entry: "s", exit: "x", labels: { s: "a" }, edges: "s>x" } });
  let accepted = 0;
  const runs = 20_000;
  for (let seed = 0; seed < runs; seed++) {
    const random = randomSource(seed);
    let text = random.chance(0.8) ? randomFormula(random, 3) : "";
    for (const _ of range(1 + random.below(text ? 3 : 12))) {
      const at = random.below(text.length + 1);
      text = text.slice(0, at) + (random.chance(0.7) ? random.pick(pieces) : "") + text.slice(at + random.below(3));
    }
    const fault = faultOf(text);
    if (fault && !(fault.offset >= 0 && fault.offset <= text.length)) throw new Error(`bad offset for ${text}`);
    if (!fault && typeof new Checker(parseFormula(text)).holds(rsm) === "boolean") accepted++;
  }
  expect(accepted).toBeGreaterThan(runs / 20);
  expect(accepted).toBeLessThan(runs / 2);
});
