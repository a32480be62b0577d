import type { Span } from "../../ir/ir.js";
import type { Op } from "../../model/code/op.js";
import type { Machine } from "../../model/machine.js";
import type { TraceStep } from "../finding.js";
import { branchPhrase, eventPhrase, returnPhrase, throwPhrase } from "./phrases.js";
import type { Caller, Stop } from "./route.js";
import { calleeName, holderName } from "./words.js";

/** How many of the branches between two events a trace shows: the last ones, which lead to the second. */
const MAX_BRANCHES = 3;

interface Draft {
  readonly step: TraceStep;
  readonly role: "event" | "branch" | "call" | "return";
}

export function stepAt(
  machine: Machine,
  op: Op,
  depth: number,
  message: string,
  span: Span = op.instruction.span,
): TraceStep {
  const { procedure } = machine.code;
  const { macro } = op.instruction;
  const [line, column, endLine, endColumn] = span;
  const text = macro && !message.includes(`'${macro}'`) ? `${message} (in the macro '${macro}')` : message;
  return {
    file: procedure.file,
    line,
    column,
    endLine,
    endColumn,
    function: procedure.body.name,
    message: text,
    depth,
  };
}

/** The steps that tell a route: its events, the calls that lead to them, and the last branches before each. */
export function traceOf(route: readonly Stop[], subject: string, events: readonly string[]): TraceStep[] {
  const drafts: Draft[] = [];
  let open: readonly Caller[] = route[0].callers;
  for (const stop of route) {
    const { machine, op, note, callers } = stop;
    let shared = Math.min(open.length, callers.length);
    while (shared > 0 && open[shared - 1] !== callers[shared - 1]) shared--;
    for (let depth = open.length - 1; depth >= shared; depth--) leaveCall(drafts, open[depth], depth);
    for (let depth = shared; depth < callers.length; depth++) drafts.push(enterCall(callers[depth], depth));
    open = callers;
    const add = (role: Draft["role"], message: string | undefined, span?: Span): void => {
      if (message) drafts.push({ role, step: stepAt(machine, op, callers.length, message, span) });
    };
    if (stop.labels.names.length > 0) add("event", eventPhrase(stop, subject, events), note.span);
    else if (note.taken !== undefined) add("branch", branchPhrase(stop));
    else if (note.thrown) add("event", throwPhrase(stop));
    else if (op.instruction.op === "return" && callers.length > 0) add("return", returnPhrase(stop));
    else if (note.comesBack) add("event", `${calleeName(op)} returns ${subject}`);
  }
  return thinned(drafts);
}

function enterCall({ machine, box }: Caller, depth: number): Draft {
  const name = holderName(machine.code, machine.notes[box.callPorts[0]]?.holder);
  const isPassed = name && box.op.operands.some(({ path }) => path && name.includes(path.root.variable.name));
  const message = isPassed ? `'${box.callee.name}' is called with ${name}` : `'${box.callee.name}' is called`;
  return { role: "call", step: stepAt(machine, box.op, depth, message) };
}

/** A call in which nothing happened shrinks to its result, or to nothing. */
function leaveCall(drafts: Draft[], { machine, box }: Caller, depth: number): void {
  const start = drafts.findLastIndex(({ step }) => step.depth <= depth);
  const wasEntered = drafts[start]?.role === "call";
  if (wasEntered && !drafts.slice(start).some(({ role }) => role === "event")) {
    const result = drafts.at(-1);
    drafts.length = start;
    if (result?.role === "return")
      drafts.push({ role: "branch", step: stepAt(machine, box.op, depth, result.step.message) });
  } else if (!wasEntered) {
    drafts.push({ role: "event", step: stepAt(machine, box.op, depth, `this call of '${box.callee.name}' returns`) });
  }
}

function thinned(drafts: readonly Draft[]): TraceStep[] {
  const steps: TraceStep[] = [];
  let branches = 0;
  for (const { role, step } of drafts.toReversed()) {
    branches = role === "branch" ? branches + 1 : 0;
    const later = steps.at(-1);
    const repeats = later?.line === step.line && later.file === step.file && later.message === step.message;
    if (branches <= MAX_BRANCHES && !repeats) steps.push(step);
  }
  return steps.reverse();
}
