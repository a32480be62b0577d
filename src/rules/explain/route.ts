import type { Frame, RunStep } from "../../checker/rsm.js";
import type { Op } from "../../model/code/op.js";
import type { Labels } from "../../model/labels.js";
import type { Machine, MachineBox, Note } from "../../model/machine.js";

/** A call in progress. */
export interface Caller {
  readonly machine: Machine;
  readonly box: MachineBox;
}

/** A state of a witness, in the terms of the model. */
export interface Stop {
  readonly machine: Machine;
  readonly node: number;
  readonly op: Op;
  readonly labels: Labels;
  readonly note: Note;
  /** Outermost first; empty in the function that is being checked. */
  readonly callers: readonly Caller[];
}

/** `wrapped` says that the run's outermost component only calls the function that is being checked. */
export function routeOf(run: readonly RunStep[], wrapped: boolean): Stop[] {
  const stacks = new Map<Frame | undefined, readonly Caller[]>([[undefined, []]]);
  const callersOf = (innermost: Frame | undefined): readonly Caller[] => {
    const missing: Frame[] = [];
    for (let frame = innermost; frame && !stacks.has(frame); frame = frame.caller) missing.push(frame);
    for (const frame of missing.reverse()) {
      const machine = frame.component as Machine;
      const outer = stacks.get(frame.caller) ?? [];
      stacks.set(frame, wrapped && !frame.caller ? outer : [...outer, { machine, box: machine.boxes[frame.box] }]);
    }
    return stacks.get(innermost) ?? [];
  };
  return run.map(({ component, node, stack }) => {
    const machine = component as Machine;
    const note = machine.notes[node] ?? {};
    return { machine, node, op: machine.ops[node], labels: machine.labels[node], note, callers: callersOf(stack) };
  });
}
