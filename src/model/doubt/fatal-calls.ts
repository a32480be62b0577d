import type { CallSite } from "../call-site.js";
import type { Op } from "../code/op.js";
import { guardsOf } from "../code/regions.js";

const MAY_BE_FATAL = /fatal|die|panic|oom|mem|bail|croak|exit|error$|assert|fail|abort|bug/i;
const FATAL_NAME =
  /(^|_)(fatal|die|panic|oom|no_?mem(ory)?|out_of_mem(ory)?|bail(_?out)?|croak|err(or)?_?exit)(_(err(or|no)?|handler|hook|fn|func|cb))?$/;
/** The verbs of a function that only deals with such an event. */
const MILD_VERB = /(^|_)(set|get|is|add|register|install|clear|check|report|notify|log|warn|mark|trace|init|wait)_/;
const FAILED_CHECK_NAME = /assert|fail(ed|ure)?$|abort$|bug$/;

/**
 * Whether a C call most likely never returns, though that cannot be seen. It is the last of its block, so its author
 * saw no need to leave after it.
 */
export function isPresumedFatal(ops: readonly Op[], op: Op, site: CallSite): boolean {
  if (ops[op.successors[0]]?.predecessors.length === 1) return false;
  const branch = guardsOf(ops, op)[0]?.branch;
  if (!branch || branch.isLoopTest || branch.isCase) return false;
  const name = nameOf(op)
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toLowerCase();
  if (FATAL_NAME.test(name)) return site.opaque && !MILD_VERB.test(name);
  const isOneMacro = op.isFromMacro && branch.isFromMacro && branch.instruction.span[0] === op.instruction.span[0];
  const quotesCheck = op.call?.arguments.some(({ kind }) => kind === "string") ?? false;
  return quotesCheck && (op.pointer ? name.endsWith("error") : isOneMacro && FAILED_CHECK_NAME.test(name));
}

/** Rules out most calls cheaply. */
export function mayBeFatal(op: Op): boolean {
  return !op.target && op.call?.callee.kind !== "method" && MAY_BE_FATAL.test(nameOf(op));
}

/** A pointer is known by its variable or field. */
function nameOf({ calleeName, pointer }: Op): string {
  return calleeName ?? pointer?.path?.name.replace(/^.*[.:]/, "") ?? "";
}
