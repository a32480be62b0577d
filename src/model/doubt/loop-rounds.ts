import type { Op } from "../code/op.js";
import { guardsOf, sourceOf } from "../code/regions.js";
import { TermKind } from "../facts/term.js";
import type { Machine } from "../machine.js";
import { type Decision, decisionsOf } from "./decisions.js";

const SCOPE_NAME = /(^|_)(with|scoped?|guard|once)(_|$)/i;
const STATE_NAME = /state|phase|stage|step/i;

/** The decisions by which a path comes round a loop after a birth in a way that the loop is written not to. */
export function unlikelyRounds(machine: Machine, birth: Op): Decision[] {
  return [...freeTransitions(machine, birth), ...secondRounds(machine, birth)];
}

/**
 * The decisions by which a loop round a switch goes from the case of a birth to any case. Which case follows which is
 * what a state or a counter is there to settle.
 */
function freeTransitions(machine: Machine, birth: Op): Decision[] {
  const heads = machine.ops.filter((op) => op.isCase && op.rank < birth.rank && switchesOnProgress(op));
  if (heads.length === 0) return [];
  const steering = new Set(heads.flatMap(({ operands }) => operands[0].reads));
  return decisionsOf(machine, birth).filter(({ op, node }) => {
    const note = machine.notes[node];
    return op.isCase && note?.taken && !note.isForced && op.operands[0].reads.some((path) => steering.has(path));
  });
}

/**
 * The decisions that run the block of a macro such as `WITH_UMASK(mask) { ... }` again, though its loop is there to run
 * once, and those that take a command-line option again after its argument has been copied.
 */
function secondRounds(machine: Machine, birth: Op): Decision[] {
  const isScope = ({ isLoopTest, rank, instruction: { macro } }: Op): boolean =>
    macro !== undefined && isLoopTest && rank < birth.rank && SCOPE_NAME.test(macro) && !/each|loop/i.test(macro);
  const isOption = birth.operands.some(({ path }) => path?.root.variable.name === "optarg");
  const own = isOption ? guardsOf(machine.code.ops, birth).find(({ branch }) => branch.isCase)?.branch : undefined;
  const repeats = (op: Op): boolean => op === own || isScope(op);
  if (!machine.ops.some(repeats)) return [];
  return decisionsOf(machine, birth).filter(({ op, node }) => repeats(op) && machine.notes[node]?.taken);
}

function switchesOnProgress(branch: Op): boolean {
  return branch.operands[0].reads.some((read) => {
    const path = (read.root.isTemporary ? sourceOf(branch, read)?.operands[0]?.path : undefined) ?? read;
    const written = path.lastWriter?.operands[0];
    const isCounter = written?.kind === TermKind.Arithmetic && written.operator === "+" && written.left.path === path;
    return isCounter || STATE_NAME.test(path.name);
  });
}
