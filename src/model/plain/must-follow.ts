import { KeyedSummaryKind, type Reached } from "../../program/reach.js";
import { OpSet } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import type { Summaries } from "../summaries.js";

/** A dereference further into a function than this many ops is not looked for. */
const MAX_OPS = 40;

/** Tells the calls that dereference an argument whichever way they go. */
export class MustFollow {
  private readonly parameters = new KeyedSummaryKind<boolean>(() => true);

  constructor(private readonly summaries: Summaries) {}

  /** Whether the call dereferences the pointer that is stored in `cell`. */
  byCall(from: Reached, op: Op, cell: Path): boolean {
    const position = op.operands.findIndex(({ kind, path }) => kind === TermKind.Read && path === cell);
    const [callee, another] = position < 0 ? [] : this.summaries.callees(from, op);
    if (!callee || another || op.isOpenCall) return false;
    return this.summaries.reach.keyedSummary(this.parameters, callee, `${position}`, () =>
      this.onEveryPath(callee, position),
    );
  }

  private onEveryPath(reached: Reached, position: number): boolean {
    const { ops, variables, entryValues } = this.summaries.code(reached.procedure);
    const parameter = variables[position];
    if (position >= entryValues.length || parameter !== entryValues[position]) return false;
    const seen = new OpSet(ops, [0]);
    for (const index of seen.indexes) {
      const op = ops[index];
      if (op.follows(parameter) || (op.call && this.byCall(reached, op, parameter))) continue;
      if (op.successors.length === 0 || seen.indexes.length > MAX_OPS) return false;
      for (const next of op.successors) seen.add(next);
    }
    return true;
  }
}
