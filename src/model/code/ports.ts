import type { Variable } from "../../ir/ir.js";
import type { Operand } from "../../program/library-model.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { maskOf, type Term, TermKind } from "../facts/term.js";
import { constant, type Value } from "../facts/value.js";
import type { Code } from "./code.js";
import type { Op } from "./op.js";

export const RESULT = -1;
export const FIRST_ELEMENT = "[0]";
const NO_STEPS: readonly string[] = [];

/** A location that caller and callee can both name: from a parameter's position, the result, or a global. */
export interface Port {
  readonly root: number | Variable;
  readonly steps: readonly string[];
}

/** What a port holds, or with a mask, what `port & mask` is. */
export interface Condition {
  readonly port: Port;
  readonly mask: number | undefined;
  readonly value: Value;
}

/** For a path that `isPortable`. */
export function portOf(path: Path): Port {
  return { root: path.root.parameter ?? path.root.variable, steps: path.length === 0 ? NO_STEPS : path.stepsAfter(0) };
}

export function portKey({ root, steps }: Port): string {
  let key = `${typeof root === "number" ? root : root.key}`;
  for (const step of steps) key += step;
  return key;
}

export function portsKey(ports: readonly Port[]): string {
  let key = "";
  for (const port of ports) key += `${portKey(port)},`;
  return key;
}

export function isSamePort(a: Port, b: Port): boolean {
  return (
    a === b ||
    (isSameRoot(a, b) && a.steps.length === b.steps.length && a.steps.every((step, at) => step === b.steps[at]))
  );
}

function isSameRoot({ root: a }: Port, { root: b }: Port): boolean {
  return typeof a === "number" || typeof b === "number" ? a === b : a.key === b.key;
}

/** Whether the port is the object that a parameter or the result itself points to. */
export function isDirect({ root, steps }: Port): boolean {
  return typeof root === "number" && steps.length === 1 && steps[0] === DEREFERENCE;
}

/** Whether the port leads through a field or a global. */
export function isInObject({ root, steps }: Port): boolean {
  return typeof root !== "number" || steps.some((step) => step !== DEREFERENCE);
}

export function conditionOn(term: Term, value: Value): Condition {
  return { port: portOf(term.reads[0]), mask: maskOf(term), value };
}

export function conditionsKey(conditions: readonly Condition[]): string {
  if (conditions.length === 0) return "";
  return conditions.length === 1 ? conditionKey(conditions[0]) : conditions.map(conditionKey).sort().join();
}

function conditionKey({ port, mask, value }: Condition): string {
  return `${portKey(port)}&${mask ?? ""}=${value.key}`;
}

/** The object that a pointer term points to. */
export function pointee({ kind, path }: Term): Path | undefined {
  return kind === TermKind.Read ? path?.target : path;
}

/** The object that an operand of a model or an event is, or points to. Undefined for a literal. */
export function objectOf(op: Op, operand: Operand): Path | undefined {
  const position = op.positionOf(operand);
  const term = position === undefined ? undefined : op.operands[position];
  const object = position === undefined ? op.target?.target : term && pointee(term);
  if (!object || operand.element === undefined) return object;
  const isElement = operand.element > 0 || (term?.kind === TermKind.Address && isArray(object, op));
  return (isElement ? object.child(`[${operand.element}]`) : object).target;
}

/** A field's type is not known, but a model that names a second element tells. */
function isArray(path: Path, op?: Op): boolean {
  if (path.length === 0) return path.root.type === "array";
  return op?.model?.outcomes.some(({ effects }) => effects.some(({ operand }) => operand.element === 1)) ?? false;
}

/** The caller's name for a callee's port. */
export function pathAt(code: Code, op: Op, { root, steps }: Port): Path | undefined {
  if (typeof root !== "number") return code.global(root).extend(steps);
  if (root === RESULT) return op.target?.extend(steps);
  const { kind, path } = op.operands[root] ?? code.terms.unknown;
  if (kind === TermKind.Read) return path?.extend(steps);
  if (!path || steps[0] !== DEREFERENCE) return undefined;
  return (isArray(path) && steps.length > 1 && !steps[1].startsWith("[") ? path.child(FIRST_ELEMENT) : path).extend(
    steps.slice(1),
  );
}

/** The caller's term for what a condition speaks of. */
export function termAt(code: Code, op: Op, { port, mask }: Omit<Condition, "value">): Term | undefined {
  let term: Term | undefined;
  if (typeof port.root === "number" && port.steps.length === 0) term = op.operands[port.root];
  else {
    const path = pathAt(code, op, port);
    term = path && code.terms.read(path);
  }
  return term && mask !== undefined ? code.terms.binary("&", term, code.terms.constant(constant(mask))) : term;
}
