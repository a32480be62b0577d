import { didYouMean } from "../project/nearest-name.js";
import { ComponentBuilder } from "./component-builder.js";
import { JsonObject, parseJson } from "./json-object.js";
import type { Rsm } from "./rsm.js";

/** Reads RSMCheck's JSON. Throws a `UserError` that names the component and the node, box or transition at fault. */
export function parseRsm(text: string, fileName: string): Rsm {
  const model = new JsonObject(parseJson(text, fileName), () => fileName);
  const components = new Map<string, ComponentReader>();
  for (const source of model.objects("components", "component")) {
    declare(components, source, new ComponentReader(source));
  }
  for (const component of components.values()) component.connect(components);
  const initial = lookUp(components, model.string("initial_component"), model, "the initial component");
  const node = lookUp(initial.nodes, model.string("initial_node"), initial.source, "the initial node");
  return { component: initial.builder, node: node.index };
}

interface NodeInfo {
  readonly index: number;
  readonly isEntry: boolean;
  readonly isExit: boolean;
}

interface BoxInfo {
  readonly index: number;
  readonly callNodes: Map<string, number>;
  readonly returnNodes: Map<string, number>;
}

class ComponentReader {
  readonly builder: ComponentBuilder;
  readonly nodes = new Map<string, NodeInfo>();
  private readonly boxes = new Map<string, BoxInfo>();

  constructor(readonly source: JsonObject) {
    this.builder = new ComponentBuilder(source.string("name"));
    for (const node of source.objects("nodes", "node")) {
      const index = this.builder.addNode(node.strings("labels"), node.string("name"));
      const info = { index, isEntry: node.boolean("is_entry"), isExit: node.boolean("is_exit") };
      declare(this.nodes, node, info);
      if (info.isEntry) this.builder.addEntry(index);
      if (info.isExit) this.builder.addExit(index);
    }
  }

  connect(components: ReadonlyMap<string, ComponentReader>): void {
    for (const box of this.source.objects("boxes", "box")) {
      const callee = lookUp(components, box.string("component"), box, "the component");
      declare(this.boxes, box, {
        index: this.builder.addBox(callee.builder, box.string("name")),
        callNodes: callee.portNodes(box, "call_nodes"),
        returnNodes: callee.portNodes(box, "return_nodes"),
      });
    }
    for (const transition of this.source.objects("transitions", "transition")) this.addTransition(transition);
  }

  private portNodes(box: JsonObject, key: "call_nodes" | "return_nodes"): Map<string, number> {
    const ports = new Map<string, number>();
    for (const name of box.strings(key)) {
      const node = lookUp(this.nodes, name, box, `in component '${this.builder.name}', the node`);
      if (!(key === "call_nodes" ? node.isEntry : node.isExit)) {
        const role = key === "call_nodes" ? "entry" : "exit";
        box.fail(`'${name}' is in '${key}', but is no ${role} of component '${this.builder.name}'`);
      }
      ports.set(name, node.index);
    }
    return ports;
  }

  private addTransition(transition: JsonObject): void {
    const from = transition.object("source");
    const targets = transition.objects("targets", "target");
    // RSMCheck lists call ports and exits as sources too, with no targets.
    const source = this.end(from, targets.length > 0 ? "source" : "unused");
    for (const target of targets) this.builder.addEdge(source, this.end(target, "target"));
  }

  /** The node that one end of a transition stands for. An unused end is only checked, and gives -1. */
  private end(end: JsonObject, use: "source" | "target" | "unused"): number {
    const type = end.string("type");
    if (type === "node") {
      const name = end.string("name");
      const node = lookUp(this.nodes, name, end, "the node");
      if (use === "source" && node.isExit) end.fail(`node '${name}' is an exit, so no transition can leave it`);
      return node.index;
    }
    if (type !== "box_node") end.fail(`'type' must be "node" or "box_node", not "${type}"`);
    const boxName = end.string("box_name");
    const box = lookUp(this.boxes, boxName, end, "the box");
    const name = end.string("node_name");
    if (use === "unused" && (box.callNodes.has(name) || box.returnNodes.has(name))) return -1;
    const node = (use === "target" ? box.callNodes : box.returnNodes).get(name);
    if (node === undefined) {
      return end.fail(`'${name}' is not among the ${use === "target" ? "call" : "return"}_nodes of box '${boxName}'`);
    }
    return use === "target" ? this.builder.callPort(box.index, node) : this.builder.returnPort(box.index, node);
  }
}

function declare<Value>(known: Map<string, Value>, source: JsonObject, value: Value): void {
  const name = source.string("name");
  if (known.has(name)) source.fail("this name is used twice");
  known.set(name, value);
}

function lookUp<Value>(known: ReadonlyMap<string, Value>, name: string, place: JsonObject, what: string): Value {
  const value = known.get(name);
  if (value !== undefined) return value;
  return place.fail(`${what} '${name}' does not exist${didYouMean(name, known.keys())}`);
}
