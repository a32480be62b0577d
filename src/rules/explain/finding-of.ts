import type { Path } from "../../model/facts/path.js";
import type { RawFinding, TraceStep } from "../finding.js";
import type { Rule } from "../rule.js";
import type { Stop } from "./route.js";
import { stepAt, traceOf } from "./trace.js";
import { calleeName, functionName, holderName } from "./words.js";

/** Turns a witness, from the state where `at` holds, into a finding. `holder` is the subject's name at its birth. */
export function findingOf(rule: Rule, witness: readonly Stop[], holder: Path | undefined): RawFinding {
  const route = rule.direction === "backward" ? witness.toReversed() : witness;
  const end = witness[witness.length - 1];
  const root = end.callers[0]?.machine ?? end.machine;
  const subject =
    subjectName(witness, holder) ?? (rule.subject === "function" ? `'${functionName(root)}'` : unnamed(witness));
  const message = rule.message
    .replaceAll("{subject}", () => subject)
    .replaceAll("{other}", () => holderName(end.machine.code, end.note.other) ?? "another lock")
    .replaceAll("{function}", () => `'${functionName(root)}'`);
  const trace = traceOf(
    route,
    subject,
    rule.events.map(({ name }) => name),
  );
  const place = placeOf(rule.report === "start" ? witness[0] : shownEnd(witness), message);
  // The trace ends at the finding, also where the fault itself lies in a callee or later on.
  const last = trace.at(-1);
  if (last?.depth !== 0 || last.line !== place.line || last.column !== place.column) trace.push(place);
  const { depth: _depth, ...location } = place;
  return { ...location, rule: rule.id, severity: rule.severity, message, subject, trace };
}

/** A subject that no variable holds is the result of the call that it starts at. */
function unnamed([{ op, callers }]: readonly Stop[]): string {
  const start = callers[0]?.box.op ?? op;
  return start.call ? `the result of ${calleeName(start)}` : "the value";
}

/** An exception's path is shown where it is thrown, not at the brace where it leaves. */
function shownEnd(witness: readonly Stop[]): Stop {
  const end = witness[witness.length - 1];
  const isThrow = ({ note, callers, op }: Stop): boolean =>
    note.thrown !== undefined && callers.length === 0 && (op.call !== undefined || !op.instruction.implicit);
  return (end.labels.has("throw") && witness.findLast(isThrow)) || end;
}

/** The place in the function being checked: the state itself, or the call that it lies beneath. */
function placeOf({ machine, op, note, callers: [caller] }: Stop, message: string): TraceStep {
  return caller ? stepAt(caller.machine, caller.box.op, 0, message) : stepAt(machine, op, 0, message, note.span);
}

/** The last name that the function being checked has for the subject, preferring one that the user chose. */
function subjectName(witness: readonly Stop[], holder: Path | undefined): string | undefined {
  const end = witness[witness.length - 1];
  const root = end.callers[0]?.machine ?? end.machine;
  const passed = end.callers[0] && root.notes[end.callers[0].box.callPorts[0]]?.holder;
  const noted = witness.filter(({ callers, labels }) => callers.length === 0 && labels.names.length > 0);
  const own = [passed, ...noted.map(({ note }) => note.holder).reverse(), holder].filter(
    (path) => path?.root.variable.name,
  );
  const chosen =
    own.find((path) => path?.root.variable.kind !== "temporary") ?? (holder?.root.variable.name ? holder : own[0]);
  return chosen ? holderName(root.code, chosen) : holderName(end.machine.code, end.note.holder);
}
