import { expect, test } from "vitest";
import { Checker } from "../../src/checker/checker.js";
import { parseFormula } from "../../src/logic/parse.js";
import { avoiding, holdsLocally, mayHold, mayHoldUpTo, settles } from "../../src/logic/shortcuts.js";
import { load, machine } from "../checker/load.js";
import { ALL_SCOPES, randomFormula, randomModel } from "../checker/machines.js";
import { randomSource } from "../checker/random.js";

const among = (labels) => (name) => labels.includes(name);
const holds = (formula, model) => new Checker(formula).holds(load(model));

/** `verify` says whether the pair put it to the test, and enough pairs must. */
function forRandomPairs(scopes, verify) {
  let tested = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = randomSource(seed);
    const text = randomFormula(random, 1 + random.below(3), scopes);
    if (verify(parseFormula(text), randomModel(random, { recursive: true }), `seed ${seed}, ${text}`)) tested++;
  }
  expect(tested).toBeGreaterThan(100);
}

/** Takes out the transitions from or to the chosen nodes, and their ports, but for the initial node. */
function cut(model, direction, chosen) {
  const copy = structuredClone(model);
  const named = (items, name) => items.find((item) => item.name === name);
  const initial = copy.components[0].nodes[0];
  for (const component of copy.components) {
    const isCut = (end) => {
      const owner =
        end.type === "node" ? component : named(copy.components, named(component.boxes, end.box_name).component);
      const node = named(owner.nodes, end.name ?? end.node_name);
      return node !== initial && chosen(node.labels);
    };
    for (const transition of component.transitions) {
      transition.targets = transition.targets.filter(
        (target) => !isCut(direction === "from" ? transition.source : target),
      );
    }
  }
  return copy;
}

test("holdsLocally evaluates labels", () => {
  expect([["a"], ["a", "b"], []].map((labels) => holdsLocally(parseFormula("a & !b"), among(labels)))).toEqual([
    true,
    false,
    false,
  ]);
});

test("mayHold rules a formula out when a proposition that it needs cannot occur", () => {
  const may = (text) => mayHold(parseFormula(text), among(["a"]));
  expect(["EX E[!a U b]", "a & EF (a & b)", "EG b", "AG b"].filter(may)).toEqual([]);
  expect(["E[b U a]", "AX b", "AF b", "EG !b"].filter((text) => !may(text))).toEqual([]);
});

test("mayHold never rules out a formula that holds", () => {
  forRandomPairs(ALL_SCOPES, (formula, model, pair) => {
    if (mayHold(formula, among(["a"]))) return false;
    for (const node of model.components.flatMap(({ nodes }) => nodes)) node.labels = node.labels.filter(among(["a"]));
    expect(holds(formula, model), pair).toBe(false);
    return true;
  });
});

test("mayHoldUpTo rules out only the paths that stop at the barrier", () => {
  const may = (text) => mayHoldUpTo(parseFormula(text), "c", among(["a", "c"]));
  expect(["E[!c U b]", "EX E[!(a | c) U b]", "a & E[!c & a U b]"].filter(may)).toEqual([]);
  expect(["E[!c U a]", "EF b", "EX EX b", "E[!a U b]", "E[!c U (c & EX b)]"].filter((text) => !may(text))).toEqual([]);
});

test("mayHoldUpTo never rules out a formula that holds", () => {
  const goals = ["b", "b | a & b", "EX b", "EF b", "E[!c U b]", "!a", "c & EX b"];
  const formulas = goals.flatMap((goal) => [goal, `E[!c U (${goal})]`, `EX E[!(a | c) U (${goal})]`]).map(parseFormula);
  const ruledOut = formulas.filter((formula) => !mayHoldUpTo(formula, "c", among(["a", "c"])));
  const reachesEarly = parseFormula("c | E[!c U b]");
  forRandomPairs([""], (_, model, pair) => {
    if (holds(reachesEarly, model)) return false;
    expect(
      ruledOut.filter((formula) => holds(formula, model)),
      pair,
    ).toEqual([]);
    return true;
  });
});

test("a state settles an until where its goal holds or its left side fails", () => {
  const settled = (text, labels) => settles(parseFormula(text), among(labels));
  expect([["a"], ["b"], []].map((labels) => settled("EX E[!a U b]", labels))).toEqual([true, true, false]);
  expect(settled("E[c U (a & EF b)]", [])).toBe(false);
  expect(settled("EF@abstract b", ["b"])).toBe(false);
});

test("the successors of a state that settles a formula do not matter", () => {
  forRandomPairs([""], (formula, model, pair) => {
    const pruned = cut(model, "from", (labels) => settles(formula, among(labels)));
    expect(holds(formula, pruned), pair).toBe(holds(formula, model));
    return JSON.stringify(pruned) !== JSON.stringify(model);
  });
});

test("avoiding a label is like having no transition to its states", () => {
  forRandomPairs(ALL_SCOPES, (formula, model, pair) => {
    if (model.components[0].nodes[0].labels.includes("c")) return false;
    const pruned = cut(model, "to", (labels) => labels.includes("c"));
    expect(holds(avoiding(formula, "c"), model), pair).toBe(holds(formula, pruned));
    return true;
  });
});

test("an abstract path does not step over a call that only returns through an avoided state", () => {
  const rsm = machine({
    main: { entry: "s", exit: "x", labels: { x: "end" }, boxes: { b: "f" }, edges: "s>b.in b.out>x" },
    f: { entry: "in", exit: "out", labels: { m: "guess" }, edges: "in>m>out" },
  });
  const formula = parseFormula("EF@abstract end");
  expect([formula, avoiding(formula, "guess")].map((each) => new Checker(each).holds(rsm))).toEqual([true, false]);
});
