import type { Call } from "../../ir/ir.js";
import type { Procedure } from "../../program/procedure.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import type { Summaries } from "../summaries.js";
import { nullTest } from "./access-labels.js";
import type { Birth, Life } from "./birth.js";

/** Why a function returns null: something that it tried has failed, its objects are in some state, or neither. */
type Reason = "failure" | "state" | "other";

/**
 * Whether the project's own callers say that this callee's null does not come here. Many functions return null only in
 * states that their callers rule out, and how the other calls in the two files treat the result tells which.
 */
export function isTrustedCall(summaries: Summaries, caller: Procedure, { op, inner }: Birth): boolean {
  if (!inner || !op.call || !op.target) return false;
  const name = calleeKey(op.call);
  const reason = reasonOf(inner.life);
  if (reason === "failure") return false;
  if (reason === "state" && inner.life.birth.inner) return true;
  let checked = 0;
  let unchecked = 0;
  for (const file of new Set([caller.file, inner.life.reached.procedure.file])) {
    for (const procedure of summaries.program.proceduresOf(file)) {
      if (procedure.body.variant || !procedure.calls().some((call) => calleeKey(call) === name)) continue;
      const code = summaries.code(procedure);
      for (const site of code.ops) {
        if (!site.target || !site.call || calleeKey(site.call) !== name) continue;
        const treatment = treatmentOf(code, site);
        if (treatment === "checked") checked++;
        else if (treatment === "used") unchecked++;
      }
    }
  }
  return reason === "state" ? checked === 0 || unchecked > checked + 1 : unchecked > 2 * checked + 1;
}

function calleeKey({ callee }: Call): string {
  return callee.kind === "method"
    ? callee.targets.map(({ file, key }) => `${file} ${key}`).join()
    : callee.kind === "named"
      ? callee.name
      : "";
}

function treatmentOf({ ops }: Code, site: Op): "checked" | "used" | undefined {
  const cells = new Set<Path | undefined>([site.target]);
  let used = false;
  for (const { instruction, operands, accesses, target, model } of ops.slice(site.index + 1)) {
    const isHeld = operands.some(({ kind, path }) => kind === TermKind.Read && cells.has(path));
    const tests = operands.some(
      (term) => term.kind !== TermKind.Read && term.left !== term && cells.has(term.left.path),
    );
    const isRequired = isHeld && model?.outcomes.some(({ requires }) => requires.length > 0);
    if (tests || isRequired || (instruction.op === "branch" && isHeld)) return used ? "used" : "checked";
    if (accesses.some(({ path }) => path.dereferences > 0 && cells.has(path.variable))) return "used";
    used ||= isHeld && instruction.op === "call";
    if (isHeld && instruction.op === "assign") cells.add(target);
  }
  return used ? "used" : undefined;
}

function reasonOf(life: Life): Reason {
  let { birth, machine } = life;
  while (birth.inner) ({ birth, machine } = birth.inner.life);
  const { ops } = machine.code;
  let guard = birth.op;
  while (guard.instruction.op !== "branch" && guard.predecessors.length > 0) {
    // Of several ways to one `return`, the nearest speaks for all.
    const earlier = guard.predecessors.map((index) => ops[index]).filter(({ rank }) => rank < guard.rank);
    if (earlier.length === 0) break;
    guard = earlier.reduce((a, b) => (a.rank > b.rank ? a : b));
  }
  if (guard.instruction.op !== "branch" || guard.instruction.origin === "loop") return "other";
  const [condition] = guard.operands;
  const source = sourceOf(ops, guard, nullTest(condition)?.term.path);
  if (source?.hasEffect("alloc") || source?.hasEffect("open")) return "failure";
  const isLoaded = source?.instruction.op === "assign" && source.operands[0].inMemory;
  return !source?.call && (condition.inMemory || isLoaded) && nullTest(condition) ? "state" : "other";
}

/** The op before `user` that gave the location its value, looking through copies. */
export function sourceOf(ops: readonly Op[], user: Op, cell: Path | undefined): Op | undefined {
  const source = cell && ops.findLast(({ target, rank }) => target === cell && rank >= 0 && rank < user.rank);
  const copied =
    source?.instruction.op === "assign" && source.operands[0].kind === TermKind.Read && source.operands[0].path;
  return source && copied && !copied.inMemory ? (sourceOf(ops, source, copied) ?? source) : source;
}
