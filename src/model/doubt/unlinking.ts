import type { CallSite } from "../call-site.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { guardsOf, sourceOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";

/** Whether a call that releases an object is also given the list in which another of its names lies, and may change that. */
export function mayUnlink({ operands }: Op, site: CallSite, { parent: cell }: Path): boolean {
  if (!cell || cell.dereferences === 0 || !(site.opaque || site.writes(cell))) return false;
  return operands.some(({ path }) => path && path !== cell && cell.startsWith(path));
}

/** In `while (list->first) release(list->first);` the callee has to take the object off the list, or the loop would not end. */
export function isDrained({ ops }: Code, call: Op, { parent: cell }: Path): boolean {
  const test = cell?.inMemory ? guardsOf(ops, call).find(({ branch }) => branch.isLoopTest)?.branch : undefined;
  return (
    test?.operands[0].reads.some((path) => path === cell || sourceOf(test, path)?.operands[0]?.path === cell) ?? false
  );
}
