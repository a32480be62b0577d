import { expect, test } from "vitest";
import { Checker } from "../../src/checker/checker.js";
import { parseRsm } from "../../src/checker/rsm-file.js";
import { parseFormula } from "../../src/logic/parse.js";
import { UserError } from "../../src/project/user-error.js";
import { load } from "./load.js";
import { modelOf } from "./machines.js";

const sample = () =>
  modelOf({
    main: {
      entry: "start",
      exit: "end",
      labels: { end: "a" },
      boxes: { call: "helper" },
      edges: "start>call.in call.out>end",
    },
    helper: { entry: "in", exit: "out", edges: "in>out" },
  });

/** The sample with the value at a path such as `components.0.name` replaced. */
function changed(path, value) {
  const model = sample();
  const keys = path.split(".");
  keys.slice(0, -1).reduce((part, key) => part[key], model)[keys.at(-1)] = value;
  return model;
}

test("unknown keys, and a call port listed as a source without targets, are accepted", () => {
  const source = { type: "box_node", box_name: "call", node_name: "in" };
  const model = { ...changed("components.0.transitions.2", { source, targets: [] }), comment: 1 };
  expect(new Checker(parseFormula("AF a")).holds(load(model))).toBe(true);
});

test.each([
  ["initial_component", "mian", "the initial component 'mian' does not exist; did you mean 'main'?"],
  ["initial_node", "in", "component 'main': the initial node 'in' does not exist"],
  ["components", {}, "'components' must be a list"],
  ["components.1", null, "component 2: expected a JSON object"],
  ["components.1.name", "main", "component 'main': this name is used twice"],
  ["components.1.nodes.1.name", "in", "component 'helper': node 'in': this name is used twice"],
  ["components.1.nodes.0.labels", "a", "component 'helper': node 'in': 'labels' must be a list of strings"],
  ["components.1.nodes.0.is_exit", undefined, "component 'helper': node 'in': 'is_exit' is missing"],
  ["components.0.boxes.0.component", "zzz", "component 'main': box 'call': the component 'zzz' does not exist"],
  [
    "components.0.boxes.0.call_nodes",
    ["out"],
    "component 'main': box 'call': 'out' is in 'call_nodes', but is no entry of component 'helper'",
  ],
  [
    "components.0.transitions.0.targets.0.node_name",
    "out",
    "component 'main': transition 1: target 1: 'out' is not among the call_nodes of box 'call'",
  ],
  [
    "components.0.transitions.1.source.box_name",
    "zzz",
    "component 'main': transition 2: source: the box 'zzz' does not exist",
  ],
  [
    "components.0.transitions.0.source.name",
    "end",
    "component 'main': transition 1: source: node 'end' is an exit, so no transition can leave it",
  ],
  [
    "components.0.transitions.0.source.type",
    "box",
    `component 'main': transition 1: source: 'type' must be "node" or "box_node", not "box"`,
  ],
])("a fault in %s is named", (path, value, message) => {
  expect(() => load(changed(path, value))).toThrow(new UserError(`model.rsm: ${message}`));
});

test.each([
  ["", "m.rsm: the file is empty"],
  ['{\n  "components": [,]\n}', 'm.rsm:2:18: not valid JSON: unexpected ","'],
  ['{\n  "a": 1\n  "b": 2\n}', 'm.rsm:3:3: not valid JSON: unexpected "\\""'],
  ['{"components": [{"name": "ma', "m.rsm:1:29: not valid JSON: it ends too early"],
  ["[]", "m.rsm: expected a JSON object"],
])("the text %j is refused", (text, message) => expect(() => parseRsm(text, "m.rsm")).toThrow(new UserError(message)));
