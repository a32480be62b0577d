import type { End, NamedBox, NamedComponent, NamedMachine, NamedNode, Port } from "./named-machine.js";

const COLORS = {
  line: "#57606a",
  frame: "#d0d7de",
  paper: "#f6f8fa",
  entry: "#dafbe1",
  exit: "#ffebe9",
  box: "#ddf4ff",
  labelled: "#fff8c5",
  label: "#953800",
};
const LINE_LENGTH = 32;

/**
 * Graphviz source: a frame for each component, rounded nodes, and boxes with call ports above and return ports below.
 * The font is monospaced, so that text fits its box in whichever font the viewer puts in its place.
 */
export function machineAsDot(machine: NamedMachine): string {
  const numbers = new Map<object, number>();
  const idOf = (part: object): string => {
    if (!numbers.has(part)) numbers.set(part, numbers.size);
    return `n${numbers.get(part)}`;
  };
  const endOf = (end: End, side: "n" | "s"): string =>
    "box" in end ? `${idOf(end.box)}:${idOf(end)}:${side}` : idOf(end);
  const componentLines = (component: NamedComponent): string[] => [
    `  subgraph cluster_${idOf(component)} {`,
    `    label=<<b>${html(component.name)}</b>>;`,
    ...(component === machine.components[0]
      ? ["    start [shape=point, width=0.12, fillcolor=black];", `    start -> ${idOf(machine.initial)};`]
      : []),
    ...component.nodes.map((node) => `    ${idOf(node)} [${nodeAttributes(node)}];`),
    ...component.boxes.map((box) => `    ${idOf(box)} [shape=plain, style="", label=<${boxTable(box, idOf)}>];`),
    ...component.transitions.flatMap(({ source, targets }) =>
      targets.map((target) => `    ${endOf(source, "s")} -> ${endOf(target, "n")};`),
    ),
    "  }",
  ];
  return [
    "digraph machine {",
    `  graph [fontname=Courier, fontsize=13, labeljust=l, ranksep=0.3, nodesep=0.3, pad=0.15];`,
    `  graph [style="rounded,filled", color="${COLORS.frame}", fillcolor="${COLORS.paper}"];`,
    `  node [fontname=Courier, fontsize=11, shape=box, style="rounded,filled", height=0.3, margin="0.15,0.06", color="${COLORS.line}"];`,
    `  edge [color="${COLORS.line}", arrowsize=0.7];`,
    ...machine.components.flatMap(componentLines),
    "}\n",
  ].join("\n");
}

function nodeAttributes(node: NamedNode): string {
  const plain = node.labels.length > 0 ? COLORS.labelled : "white";
  const fill = node.isEntry ? COLORS.entry : node.isExit ? COLORS.exit : plain;
  return `label=<${nodeText(node)}>, fillcolor="${fill}"${node.isExit ? ", peripheries=2" : ""}`;
}

function nodeText({ name, labels }: NamedNode): string {
  if (labels.length === 0) return html(name);
  return `${html(name)}<br/><font color="${COLORS.label}"><b>${html(labels.join(", "))}</b></font>`;
}

function boxTable({ callee, callPorts, returnPorts }: NamedBox, idOf: (part: object) => string): string {
  const columns = Math.max(1, callPorts.length) * Math.max(1, returnPorts.length);
  const row = (ports: Port[], color: string): string => {
    const cells = ports.map(
      (port) =>
        `<td port="${idOf(port)}" colspan="${columns / ports.length}" bgcolor="${color}">${nodeText(port.node)}</td>`,
    );
    return cells.length > 0 ? `<tr>${cells.join("")}</tr>` : "";
  };
  const title = `<tr><td colspan="${columns}" bgcolor="${COLORS.box}"><b>${html(callee.name)}</b></td></tr>`;
  const rows = row(callPorts, COLORS.entry) + title + row(returnPorts, COLORS.exit);
  return `<table border="0" cellborder="1" cellspacing="0" cellpadding="5">${rows}</table>`;
}

/** Text for an HTML-like label, broken into lines at spaces. Graphviz refuses an empty one. */
function html(text: string): string {
  const lines = [""];
  for (const word of text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").split(" ")) {
    const last = lines.length - 1;
    if (lines[last] === "") lines[last] = word;
    else if (lines[last].length + word.length < LINE_LENGTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  // Graphviz reads a backslash as the start of an escape such as \N, even in these labels.
  const escaped = lines.map((line) =>
    line.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`).replaceAll("\\", "\\\\"),
  );
  return escaped.join("<br/>") || " ";
}
