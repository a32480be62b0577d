import { range } from "./random.js";

const port = (box, node) => ({ type: "box_node", box_name: box, node_name: node });
const plainNode = (name) => ({ type: "node", name });

/**
 * The JSON of a model, from components written like
 * `{ main: { entry: "s", exit: "x y", labels: { s: "a b" }, boxes: { call: "f" }, edges: "s>call.in call.out>x" } }`.
 * It starts at the first entry of the first component.
 */
export function modelOf(components) {
  const words = (text = "") => text.split(/\s+/).filter(Boolean);
  const end = (text) => (text.includes(".") ? port(...text.split(".")) : plainNode(text));
  const described = Object.entries(components).map(([name, { entry, exit, labels = {}, boxes = {}, edges }]) => {
    const chains = words(edges).map((chain) => chain.split(">"));
    const names = new Set([...words(entry), ...chains.flat().filter((text) => !text.includes(".")), ...words(exit)]);
    return {
      name,
      nodes: [...names].map((node) => ({
        name: node,
        is_entry: words(entry).includes(node),
        is_exit: words(exit).includes(node),
        labels: words(labels[node]),
      })),
      boxes: Object.entries(boxes).map(([box, callee]) => ({
        name: box,
        component: callee,
        call_nodes: words(components[callee].entry),
        return_nodes: words(components[callee].exit),
      })),
      transitions: chains.flatMap((chain) =>
        chain.slice(1).map((to, at) => ({ source: end(chain[at]), targets: [end(to)] })),
      ),
    };
  });
  return { initial_component: described[0].name, initial_node: described[0].nodes[0].name, components: described };
}

export const PROPOSITIONS = ["a", "b", "c"];

/** Has every oddity: several entries, entries that are exits or targets, dead ends, missing ports, call after call. */
export function randomModel(random, { recursive }) {
  const density = random.pick([0.2, 0.5, 0.8]);
  const components = range(1 + random.below(5)).map((index) => {
    const size = 1 + random.below(7);
    const entries = random.pick([1, 1, 2]);
    const exits = Math.min(random.pick([0, 1, 1, 2, 2, 2, 3, 3]), Math.max(1, size - 1));
    const nodes = range(size).map((node) => ({
      name: `n${node}`,
      is_entry: node < entries,
      is_exit: node >= size - exits,
      labels: PROPOSITIONS.filter(() => random.chance(density)),
    }));
    return { name: `c${index}`, nodes, boxes: [], transitions: [] };
  });
  components.forEach((component, index) => {
    const callees = recursive ? components : components.slice(index + 1);
    for (const box of range(callees.length > 0 ? random.pick([0, 1, 2, 2, 3]) : 0)) {
      const { name, nodes } = random.pick(callees);
      const ports = (key) => nodes.filter((node) => node[key] && random.chance(0.95)).map((node) => node.name);
      component.boxes.push({
        name: `b${box}`,
        component: name,
        call_nodes: ports("is_entry"),
        return_nodes: ports("is_exit"),
      });
    }
    const ports = (key) => component.boxes.flatMap((box) => box[key].map((node) => port(box.name, node)));
    const nodes = (keep) => component.nodes.filter(keep).map((node) => plainNode(node.name));
    const targets = [...nodes((node) => !node.is_entry || node.is_exit || random.chance(0.2)), ...ports("call_nodes")];
    for (const source of [...nodes((node) => !node.is_exit), ...ports("return_nodes")]) {
      const count = targets.length === 0 || random.chance(0.04) ? 0 : random.pick([1, 1, 2, 2, 3]);
      const calls = source.name === "n0" ? ports("call_nodes").slice(0, random.below(2)) : [];
      component.transitions.push({ source, targets: [...calls, ...range(count).map(() => random.pick(targets))] });
    }
  });
  return { initial_component: "c0", initial_node: "n0", components };
}

export const ALL_SCOPES = ["", "", "", "@frame", "@abstract", "@caller"];

export function randomFormula(random, depth, scopes = ALL_SCOPES) {
  if (depth === 0) return `${random.pick(["", "!"])}${random.pick(PROPOSITIONS)}`;
  const operand = () => randomFormula(random, random.chance(0.7) ? depth - 1 : random.below(depth), scopes);
  const quantifier = random.pick(["E", "E", "A"]);
  const shape = random.pick(["X", "X", "F", "G", "G", "U", "U", "&", "|", "!"]);
  if (shape === "!") return `!${operand()}`;
  if (shape === "&" || shape === "|") return `(${operand()} ${shape} ${operand()})`;
  if (shape === "U") return `${quantifier}${random.pick(scopes)}[${operand()} U ${operand()}]`;
  return `${quantifier}${shape}${random.pick(scopes)} ${operand()}`;
}

/**
 * The family of section 6.4.1 of the paper on lazy RSM checking. Each level calls the next twice, and only one of the
 * calls is followed by the level's label, so the last component has 2^size contexts. The initial node decides the formula.
 */
export function succinctFamily(size) {
  const levels = range(size).map((level) => [
    `level${level}`,
    {
      entry: "in",
      exit: "out",
      labels: { in: level === 0 ? "start" : "", mark: `p${level}` },
      boxes: { left: `level${level + 1}`, right: `level${level + 1}` },
      edges: "in>left.in in>right.in left.out>mark>out right.out>out",
    },
  ]);
  const model = modelOf({
    ...Object.fromEntries(levels),
    [`level${size}`]: { entry: "in", exit: "out", edges: "in>out" },
  });
  return {
    model,
    formula: `EF (${range(size)
      .map((level) => `AF p${level}`)
      .join(" & ")}) | start`,
  };
}
