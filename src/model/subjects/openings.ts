import type { Op } from "../code/op.js";
import { perCode } from "../code/per-code.js";
import { TermKind } from "../facts/term.js";
import { nullTest } from "./access-labels.js";

/** What an op has that a subject may be born of. A bit each. */
export enum Opening {
  Declaration = 1,
  NullTest = 2,
  Zero = 4,
  Constant = 8,
  Address = 16,
  Call = 32,
  /** A call that has a library model or an annotation. */
  Described = 64,
  /** A call that may lead to a function of the project. */
  Linked = 128,
}

export const OPENING_BITS = 8;

/**
 * For each op that has any, its index, shifted to make room for its openings. Every track searches every function, and
 * most ops are nothing to it.
 */
export const openingsOf = perCode(({ ops }): readonly number[] => {
  const entries: number[] = [];
  for (const op of ops) {
    const openings = openingsAt(op);
    if (openings !== 0) entries.push((op.index << OPENING_BITS) | openings);
  }
  return entries;
});

function openingsAt({ kind, operands, call, model, link }: Op): number {
  if (kind === "declare") return Opening.Declaration;
  if (kind === "branch") return nullTest(operands[0]) ? Opening.NullTest : 0;
  let openings = call ? Opening.Call : 0;
  if (model || call?.nullable) openings |= Opening.Described;
  if (link >= 0) openings |= Opening.Linked;
  for (const operand of operands) {
    if (operand.kind === TermKind.Constant) openings |= Opening.Constant | (operand.value.isZero ? Opening.Zero : 0);
    if (operand.left.kind === TermKind.Address) openings |= Opening.Address;
  }
  return openings;
}
