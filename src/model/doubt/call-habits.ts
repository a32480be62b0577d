import type { Call } from "../../ir/ir.js";
import type { ValueClass } from "../../program/library-model.js";
import type { LinkedFile, Procedure } from "../../program/procedure.js";
import type { Program } from "../../program/program.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { type Path, rootBit } from "../facts/path.js";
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
  const habits: Habit[] = [];
  for (const file of new Set(files)) {
    for (const procedure of callersLike(summaries.program, file, call)) {
      const code = summaries.code(procedure);
      for (const site of code.calls) {
        if (!isSameCallee(site.call as Call, call)) continue;
        const treatment = byStatus ? (site.target ? "checked" : "used") : treatmentOf(code, site);
        if (treatment) habits.push({ file, site, checks: treatment === "checked" });
      }
    }
  }
  return habits;
}

const callersByName = new WeakMap<LinkedFile, Map<string, Procedure[]>>();

/** The functions of a file, in its first configuration, that call something of this call's name. */
export function callersLike(program: Program, file: string, call: Call): readonly Procedure[] {
  const home = program.linked(file);
  if (!home) return [];
  let callers = callersByName.get(home);
  if (!callers) {
    callers = new Map();
    for (const procedure of home.all()) {
      for (const name of procedure.variant ? [] : procedure.calls().map(nameCalled)) {
        const known = callers.get(name) ?? [];
        if (known.length === 0) callers.set(name, [procedure]);
        else if (known.at(-1) !== procedure) known.push(procedure);
      }
    }
    callersByName.set(home, callers);
  }
  return callers.get(nameCalled(call)) ?? [];
}

function nameCalled({ callee }: Call): string {
  return callee.kind === "pointer" ? "" : callee.name;
}

export function isSameCallee(one: Call, other: Call): boolean {
  return nameCalled(one) === nameCalled(other) && calleeKey(one) === calleeKey(other);
}

function calleeKey({ callee }: Call): string {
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
  let roots = site.target ? rootBit(site.target) : 0;
  for (let index = site.index + 1; roots !== 0 && index < ops.length; index++) {
    const later = ops[index];
    const { instruction, operands, accesses, target, model } = later;
    if (!(later.roots & roots)) continue;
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
    if (isHeld && instruction.op === "assign" && target) {
      cells.add(target);
      roots |= rootBit(target);
    }
  }
  return used && !isSignTested ? "used" : undefined;
}
