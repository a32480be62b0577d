import type { Code } from "../code/code.js";
import { searchFrom } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { type Path, rootBit } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { nullTest } from "./access-labels.js";
import type { Birth } from "./birth.js";
import type { Track } from "./track.js";

// These searches ignore facts, and cost a small part of the walk that most subjects then need not have.

/** Adds the successors of an op; of a test of `cell` for null, only the side that `isNull` takes. */
function goOn(op: Op, pending: number[], cell: Path | undefined, isNull: boolean): void {
  const test = cell && op.kind === "branch" ? nullTest(op.operands[0]) : undefined;
  if (test && test.term.path === cell) pending.push(op.successors[test.whenZero === isNull ? 0 : 1]);
  else for (const next of op.successors) pending.push(next);
}

/** Whether any op from `start` on can touch, copy or pass on a subject with these holders. */
export function isEverTouched({ ops }: Code, track: Track, start: number, holders: readonly Path[]): boolean {
  let roots = 0;
  for (const holder of holders) roots |= holder.root.isGlobal ? -1 : rootBit(holder);
  const only = holders.length === 1 ? holders[0] : undefined;
  return searchFrom(ops, start, (op, pending) => {
    const isNamed = (op.roots & roots) !== 0 || roots === -1;
    if (isNamed && holders.some((holder) => touches(op, holder, track))) return true;
    const ends =
      isNamed &&
      only &&
      op.target &&
      (track.kind === "storage" ? only.isPartOf(op.target) : only.goesThrough(op.target));
    if (!ends) goOn(op, pending, isNamed && track.kind === "value" ? only?.parent : undefined, true);
    else if (op.successors.length > 1) pending.push(op.successors[1]);
    return false;
  });
}

/** Whether a local pointer keeps a new object on every path from its birth, until it is freed or returned. */
export function isKeptToTheEnd({ ops, procedure }: Code, { op: maker, afterwards }: Birth): boolean {
  const cell = maker.target;
  // In Java, any call may leave the function.
  if (procedure.language !== "c" || !cell || cell.inMemory || cell.root.isTemporary) return false;
  const holder = cell.target;
  // `p = resize(p)` may lose the old object in the very op.
  if (!afterwards?.holders.includes(holder) || maker.operands.some(({ path }) => path?.root === cell.root))
    return false;
  const bit = rootBit(cell);
  return !searchFrom(ops, afterwards.at, (op, pending) => {
    const { instruction, operands } = op;
    if (instruction.op === "return") return operands[0] === undefined || operands[0] !== cell.term;
    if (op.target === cell || (instruction.op === "end" && instruction.variables.includes(cell.root.index)))
      return true;
    const isNamed = (op.roots & bit) !== 0;
    if (!isNamed || !onlyFrees(op, holder)) goOn(op, pending, isNamed ? cell : undefined, false);
    return false;
  });
}

function touches(op: Op, holder: Path, track: Track): boolean {
  const { kind } = track;
  if (op.call && !op.model && holder.root.isGlobal) return true;
  for (const { path, mode } of op.accesses) {
    if (path.root !== holder.root) continue;
    if (kind === "storage") {
      if (path.startsWith(holder) ? mode !== "write" || path !== holder : mode === "locate" && holder.startsWith(path))
        return true;
    } else if (path.startsWith(holder)) return true;
  }
  if (op.kind === "branch") return op.divisors.length > 0;
  // Clean-up code frees many a null, and nothing comes of that.
  if (kind === "storage" || (kind === "value" && onlyFrees(op, holder) && !track.reads("free"))) return false;
  const leadsThere = ({ path }: { path: Path | undefined }): boolean => path !== undefined && holder.startsWith(path);
  return (
    op.operands.some((term) => leadsThere(term.kind === TermKind.Arithmetic ? term.left : term)) ||
    op.divisors.some(({ term }) => leadsThere(term)) ||
    (op.accessor !== undefined && leadsThere(op.accessor))
  );
}

function onlyFrees({ model, operands, accessor, divisors }: Op, holder: Path): boolean {
  if (!model || operands.length !== 1 || accessor || divisors.length > 0) return false;
  if (operands[0].kind !== TermKind.Read || operands[0].path?.target !== holder) return false;
  return model.outcomes.every(
    ({ effects, returns, wraps }) =>
      typeof returns !== "object" &&
      !wraps &&
      effects.length > 0 &&
      effects.every(({ effect, operand }) => effect === "free" && operand.element === undefined),
  );
}
