import type { Value } from "../../model/facts/value.js";
import { ORIGIN } from "../../model/labels.js";
import type { Machine } from "../../model/machine.js";
import type { Stop } from "./route.js";
import { calleeName, conditionText, functionName, holderName, valueText } from "./words.js";

/** What happens to the subject, by proposition, in the order in which one label outranks another. */
const VERBS: Record<string, string> = {
  alloc: "is allocated",
  free: "is freed",
  open: "is opened",
  close: "is closed",
  lock_failed: "could not be locked",
  lock: "is locked",
  unlock: "is unlocked",
  divide: "is the divisor",
  deref: "is dereferenced",
  test: "is tested for null",
  def: "is assigned",
  use: "is read",
  escape: "is handed over",
};
const SILENT = new Set(["work", "guess", "macro", "entry", "statement", "computed", "halt", "throw"]);

/** What a labelled state says, or undefined when its labels are not worth a step. */
export function eventPhrase(stop: Stop, subject: string, events: readonly string[]): string | undefined {
  const { machine, op, labels, note } = stop;
  const name = holderName(machine.code, note.holder) ?? subject;
  const event = labels.names.find((label) => events.includes(label));
  if (event)
    return op.call && stop.node !== 0
      ? `${event}: ${calleeName(op)} is called`
      : `${event}: '${functionName(machine)}' runs`;
  const born = labels.has(ORIGIN) ? birthPhrase(stop, name) : undefined;
  if (born) return born;
  if (labels.has("lost")) return lossPhrase(stop, name);
  if (labels.has("exit") || labels.has("outlives")) return exitPhrase(stop, subject);
  if (labels.has("lock_other")) return `${holderName(machine.code, note.other) ?? "another lock"} is locked`;
  if (labels.has("block")) return `${calleeName(op)} may block`;
  if (labels.has("recurse")) return `${calleeName(op)} is called again`;
  const label = Object.keys(VERBS).find(labels.has);
  if (!label)
    return labels.names.every((other) => SILENT.has(other) || other.startsWith("("))
      ? undefined
      : `${labels.names[0]} holds`;
  const isInCallee =
    label === "deref" && op.accesses.every(({ path, mode }) => path.dereferences === 0 || mode === "locate");
  const byCall =
    op.call && !note.span && (op.model || note.holder || isInCallee) && label !== "test" && label !== "def";
  if (byCall && label === "use") return `${name} is passed to ${calleeName(op)}`;
  const plainName =
    (label === "alloc" || label === "open") && (note.holder?.root.variable.kind ?? "temporary") === "temporary"
      ? label === "alloc"
        ? "memory"
        : "a resource"
      : name;
  return `${plainName} ${VERBS[label]}${byCall ? ` by ${calleeName(op)}` : ""}`;
}

/** For the call that a subject comes out of. */
export function inheritancePhrase({ machine, op, note: { holder, bornInside = "" } }: Stop): string {
  const callee = calleeName(op);
  const isResult = !holder || holder.parent === op.target;
  const name = holderName(machine.code, holder);
  const value = { null: "null", failed: "null", zero: "0", static: "the address of static storage" }[bornInside];
  if (value) return isResult ? `${callee} returns ${value}` : `${callee} leaves ${value} in ${name}`;
  const verb = VERBS[bornInside];
  if (verb && name && holder?.root.variable.kind !== "temporary") return `${name} ${verb} by ${callee}`;
  if (!verb) return `${bornInside}: in this call of ${callee}`;
  return `the result of ${callee} ${verb}`;
}

function birthPhrase({ machine, op, labels, note }: Stop, name: string): string | undefined {
  const { instruction } = op;
  const what = labels.has("null") ? "null" : labels.has("zero") ? "0" : undefined;
  if (what) {
    if (note.span) return `${name} is declared as possibly null`;
    if (instruction.op === "branch") return `this test shows that ${name} may be ${what}`;
    if (instruction.op === "return") return `'${functionName(machine)}' returns ${what}`;
    if (instruction.op === "assign")
      return op.target?.root.variable.kind === "temporary" && op.target.length === 0
        ? `the value is ${what}`
        : `${name} is set to ${what}`;
    return note.holder
      ? `${calleeName(op)} is declared as possibly returning null`
      : `${what} is passed to ${calleeName(op)}`;
  }
  if (labels.has("failed")) return `${calleeName(op)} may fail and return null`;
  if (labels.has("declare")) return `${name} is declared without a value`;
  if (labels.has("stack")) return `the address of the local ${name} is taken`;
  return labels.has("static") ? "this is the address of static storage" : undefined;
}

function lossPhrase({ machine, op, labels }: Stop, name: string): string {
  if (labels.has("throw")) return `the exception leaves '${functionName(machine)}', and ${name} is lost`;
  if (op.instruction.op === "return") return `'${functionName(machine)}' returns, and ${name} is lost`;

  if (op.instruction.op === "end") return `${name} goes out of scope and is lost`;
  if (op.hasEffect("free") && !op.hasEffect("alloc"))
    return `${name} is lost with the object that ${calleeName(op)} frees`;
  return name.startsWith("the ") || !op.target
    ? `${name} is kept nowhere`
    : `${name} is overwritten, and its old value is lost`;
}

function exitPhrase({ machine, labels }: Stop, subject: string): string {
  if (labels.has("throw")) return `the exception leaves '${functionName(machine)}'`;
  return `'${functionName(machine)}' returns${labels.has("outlives") ? `, and its caller can still reach ${subject}` : ""}`;
}

export function branchPhrase({ machine, op, note: { taken } }: Stop): string | undefined {
  const { instruction } = op;
  if (instruction.op !== "branch" || instruction.implicit || instruction.origin === "assert") return undefined;
  const condition = instruction.macro ? undefined : conditionText(machine.code, instruction.condition);
  if (instruction.origin === "case") return taken ? "this case is taken" : undefined;
  if (instruction.origin === "loop") return taken ? "the loop's body runs" : "the loop ends";
  const { path } = op.operands[0];
  const type = path?.length === 0 ? path.root.variable.type : undefined;
  const zero = type === "pointer" ? "null" : type === "integer" || type === "unsigned" ? "0" : undefined;
  return `${condition ? `'${condition}'` : "the condition"} is ${zero ? `${taken ? "not " : ""}${zero}` : taken}`;
}

export function throwPhrase({ op, note: { thrown } }: Stop): string | undefined {
  const type = thrown?.[0]?.replace(/.*\./, "") ?? "an exception";
  if (op.call) return `${calleeName(op)} throws ${type}`;
  return op.instruction.implicit ? undefined : `${type} is thrown`;
}

/** For a callee whose result matters. */
export function returnPhrase(machine: Machine, returned: Value | undefined): string | undefined {
  const value = valueText(returned, machine.code.procedure.body);
  return value && `'${functionName(machine)}' returns ${value}`;
}
