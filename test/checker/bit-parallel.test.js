import { expect, test } from "vitest";
import { checkInParallel } from "../../src/checker/bit-parallel.js";
import { Checker } from "../../src/checker/checker.js";
import { ComponentBuilder } from "../../src/checker/component-builder.js";
import { parseFormula } from "../../src/logic/parse.js";
import { randomFormula } from "./machines.js";
import { randomSource, range } from "./random.js";

test("each bit agrees with the main checker in every node of random graphs", () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = randomSource(seed);
    const nodes = range(1 + random.below(8));
    const edges = nodes.flatMap((node) => range(random.pick([0, 1, 1, 2, 3])).map(() => [node, random.pick(nodes)]));
    const bits = () => Int32Array.from(nodes, () => random.below(2 ** 32));
    const labellings = new Map(["a", "b"].map((name) => [name, bits()]));
    const graphFor = (bit) => {
      const graph = new ComponentBuilder("graph");
      for (const node of nodes)
        graph.addNode([...labellings.keys()].filter((name) => (labellings.get(name)[node] >> bit) & 1));
      for (const edge of edges) graph.addEdge(...edge);
      return graph;
    };
    const text = randomFormula(random, 3);
    const formula = parseFormula(text);
    const values = checkInParallel(graphFor(0), formula, (name) => labellings.get(name));
    const checker = new Checker(formula);
    for (const bit of [0, 13, 31]) {
      const component = graphFor(bit);
      const expected = nodes.map((node) => checker.holds({ component, node }));
      expect(
        nodes.map((node) => ((values[node] >> bit) & 1) === 1),
        `seed ${seed}, ${text}`,
      ).toEqual(expected);
    }
  }
});
