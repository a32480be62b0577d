// The random machines and formulas of section 7.2 of Dubslaff, Wienhöft and Fehnker's paper on lazy RSM checking.
// The paper gives the sizes and the connectivity; the shares of entries, exits and labels are ours.
import { PROPOSITIONS } from "../../checker/machines.js";
import { randomSource, range } from "../../checker/random.js";

export const GRID_SIZE = 50;
const CONNECTIVITY = 0.2;
const BORDER_SHARE = 0.05;

/** `size` components, each with `size / 3` boxes and `3 * size` nodes. */
export function gridModel(size) {
  const random = randomSource(size);
  const nodeCount = 3 * size;
  const borderCount = Math.ceil(nodeCount * BORDER_SHARE);
  const names = range(nodeCount).map((node) => `n${node}`);
  const [entries, exits] = [names.slice(0, borderCount), names.slice(-borderCount)];
  const components = range(size).map((index) => {
    const boxes = range(Math.floor(size / 3)).map((box) => ({
      name: `b${box}`,
      component: `c${random.below(size)}`,
      call_nodes: entries,
      return_nodes: exits,
    }));
    const ends = (nodes, ports) => [
      ...nodes.map((name) => ({ type: "node", name })),
      ...boxes.flatMap((box) => ports.map((port) => ({ type: "box_node", box_name: box.name, node_name: port }))),
    ];
    const possible = ends(names.slice(borderCount), entries);
    const transitions = ends(names.slice(0, -borderCount), exits).map((source) => {
      const targets = possible.filter(() => random.chance(CONNECTIVITY));
      return { source, targets: targets.length > 0 ? targets : [random.pick(possible)] };
    });
    const nodes = names.map((name) => ({
      name,
      is_entry: entries.includes(name),
      is_exit: exits.includes(name),
      labels: PROPOSITIONS.filter(() => random.chance(0.5)),
    }));
    return { name: `c${index}`, nodes, boxes, transitions };
  });
  return { initial_component: "c0", initial_node: "n0", components };
}

/** A formula whose quantifiers are nested `index / 9` deep. */
export function gridFormula(index) {
  const random = randomSource(-index);
  const signed = (formula) => (random.chance(0.5) ? `!${formula}` : formula);
  const operand = (depth) => `(${signed(quantified(depth))} ${random.pick(["&", "|"])} ${signed(quantified(depth))})`;
  const quantified = (depth) => {
    if (depth === 0) return random.pick(PROPOSITIONS);
    const operator = random.pick(["X", "G", "U"]);
    return operator === "U" ? `E[${operand(0)} U ${operand(depth - 1)}]` : `E${operator} ${operand(depth - 1)}`;
  };
  return quantified(Math.floor(index / 9));
}
