import type { Span } from "../../ir/ir.js";
import type { Op } from "../code/op.js";
import type { Path } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import type { Proposition } from "../propositions.js";
import type { Subject } from "./subject.js";

export interface Touch {
  readonly label: Proposition;
  readonly holder: Path;
  readonly span?: Span;
}

/** The location that a condition compares with null or zero, and whether the condition is true when it is. */
export function nullTest(condition: Term): { term: Term; whenZero: boolean } | undefined {
  if (condition.kind === TermKind.Read) return { term: condition, whenZero: false };
  if (condition.kind !== TermKind.Test || !(condition.value.isZero || condition.otherwise.isZero)) return undefined;
  const inner = nullTest(condition.left);
  return inner && { term: inner.term, whenZero: inner.whenZero !== condition.value.isZero };
}

/** What the reads and writes of an op do to the subject, in their order. */
export function touchesOf(op: Op, subject: Subject): Touch[] {
  const touches: Touch[] = [];
  const isStorage = subject.track.kind === "storage";
  for (const { path, mode, span } of op.accesses) {
    for (const holder of subject.holders) {
      if (path.root !== holder.root) continue;
      const inside = path.startsWith(holder);
      const beyond = inside && path.dereferences > holder.dereferences;
      if (!isStorage) {
        if (beyond || (inside && mode !== "locate")) touches.push({ label: "deref", holder, span });
      } else if (inside && path !== holder && !path.startsWith(holder.target)) {
        // It has parts, so it is a union or of a type that is not known.
        touches.push({ label: "def", holder, span });
      } else if (beyond || (inside && mode === "read" && isValueRead(op, path))) {
        touches.push({ label: op.ignores(path) ? "def" : "use", holder, span });
      } else if (mode === "write" && (inside || overlaps(path, holder))) touches.push({ label: "def", holder, span });
    }
  }
  for (const { term, span } of op.divisors) {
    const holder = subject.holderRead(term);
    if (holder) touches.push({ label: "divide", holder, span });
  }
  const tested = op.kind === "branch" ? nullTest(op.operands[0]) : undefined;
  const holder = tested && subject.holderRead(tested.term);
  if (holder) touches.push({ label: "test", holder });
  return touches;
}

/** An element of a pointer to a struct may be the struct itself. */
function overlaps(written: Path, holder: Path): boolean {
  if (holder.isPartOf(written)) return true;
  for (let part = written; part.parent; part = part.parent) {
    if (part.step.startsWith("[") && holder.isPartOf(part.parent)) return true;
  }
  return false;
}

/** `(void) x` and `UNUSED(x)` read nothing, and an argument of unknown type may be an array. */
function isValueRead({ instruction }: Op, path: Path): boolean {
  if (instruction.macro && /unused/i.test(instruction.macro)) return false;
  return instruction.op !== "evaluate" && !(instruction.op === "call" && path.root.type === "unknown");
}
