import type { Code } from "../code/code.js";
import { type Op, rootBit } from "../code/op.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { nullTest } from "./access-labels.js";
import type { Track } from "./track.js";

let visits = new Int32Array(1024);
let visit = 0;

/**
 * Whether any op from `start` on can touch, copy or pass on a subject with these holders. It ignores facts, and costs
 * a small part of the walk that most subjects then need not have.
 */
export function isEverTouched({ ops }: Code, track: Track, start: number, holders: readonly Path[]): boolean {
  if (visits.length < ops.length) visits = new Int32Array(2 * ops.length);
  visit++;
  let roots = 0;
  for (const holder of holders) roots |= holder.root.isGlobal ? -1 : rootBit(holder);
  const only = holders.length === 1 ? holders[0] : undefined;
  const pending = [start];
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    if (visits[index] === visit) continue;
    visits[index] = visit;
    const op = ops[index];
    if (op.roots & roots || roots === -1) {
      for (const holder of holders) if (touches(op, holder, track)) return true;
      if (only && op.target && (track.kind === "storage" ? only.isPartOf(op.target) : only.goesThrough(op.target))) {
        if (op.successors.length > 1) pending.push(op.successors[1]);
        continue;
      }
      const test = track.kind === "value" && op.kind === "branch" ? nullTest(op.operands[0]) : undefined;
      if (test && only?.parent === test.term.path) {
        pending.push(op.successors[test.whenZero ? 0 : 1]);
        continue;
      }
    }
    for (const next of op.successors) pending.push(next);
  }
  return false;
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
  if (kind === "storage" || (kind === "value" && onlyFrees(op, holder) && !track.reads("free"))) return false;
  const leadsThere = ({ path }: { path: Path | undefined }): boolean => path !== undefined && holder.startsWith(path);
  return (
    op.operands.some((term) => leadsThere(term.kind === TermKind.Arithmetic ? term.left : term)) ||
    op.divisors.some(({ term }) => leadsThere(term)) ||
    (op.accessor !== undefined && leadsThere(op.accessor))
  );
}

/** Clean-up code frees many a null, and nothing comes of that. */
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
