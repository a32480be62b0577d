import { givesOperand } from "../../program/library-model.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { perCode } from "../code/per-code.js";
import type { Path, Root } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import type { Birth } from "./birth.js";

/**
 * Whether a new object can get into the result or behind a parameter, where callers take it over. It ignores the order
 * of ops, and holds only of a subject that is followed no further once it escapes.
 */
export function mayReachCallers(code: Code, { holders, afterwards }: Birth): boolean {
  const roots = rootsLeadingOut(code);
  const leadsOut = ({ root }: Path): boolean => roots.has(root);
  return !afterwards || afterwards.holders.some(leadsOut) || holders.some(leadsOut);
}

const rootsLeadingOut = perCode(({ ops, entryValues }): ReadonlySet<Root> => {
  const roots = new Set(entryValues.map(({ root }) => root));
  let hasGlobal = false;
  const leadsOut = (path: Path | undefined): boolean => path !== undefined && roots.has(path.root);
  const handsOut = (op: Op): boolean => {
    if (op.kind === "return" || (leadsOut(op.target) && mayGiveOperand(op))) return true;
    // It may store one operand in another, or in a global.
    const mayStore = op.call !== undefined && (op.link >= 0 || op.pointer !== undefined || op.isConstructorCall);
    return mayStore && (hasGlobal || op.operands.some(({ path }) => leadsOut(path)));
  };
  for (let known = -1; known < roots.size; ) {
    known = roots.size;
    for (let at = ops.length - 1; at >= 0; at--) {
      if (!handsOut(ops[at])) continue;
      for (const operand of ops[at].operands) {
        const root = rootOf(operand);
        if (root) roots.add(root);
        hasGlobal ||= root?.isGlobal === true;
      }
    }
  }
  return roots;
});

function mayGiveOperand({ model, accessor }: Op): boolean {
  return !model || accessor !== undefined || model.outcomes.some(givesOperand);
}

function rootOf({ kind, left, path }: Term): Root | undefined {
  return kind === TermKind.Arithmetic ? rootOf(left) : path?.root;
}
