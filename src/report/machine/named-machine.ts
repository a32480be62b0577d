import { boxName, type Component, componentsOf, type Rsm } from "../../checker/rsm.js";

export interface NamedNode {
  readonly name: string;
  readonly labels: readonly string[];
  readonly isEntry: boolean;
  readonly isExit: boolean;
}

export interface NamedBox {
  readonly name: string;
  readonly callee: NamedComponent;
  readonly callPorts: Port[];
  readonly returnPorts: Port[];
}

export interface Port {
  readonly box: NamedBox;
  /** The callee's entry or exit. */
  readonly node: NamedNode;
}

export type End = NamedNode | Port;

export interface NamedComponent {
  readonly name: string;
  readonly nodes: NamedNode[];
  readonly boxes: NamedBox[];
  readonly transitions: { readonly source: End; readonly targets: End[] }[];
}

/** A machine as it is written out: with ports set apart from nodes, and no name twice in one list. */
export interface NamedMachine {
  /** The initial one first. */
  readonly components: NamedComponent[];
  readonly initial: NamedNode;
}

/** Tells equal names apart as `name`, `name~2`, `name~3`. */
class UniqueNames {
  private readonly uses = new Map<string, number>();

  take(wanted: string): string {
    let name = wanted;
    let uses = this.uses.get(wanted) ?? 1;
    while (this.uses.has(name)) name = `${wanted}~${++uses}`;
    this.uses.set(name, 1).set(wanted, uses);
    return name;
  }
}

interface Draft {
  readonly named: NamedComponent;
  /** By the number of the node. */
  readonly nodes: NamedNode[];
}

export function nameMachine(rsm: Rsm): NamedMachine {
  const componentNames = new UniqueNames();
  const drafts = new Map(componentsOf(rsm).map((component) => [component, draft(component, componentNames)]));
  const draftOf = (component: Component): Draft => drafts.get(component) as Draft;
  for (const [component, { named, nodes }] of drafts) {
    const boxNames = new UniqueNames();
    const ends: End[] = nodes.slice();
    component.boxes.forEach(({ callee, callPorts, returnPorts }, index) => {
      const called = draftOf(callee);
      const name = boxNames.take(boxName(component, index));
      const box: NamedBox = { name, callee: called.named, callPorts: [], returnPorts: [] };
      const addPorts = (into: Port[], ports: ArrayLike<number>, calleeNodes: ArrayLike<number>): void => {
        for (let at = 0; at < ports.length; at++) {
          if (ports[at] < 0) continue;
          const port = { box, node: called.nodes[calleeNodes[at]] };
          into.push(port);
          ends[ports[at]] = port;
        }
      };
      addPorts(box.callPorts, callPorts, callee.entries);
      addPorts(box.returnPorts, returnPorts, callee.exits);
      named.boxes.push(box);
    });
    const { edgeStarts, edgeTargets } = component;
    ends.forEach((source, node) => {
      const targets = new Set<End>();
      for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) targets.add(ends[edgeTargets[edge]]);
      if (targets.size > 0 && !("isExit" in source && source.isExit))
        named.transitions.push({ source, targets: [...targets] });
    });
  }
  return {
    components: [...drafts.values()].map(({ named }) => named),
    initial: draftOf(rsm.component).nodes[rsm.node],
  };
}

function draft(component: Component, componentNames: UniqueNames): Draft {
  const nodeNames = new UniqueNames();
  const ports = new Set(
    component.boxes.flatMap((box) => [...Array.from(box.callPorts), ...Array.from(box.returnPorts)]),
  );
  const entries = new Set(Array.from(component.entries));
  const exits = new Set(Array.from(component.exits));
  const nodes: NamedNode[] = [];
  for (let node = 0; node < component.nodeCount; node++) {
    if (ports.has(node)) continue;
    const name = nodeNames.take(component.nodeName(node));
    nodes[node] = { name, labels: component.labelsOf(node), isEntry: entries.has(node), isExit: exits.has(node) };
  }
  const name = componentNames.take(component.name);
  return { named: { name, nodes: Object.values(nodes), boxes: [], transitions: [] }, nodes };
}
