import { expect, test } from "vitest";
import { Checker } from "../../src/checker/checker.js";
import { check } from "../../src/checker/verdict.js";
import { parseFormula } from "../../src/logic/parse.js";
import { machine } from "./load.js";
import { range } from "./random.js";

const names = (steps) => steps.map(({ component, node }) => component.nodeName(node)).join(" ");
const witnesses = (rsm, text) => [...new Checker(parseFormula(text)).witnesses(rsm)];

const FORK = machine({
  main: { entry: "s", exit: "x", labels: { near: "a", far: "a b", x: "a" }, edges: "s>m>far>x s>near>x" },
});

/** Each level calls the next twice. */
function doubling(depth, labels) {
  const level = (index) => ({
    entry: "in",
    exit: "out",
    labels: index === 0 ? { out: "end" } : {},
    boxes: { first: `f${index + 1}`, second: `f${index + 1}` },
    edges: "in>first.in first.out>second.in second.out>out",
  });
  const levels = Object.fromEntries(range(depth).map((index) => [`f${index}`, level(index)]));
  return machine({ ...levels, [`f${depth}`]: { entry: "in", exit: "out", labels, edges: "in>work>out" } });
}

test.each([
  ["EF a", ["s near", "s m far"]],
  ["EF (b & EX a)", ["s m far x"]],
  ["EF b & EX a", ["s near"]],
  ["EX a & EF b & AF a", ["s m far"]],
  ["EF b | EX a | EX b", ["s near", "s m far"]],
  ["AF a", ["s"]],
  ["EG true", ["s"]],
  ["AF b", []],
])("the witnesses of %s", (text, expected) => expect(witnesses(FORK, text).map(names)).toEqual(expected));

test("ends are told apart by the outermost three boxes", () => {
  const boxes = (frame) => (frame ? boxes(frame.caller) + frame.box : "");
  const wide = machine({
    ...Object.fromEntries(
      range(5).map((index) => [
        `f${index}`,
        { entry: "in", boxes: { l: `f${index + 1}`, r: `f${index + 1}` }, edges: "in>l.in in>r.in" },
      ]),
    ),
    f5: { entry: "in", labels: { in: "a" } },
  });
  const prefixes = witnesses(wide, "EF a").map((steps) => boxes(steps.at(-1).stack).slice(0, 3));
  expect(prefixes).toEqual(["000", "001", "010", "011", "100", "101", "110", "111"]);
});

test("calls that return are written out, unless the run would be exponentially long", () => {
  expect(witnesses(doubling(1, {}), "EF end").map(names)).toEqual(["in in work out in work out out"]);
  const [steps] = witnesses(doubling(60, { work: "a" }), "EF (a & EF end)");
  expect(steps.length).toBeLessThan(11_000);
  expect(steps.some((step) => step.abridged)).toBe(true);
  expect(names(steps)).toMatch(/^(in ){61}work .* out$/);
});

test("a counterexample can be a lasso whose stack grows for ever", () => {
  const rsm = machine({
    f: {
      entry: "in",
      exit: "out",
      labels: { out: "end" },
      boxes: { again: "f" },
      edges: "in>out in>m>again.in again.out>out",
    },
  });
  const { holds, witness } = check(rsm, parseFormula("AF end"), { witness: true });
  expect(holds).toBe(false);
  const [start, last] = [witness.steps[witness.loopStart], witness.steps.at(-1)];
  expect(last.node).toBe(start.node);
  expect(last.stack).toEqual([...start.stack, { component: "f", box: "again" }]);
});

test("no single run shows a universal formula or refutes an existential one", () => {
  for (const text of ["AF a", "EF c"])
    expect(check(FORK, parseFormula(text), { witness: true }).witness).toBeUndefined();
});
