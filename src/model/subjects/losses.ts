import { isInObject } from "../code/ports.js";
import type { Path } from "../facts/path.js";
import { evaluate } from "../walk/evaluate.js";
import type { State } from "../walk/state.js";
import { UNSEEN } from "../walk/way.js";
import { nullTest } from "./access-labels.js";
import type { SubjectWalk } from "./subject-walk.js";

const HALT_DISTANCE = 6;
/** A shorter `main` is mostly an example, which others copy into code that goes on running. */
const PROGRAM_OPS = 60;

/** Whether nothing can get at the subject through this holder from the op `at` on. */
export function isDead({ subjects, arrival, code }: SubjectWalk, holder: Path, at: number): boolean {
  const { root } = holder;
  const { kind } = subjects.track;
  if (root.isGlobal) return false;
  if (root.parameter !== undefined && arrival.keeps(holder)) return false;
  const lastsItsScope = kind === "owned" || kind === "lock" || root.addressTaken;
  return (root.isTemporary || !lastsItsScope) && !code.isRead(root, at);
}

/** Whether a holder lies in memory that outlives the function and that the function can no longer take it from. */
export function isKeptForGood({ subjects: { sinks }, arrival, code, reached, op }: SubjectWalk, holder: Path): boolean {
  const { root, variable } = holder;
  if (!root.isGlobal) {
    const isBehindPointer = holder.dereferences > 1 && !root.isUnnamed && code.procedure.language === "c";
    if (!isBehindPointer || !isInObject({ root: 0, steps: holder.stepsAfter(0) })) return false;
    if (arrival.forCallers && (root.parameter !== undefined || sinks.sources(reached, "result").has(variable)))
      return false;
    if (sinks.sources(reached, "free").has(variable)) return false;
  }
  return !code.ops.some((other) => other !== op && other.target?.inMemory && other.target.name === holder.name);
}

/** What is lost on the way to an abort, or out of a program's `main`, is no loss. */
export function isAboutToHalt(walk: SubjectWalk, state: State): boolean {
  const { code, op: losing } = walk;
  const isProgram =
    code.ops.length > PROGRAM_OPS && code.procedure.language === "c" && code.procedure.body.name === "main";
  if (isProgram && losing.kind === "return") return true;
  let op = code.ops[state.at];
  for (let left = HALT_DISTANCE; left > 0; left--) {
    const kind = op.kind;
    if (kind === "halt" || (op.call && walk.siteOf(op, state).ways.every(({ thrown }) => thrown === UNSEEN)))
      return true;
    if (kind === "throw" || kind === "return") return isProgram;
    const test = kind === "branch" ? nullTest(op.operands[0]) : undefined;
    const testsNewValue = test !== undefined && test.term.path === losing.target;
    if (kind === "branch" && !(testsNewValue && evaluate(losing.call ? test.term : losing.operands[0], state).isZero))
      return false;
    op = code.ops[op.successors[test?.whenZero === false ? 1 : 0]];
  }
  return false;
}
