import { printableJson } from "../json.js";
import type { End, NamedMachine } from "./named-machine.js";

/** RSMCheck's format, which `varan check` reads. */
export function machineAsJson({ components, initial }: NamedMachine): string {
  const model = {
    initial_component: components[0].name,
    initial_node: initial.name,
    components: components.map(({ name, nodes, boxes, transitions }) => ({
      name,
      nodes: nodes.map((node) => ({
        name: node.name,
        is_entry: node.isEntry,
        is_exit: node.isExit,
        labels: node.labels,
      })),
      boxes: boxes.map((box) => ({
        name: box.name,
        component: box.callee.name,
        call_nodes: box.callPorts.map(({ node }) => node.name),
        return_nodes: box.returnPorts.map(({ node }) => node.name),
      })),
      transitions: transitions.map(({ source, targets }) => ({
        source: endAsJson(source),
        targets: targets.map(endAsJson),
      })),
    })),
  };
  return printableJson(model, 2);
}

function endAsJson(end: End): Record<string, string> {
  if ("box" in end) return { type: "box_node", box_name: end.box.name, node_name: end.node.name };
  return { type: "node", name: end.name };
}
