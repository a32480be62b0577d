import type { Rsm } from "../../checker/rsm.js";
import { UserError } from "../../project/user-error.js";
import { machineAsDot } from "./dot.js";
import { type NamedMachine, nameMachine } from "./named-machine.js";
import { machineAsJson } from "./rsm-json.js";

export type MachineFormat = "dot" | "svg" | "rsm";

/** Beyond this, laying a drawing out takes minutes, and nobody could read it. */
const MAX_DRAWN_NODES = 3000;

export async function renderMachine(rsm: Rsm, format: MachineFormat): Promise<string> {
  const machine = nameMachine(rsm);
  if (format === "rsm") return machineAsJson(machine);
  return format === "dot" ? machineAsDot(machine) : await machineAsSvg(machine);
}

async function machineAsSvg(machine: NamedMachine): Promise<string> {
  const size = machine.components.reduce((sum, { nodes, boxes }) => sum + nodes.length + boxes.length, 0);
  if (size > MAX_DRAWN_NODES) {
    throw new UserError(
      `the machine has ${size} nodes and boxes, and SVG is drawn for up to ${MAX_DRAWN_NODES}: use --format dot or rsm`,
    );
  }
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(machineAsDot(machine), { format: "svg" });
}
