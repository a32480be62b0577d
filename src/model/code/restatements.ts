import type { Path } from "../facts/path.js";
import { maskOf, type Term, TermKind } from "../facts/term.js";
import type { Code } from "./code.js";
import type { Op } from "./op.js";

/**
 * Restates each test of a variable that still holds a copy, as a test of the original: a field that the function never
 * writes, or the entry value of a parameter that it assigns later. Callers know the original, not the copy.
 * So too for a field behind an accessor's result, which each call of it holds in a temporary of its own.
 */
export function restateConditions(code: Code): void {
  if (!code.ops.some(({ kind, operands }) => kind === "branch" && mayRestate(code, operands[0]))) return;
  const writes = new Map<Path, Op[]>();
  const writtenNames = new Set<string>();
  const loops: [head: number, tail: number][] = [];
  for (const op of code.ops) {
    for (const index of op.predecessors)
      if (code.ops[index].rank >= op.rank) loops.push([op.rank, code.ops[index].rank]);
    if (!op.target || op.rank < 0 || op.kind === "declare") continue;
    if (op.target.length > 0) writtenNames.add(op.target.name);
    if (writes.get(op.target)?.push(op) === undefined) writes.set(op.target, [op]);
  }
  const precedes = (write: Op, op: Op): boolean =>
    write.rank < op.rank || loops.some(([head, tail]) => head <= op.rank && write.rank <= tail);
  const originalOf = (variable: Path, op: Op): Term | undefined => {
    const all = writes.get(variable);
    if (!all || variable.inMemory || all.length > 4) return undefined;
    const [copy, another] = all.filter((write) => precedes(write, op));
    const entry = code.entryValues[variable.root.index];
    if (entry || !copy || another) return copy ? undefined : entry && code.terms.read(entry);
    const source = copy.kind === "assign" ? copy.operands[0] : code.terms.unknown;
    const { kind, path } = maskOf(source) === undefined ? source : source.left;
    if (kind !== TermKind.Read || !path || path.vague || path.selectors.length > 0) return undefined;
    if (source.path === path && path.length === 0 && writes.has(path)) return originalOf(path, copy);
    const isStable = path.root.parameter !== undefined || path.root.isGlobal;
    return isStable && !writes.has(path.variable) && (path.step !== path.name || !writtenNames.has(path.name))
      ? source
      : undefined;
  };
  const restate = (term: Term, op: Op): Term | undefined => {
    if (term.kind === TermKind.Read) {
      if (term.path?.length === 0) return originalOf(term.path, op);
      const accessed = term.path?.variable.term?.mirror?.path;
      return accessed && term.path && code.terms.read(term.path.moved(term.path.variable, accessed));
    }
    const left = term.kind === TermKind.Test || maskOf(term) !== undefined ? restate(term.left, op) : undefined;
    if (!left) return undefined;
    return term.kind === TermKind.Test
      ? code.terms.test(left, [term.value, term.otherwise])
      : code.terms.binary("&", left, term.right);
  };
  for (const op of code.ops) if (op.kind === "branch") op.restated = restate(op.operands[0], op);
}

/** Most tests are of a call's result, or of what is no copy at all. */
function mayRestate(code: Code, term: Term): boolean {
  if (term.kind === TermKind.Test || maskOf(term) !== undefined) return mayRestate(code, term.left);
  const { path } = term;
  if (term.kind !== TermKind.Read || !path) return false;
  if (path.length > 0) return path.variable.term?.mirror !== undefined;
  if (path.root.index < code.entryValues.length) return path.isAssigned;
  for (let op = path.lastWriter; op; op = op.earlierWriter) if (op.kind === "assign") return true;
  return false;
}
