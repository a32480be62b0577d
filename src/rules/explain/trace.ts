import type { Span } from "../../ir/ir.js";
import type { Op } from "../../model/code/op.js";
import { TermKind } from "../../model/facts/term.js";
import type { Machine } from "../../model/machine.js";
import type { TraceStep } from "../finding.js";
import { branchPhrase, eventPhrase, inheritancePhrase, returnPhrase, throwPhrase } from "./phrases.js";
import type { Caller, Stop } from "./route.js";
import { calleeName, holderName } from "./words.js";

/** How many of the branches between two events a trace shows: the last ones, which lead to the second. */
const MAX_BRANCHES = 3;

interface Draft {
  readonly step: TraceStep;
  readonly role: "event" | "branch" | "macro branch" | "call" | "return";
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
  const isConstant =
    op.operands[0]?.kind === TermKind.Constant && op.target?.root.variable.kind === "temporary" && !op.call;
  const text =
    macro && !isConstant && !message.includes(`'${macro}'`) ? `${message} (in the macro '${macro}')` : message;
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
    for (let depth = open.length - 1; depth >= shared; depth--) leaveCall(drafts, depth);
    for (let depth = shared; depth < callers.length; depth++) drafts.push(enterCall(callers[depth], depth));
    open = callers;
    const add = (role: Draft["role"], message: string | undefined, span?: Span): void => {
      if (message) drafts.push({ role, step: stepAt(machine, op, callers.length, message, span) });
    };
    if (stop.labels.names.length > 0) add("event", eventPhrase(stop, subject, events), note.span);
    else if (note.taken !== undefined)
      add(op.isFromMacro && !op.isLoopTest ? "macro branch" : "branch", branchPhrase(stop));
    else if (note.thrown) add("event", throwPhrase(stop));
    else if (op.instruction.op === "return" && callers.length > 0) add("return", returnPhrase(machine, note.returned));
    else if (note.bornInside) add("event", inheritancePhrase(stop));
    else if (note.comesBack) add("event", `${calleeName(op)} returns ${subject}`);
    else if (note.returned && note.callee) add("branch", returnPhrase(note.callee, note.returned));
  }
  return thinned(drafts);
}

function enterCall({ machine, box }: Caller, depth: number): Draft {
  const holder = machine.notes[box.callPorts[0]]?.holder;
  const name = holderName(machine.code, holder);
  const isPassed = name && box.op.operands.some(({ path }) => path && (holder === path || holder?.parent === path));
  const message = `'${box.callee.name}' is called${isPassed ? ` with ${name}` : ""}`;
  return { role: "call", step: stepAt(machine, box.op, depth, message) };
}

/** A call in which nothing happened is left out. Its result is told after it. */
function leaveCall(drafts: Draft[], depth: number): void {
  const start = drafts.findLastIndex(({ step }) => step.depth <= depth);
  if (drafts[start]?.role !== "call") return;
  if (!drafts.slice(start).some(({ role }) => role === "event")) drafts.length = start;
  else if (drafts.at(-1)?.role === "return") drafts.pop();
}

function thinned(drafts: readonly Draft[]): TraceStep[] {
  const steps: TraceStep[] = [];
  let branches = 0;
  for (const { role, step } of drafts.toReversed()) {
    const later = steps.at(-1);
    // What a macro decides matters only where the next step comes from it too.
    if (role === "macro branch" && later?.line !== step.line) continue;
    branches = role.endsWith("branch") ? branches + 1 : 0;
    const repeats = later?.line === step.line && later.file === step.file && later.message === step.message;
    if (branches <= MAX_BRANCHES && !repeats) steps.push(step);
  }
  return steps.reverse();
}
