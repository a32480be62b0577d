import type { Expression, IrFunction } from "../../ir/ir.js";
import type { Procedure } from "../../program/procedure.js";
import type { Program } from "../../program/program.js";
import type { Path } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import type { Code } from "./code.js";
import type { Op } from "./op.js";

/** By convention these only read, also when their code cannot be seen. */
const QUERY_NAME = /^(is|has|get)($|[A-Z])|(^|_)(is|has)_/;

/**
 * Finds the calls that only read, and names what they read, so that `a.getLock()` is one lock and `is_ready(d)` one
 * condition wherever they occur. Only calls that are repeated, or that lead to a lock, are worth opening the callee.
 */
export function markAccessors(code: Code, program: Program): void {
  if (code.calls.length === 0) return;
  const lockRoots = code.calls
    .filter((op) => op.hasEffect("lock") || op.hasEffect("unlock"))
    .map((op) => op.operands[0]?.path?.root);
  for (const ops of equalCalls(code)) {
    const [first] = ops;
    const distinct = ops.some((op) => op.instruction.span[0] !== first.instruction.span[0]) || !first.call?.duplicated;
    if (!(ops.length > 1 && distinct) && !first.model?.part && !lockRoots.includes(first.target?.root)) continue;
    const path = accessedBy(first, code, program);
    if (!path || (path.name.endsWith(")") && !first.model && ops.some((op) => isDisposedOf(code, op)))) continue;
    for (const op of ops) {
      op.accessor = code.terms.read(path);
      if (op.target?.root.isTemporary) code.terms.read(op.target).mirror = op.accessor;
    }
  }
}

/** A caller that keeps a result and then closes it has had a new one, as from `pool.getConnection()`. */
function isDisposedOf({ calls }: Code, { target }: Op): boolean {
  const disposes = (op: Op): boolean =>
    op.hasEffect("close") || op.hasEffect("free") || /^close/.test(op.calleeName ?? "");
  return !target?.root.isTemporary && calls.some((op) => op.operands[0]?.path === target && disposes(op));
}

/** The calls with a result, grouped by their names and operands. */
function equalCalls({ calls }: Code): Op[][] {
  const groups: Op[][] = [];
  const byOperands = new Map<number, Op[][]>();
  for (const op of calls) {
    const name = op.target && op.calleeName;
    if (!name || op.operands.some((term) => term.vague || isOutArgument(term))) continue;
    const key = op.operands.reduce((hash, { id }) => (Math.imul(hash, 31) + id) & 0x3fffffff, name.length);
    const alike = byOperands.get(key) ?? [];
    const known = alike.find(
      ([first]) =>
        first.calleeName === name &&
        first.operands.length === op.operands.length &&
        first.operands.every((term, at) => term === op.operands[at]),
    );
    if (known) known.push(op);
    else {
      groups.push([op]);
      byOperands.set(key, [...alike, groups[groups.length - 1]]);
    }
  }
  return groups;
}

function isOutArgument({ kind, path }: Term): boolean {
  return (
    kind === TermKind.Address &&
    path?.length === 0 &&
    path.root.variable.kind === "local" &&
    path.root.type !== "struct"
  );
}

function accessedBy(op: Op, code: Code, program: Program): Path | undefined {
  const { call, model, operands } = op;
  const name = op.calleeName;
  if (!call || !name) return undefined;
  const [first, ...others] = operands;
  const object = first?.kind === TermKind.Read ? first.path?.target : first?.path;
  if (model?.part) return object?.child(`.${model.part}`);
  if (model?.outcomes.some(({ effects }) => effects.some(({ operand }) => operand.at === "return"))) return undefined;
  const targets = model ? [] : program.targets(code.procedure, call);
  if (targets.length === 0 ? !QUERY_NAME.test(name) : !targets.every((target) => onlyReads(target, program))) {
    return undefined;
  }
  const field = targets.length === 1 ? returnedField(targets[0].body) : undefined;
  if (object && field) return object.child(field);
  const rest = object ? others : operands;
  const whole = object ?? code.global({ name, key: `${name}()`, kind: "global", type: "unknown" });
  return whole.child(
    `.${name}(${rest.map((term) => `#${term.id}`)})`,
    rest.flatMap((term) => term.reads),
  );
}

function onlyReads(procedure: Procedure, program: Program): boolean {
  const { instructions, variables } = procedure.body;
  return instructions.every((instruction) => {
    if (instruction.op === "assign") {
      const { variable, steps } = instruction.target;
      return steps.length === 0 && variables[variable].kind !== "global";
    }
    if (instruction.op !== "call" || instruction.macro || instruction.implicit) return true;
    const outcomes = program.modelOf(procedure, instruction)?.outcomes;
    if (outcomes) return !outcomes.some(({ effects }) => effects.some(({ operand }) => operand.at === "return"));
    return instruction.result !== undefined && instruction.callee.kind !== "pointer";
  });
}

/** The field of a plain getter. */
function returnedField({ instructions: [first], parameterCount }: IrFunction): string | undefined {
  const value: Expression | undefined = first.op === "return" ? first.value : undefined;
  if (parameterCount !== 1 || value?.kind !== "read" || value.place.variable !== 0) return undefined;
  const [, field, more] = value.place.steps;
  return typeof field === "string" && more === undefined ? field : undefined;
}
