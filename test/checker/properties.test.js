import { describe, expect, test } from "vitest";
import { Checker } from "../../src/checker/checker.js";
import { STRATEGIES } from "../../src/checker/strategy.js";
import { not } from "../../src/logic/formula.js";
import { parseFormula } from "../../src/logic/parse.js";
import { load } from "./load.js";
import { ALL_SCOPES, randomFormula, randomModel } from "./machines.js";
import { flatOracle, initialState, summaryOracle } from "./oracles.js";
import { randomSource, range } from "./random.js";
import { replays } from "./replay.js";

/** Pairs of a model and a formula in each test. `VARAN_PAIRS=100000` makes a long run. */
const PAIRS = Number(process.env.VARAN_PAIRS ?? 600);

/** Most formulas are decided in the initial node with no context at all, so these ask them inside calls. */
const SETTINGS = [
  "_",
  "EX EX _",
  "EF (EX@caller true & _)",
  "AG (EX@caller true -> _)",
  "EF (EX@caller EX@caller true & _)",
];

function forRandomPairs(recursive, verify) {
  for (let seed = 0; seed < PAIRS; seed++) {
    const random = randomSource(seed);
    const model = randomModel(random, { recursive });
    const inner = randomFormula(random, 2 + random.below(3), random.chance(0.4) ? [""] : ALL_SCOPES);
    const text = random.pick(SETTINGS).replace("_", inner);
    try {
      verify(model, parseFormula(text), random);
    } catch (error) {
      error.message = `seed ${seed}, ${text}: ${error.message}`;
      throw error;
    }
  }
}

function spelled(steps) {
  const boxes = (frame) => (frame ? `${boxes(frame.caller)}${frame.box}/` : "");
  return steps.map(({ component, node, stack }) => `${boxes(stack)}${component.name}.${node}`).join(" ");
}

function verifyAgainst(holds, model, formula) {
  const rsm = load(model);
  const expected = holds(formula, initialState(model));
  const shown = expected ? formula : not(formula);
  const outcomes = STRATEGIES.map((strategy) => {
    expect(new Checker(formula, strategy).holds(rsm), strategy).toBe(expected);
    const checker = new Checker(shown, strategy);
    return { finite: [...checker.witnesses(rsm)], best: checker.explain(rsm) };
  });
  const [{ finite, best }, ...others] = outcomes;
  expect(finite.length).toBeGreaterThan(0);
  for (const run of [...finite.slice(0, 8).map((steps) => ({ steps })), ...(best ? [best] : [])]) {
    if (!replays(model, holds, shown, run)) throw new Error(`not shown by ${spelled(run.steps)}`);
  }
  const lengths = finite.map((steps) => steps.length);
  expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
  for (const other of others) expect(other.finite.map(spelled)).toEqual(finite.map(spelled));
}

describe("on random machines and nested formulas", { timeout: Math.max(120_000, PAIRS * 50) }, () => {
  test("without recursion, every strategy and witness agrees with plain CTL on the flattened structure", () => {
    forRandomPairs(false, (model, formula) => verifyAgainst(flatOracle(model), model, formula));
  });

  test("with recursion, every strategy and witness agrees with a summary-based evaluation", () => {
    forRandomPairs(true, (model, formula) => verifyAgainst(summaryOracle(model), model, formula));
  });

  test("a checker that has seen other machines with the same components gives the same results and witnesses", () => {
    forRandomPairs(true, (model, formula, random) => {
      const components = new Set([load(model).component]);
      for (const component of components) for (const box of component.boxes) components.add(box.callee);
      const used = new Checker(formula, random.pick(STRATEGIES));
      for (const _ of range(5)) {
        const component = random.pick([...components]);
        const rsm = { component, node: random.pick(component.entries) };
        const fresh = new Checker(formula, "eager");
        expect(used.holds(rsm)).toBe(fresh.holds(rsm));
        if (random.chance(0.5))
          expect([...used.witnesses(rsm)].map(spelled)).toEqual([...fresh.witnesses(rsm)].map(spelled));
      }
    });
  });
});
