import { describe, expect, test } from "vitest";
import { Checker } from "../../src/checker/checker.js";
import { ComponentBuilder } from "../../src/checker/component-builder.js";
import { STRATEGIES } from "../../src/checker/strategy.js";
import { check } from "../../src/checker/verdict.js";
import { parseFormula } from "../../src/logic/parse.js";
import { load, machine } from "./load.js";
import { succinctFamily } from "./machines.js";

/** `main` locks and calls `work`, which calls `helper`, and all three return; `main` frees after that. */
const CALLS = machine({
  main: { entry: "s", exit: "x", labels: { s: "lock", f: "free" }, boxes: { b: "work" }, edges: "s>b.in b.out>f>x" },
  work: {
    entry: "in",
    exit: "out",
    labels: { in: "handler", w: "alloc" },
    boxes: { b: "helper" },
    edges: "in>w>b.in b.out>out",
  },
  helper: { entry: "in", exit: "out", labels: { h: "unlock" }, edges: "in>h>out" },
});

/** Calls itself any number of times, or for ever. */
const RECURSIVE = machine({
  f: {
    entry: "in",
    exit: "out",
    labels: { in: "a", r: "b", out: "end" },
    boxes: { b: "f" },
    edges: "in>b.in in>out b.out>r>out",
  },
});

describe.each(STRATEGIES)("the %s strategy", (strategy) => {
  const holds = (rsm, text) => new Checker(parseFormula(text), strategy).holds(rsm);

  test.each([
    ["AG (alloc -> AF free)", true],
    ["AG (alloc -> AF@frame free)", false],
    ["AG (alloc -> AF@frame unlock)", true],
    ["AG (alloc -> EF@abstract unlock)", false],
    ["EX handler", true],
    ["EX@abstract free", true],
    ["E@abstract[!unlock U free]", true],
    ["E[!unlock U free]", false],
    ["AG (unlock -> EF@caller handler)", true],
    ["AG (free -> EF@caller handler)", false],
    ["EF (unlock & EX@caller EX@caller handler)", true],
    ["EX@caller true", false],
  ])("across calls, %s is %s", (text, expected) => expect(holds(CALLS, text)).toBe(expected));

  test.each([
    ["EG a", true],
    ["AF end", false],
    ["AF@abstract end", false],
    ["AG EF end", true],
    ["EF (b & EX EX b)", true],
    ["EF (b & EG b)", false],
    ["EF (end & EG end)", true],
    ["AG (end -> EG end)", false],
  ])("under recursion, %s is %s", (text, expected) => expect(holds(RECURSIVE, text)).toBe(expected));

  test("a node without successors has no path", () => {
    const stuck = machine({ main: { entry: "s", labels: { s: "a" } } });
    expect(["EX true", "EG a", "AX false", "AF false", "EF a"].map((text) => holds(stuck, text))).toEqual([
      false,
      false,
      true,
      true,
      true,
    ]);
  });

  test("a call of a component whose entry is its exit returns at once", () => {
    const rsm = machine({
      main: { entry: "s", exit: "x", labels: { x: "done" }, boxes: { b: "empty" }, edges: "s>b.n b.n>x" },
      empty: { entry: "n", exit: "n", labels: { n: "inside" } },
    });
    expect(holds(rsm, "EX (inside & EX done)")).toBe(true);
  });
});

test("the lazy strategy builds one context where the eager one builds exponentially many", () => {
  for (const size of [3, 6, 9]) {
    const { model, formula } = succinctFamily(size);
    const contexts = (strategy) => check(load(model), parseFormula(formula), { strategy }).contexts;
    expect(contexts("lazy")).toBe(1);
    expect(contexts("eager")).toBeGreaterThan(2 ** size);
  }
});

test("the lazy strategy leaves alone the boxes that cannot matter", () => {
  const leaf = (labels) => ({ entry: "in", exit: "out", labels, edges: "in>out" });
  const rsm = machine({
    main: {
      entry: "s",
      exit: "x",
      labels: { x: "use" },
      boxes: { a: "idle", b: "writer" },
      edges: "s>a.in a.out>b.in b.out>x",
    },
    idle: leaf({}),
    writer: leaf({ in: "def" }),
  });
  const contexts = (strategy) => check(rsm, parseFormula("AG (def -> EF use)"), { strategy }).contexts;
  expect([contexts("lazy"), contexts("ternary")]).toEqual([2, 3]);
});

describe("depth and size never overflow the stack", () => {
  function chain(depth) {
    let callee;
    for (let level = depth; level >= 0; level--) {
      const component = new ComponentBuilder(`f${level}`);
      const entry = component.addNode(callee ? [] : ["bottom"]);
      const exit = component.addNode(level === 0 ? ["end"] : []);
      component.addEntry(entry);
      component.addExit(exit);
      if (callee) {
        const box = component.addBox(callee);
        component.addEdge(entry, component.callPort(box, 0));
        component.addEdge(component.returnPort(box, 1), exit);
      } else component.addEdge(entry, exit);
      callee = component;
    }
    return { component: callee, node: 0 };
  }

  test("a call chain 100,000 deep", () => {
    const rsm = chain(100_000);
    const formula = parseFormula("EF (bottom & AF end)");
    const { steps } = check(rsm, formula, { witness: true }).witness;
    expect(steps.at(-1)).toMatchObject({ component: "f100000", depth: 100_000, labels: ["bottom"] });
    expect(steps.at(-1).stack).toHaveLength(32);
  });

  test.each(["ternary", "eager"])("a call chain 20,000 deep with the %s strategy", (strategy) => {
    expect(new Checker(parseFormula("EF (bottom & AF end)"), strategy).holds(chain(20_000))).toBe(true);
  });

  test("a component of 1,000,000 nodes", () => {
    const component = new ComponentBuilder("ring");
    const size = 1_000_000;
    for (let node = 0; node < size; node++)
      component.addEdge(component.addNode(node === size - 1 ? ["last"] : []), (node + 1) % size);
    const holds = (text) => new Checker(parseFormula(text)).holds({ component, node: 0 });
    expect([holds("AG AF last"), holds("AG EF last"), holds("EG !last")]).toEqual([true, true, false]);
  });
});
