import type { Call } from "../../ir/ir.js";
import type { ValueClass } from "../../program/library-model.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import type { Summaries } from "../summaries.js";

/** A test for an error pointer lets null through, so it tells nothing of what the caller thinks of null. */
const SIGNS: readonly ValueClass[] = ["negative", "nonnegative"];

/** A call, and whether its caller looks at the outcome before it relies on it. */
export interface Habit {
  readonly file: string;
  readonly site: Op;
  readonly checks: boolean;
}

/** How the calls of one function in some files treat its result, or, with `byStatus`, what it leaves in an out-parameter. */
export function habitsOf(summaries: Summaries, call: Call, files: readonly string[], byStatus: boolean): Habit[] {
  const name = calleeKey(call);
  const habits: Habit[] = [];
  for (const file of new Set(files)) {
    for (const procedure of summaries.program.proceduresOf(file)) {
      if (procedure.variant || !procedure.calls().some((other) => calleeKey(other) === name)) continue;
      const code = summaries.code(procedure);
      for (const site of code.calls) {
        if (calleeKey(site.call as Call) !== name) continue;
        const treatment = byStatus ? (site.target ? "checked" : "used") : treatmentOf(code, site);
        if (treatment) habits.push({ file, site, checks: treatment === "checked" });
      }
    }
  }
  return habits;
}

export function calleeKey({ callee }: Call): string {
  return callee.kind === "method"
    ? callee.targets.map(({ file, key }) => `${file} ${key}`).join() || `${callee.owners[0]} ${callee.name}`
    : callee.kind === "named"
      ? callee.name
      : "";
}

export function treatmentOf({ ops }: Code, site: Op): "checked" | "used" | undefined {
  const cells = new Set<Path | undefined>([site.target]);
  let used = false;
  let isSignTested = false;
  for (const later of site.target ? ops.slice(site.index + 1) : []) {
    const { instruction, operands, accesses, target, model } = later;
    const isHeld = operands.some(({ kind, path }) => kind === TermKind.Read && cells.has(path));
    const tests = operands.some(
      (term) => term.kind !== TermKind.Read && term.left !== term && cells.has(term.left.path),
    );
    const position = operands.findIndex(({ path }) => cells.has(path));
    const required =
      isHeld &&
      model?.outcomes.flatMap(({ requires }) => requires).find(({ operand }) => later.means(operand, position));
    const isRequired = required && !SIGNS.includes(required.is);
    isSignTested ||= Boolean(required);
    if (tests || isRequired || (instruction.op === "branch" && isHeld)) return used ? "used" : "checked";
    if (accesses.some(({ path }) => path.dereferences > 0 && cells.has(path.variable)))
      return isSignTested ? undefined : "used";
    used ||= isHeld && instruction.op === "call" && !required;
    if (isHeld && instruction.op === "assign") cells.add(target);
  }
  return used && !isSignTested ? "used" : undefined;
}
