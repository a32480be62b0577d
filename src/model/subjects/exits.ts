import type { ExceptionType } from "../../ir/ir.js";
import { type Code, isPortable } from "../code/code.js";
import type { Op } from "../code/op.js";
import { conditionsKey, type Port, portKey, portOf, portsKey, RESULT } from "../code/ports.js";
import { sourceOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE, Trust, type Value } from "../facts/value.js";
import { Machine } from "../machine.js";
import { wayOut } from "../walk/survey.js";
import { joinWays, RETURNS_ANYTHING, type Way } from "../walk/way.js";
import { moveHolders, passagesOf } from "./holders.js";
import { type Standing, standingKey, UNCHANGED } from "./subject.js";
import type { SubjectState, SubjectWalk } from "./subject-walk.js";

/** With more exits than this, results are told apart by their sign alone. */
const MAX_EXACT_EXITS = 8;

/** The named constants that may well be 0. */
const SUCCESS_NAME = /success|ok$|none|null|false|no_?err/i;

/** An outcome of a function for a subject: how it ends, and where its caller then finds the subject. */
export interface Exit {
  way: Way;
  readonly ports: readonly Port[];
  readonly standing: Standing;
}

export class SubjectMachine extends Machine {
  /** In the order of `exits`. */
  readonly outcomes: Exit[] = [];
  steps = 0;
  /** A budget cut this machine, or one that it calls, short. */
  exhausted = false;
  private readonly exitsByKey = new Map<string, number>();

  exitFor(key: string, op: Op, exit: Exit): number {
    const index = this.exitsByKey.get(key);
    if (index !== undefined) {
      this.outcomes[index].way = joinWays(this.outcomes[index].way, exit.way);
      return this.exits[index];
    }
    const node = this.addNode(op);
    this.exitsByKey.set(key, this.exits.push(node) - 1);
    this.outcomes.push(exit);
    return node;
  }

  /** Stands for the rest of a path on which nothing more can happen to the subject. */
  idleExit(op: Op): number {
    return this.exitFor("idle", op, { way: RETURNS_ANYTHING, ports: [], standing: UNCHANGED });
  }

  isIdle(exit: number): boolean {
    return this.exitsByKey.get("idle") === exit;
  }
}

export function leaveFunction(
  walk: SubjectWalk,
  op: Op,
  state: SubjectState,
  value: Value,
  thrown: ExceptionType | undefined,
): void {
  const { code, machine, arrival } = walk;
  const { subject } = state;
  const { track } = subject;
  const result = code.literal(op.operands.length).variable;
  const passages = thrown ? [] : passagesOf(code, op, subject);
  // A struct that is passed by value is the function's own copy.
  const isCopy = (holder: Path): boolean =>
    arrival.born &&
    track.kind === "owned" &&
    holder.root.type === "struct" &&
    !holder.root.isGlobal &&
    holder.dereferences === 1;
  const local = (holder: Path): Path | undefined => (outlives(holder) && !isCopy(holder) ? undefined : holder.variable);
  const move = moveHolders(
    subject,
    local,
    passages.map(({ port }) => result.extend(port.steps)),
  );
  // A lock stays where it is when the function can no longer name it.
  if (track.kind !== "lock" && !walk.relocate(state, move, thrown !== undefined)) return;
  const ports = move.holders.flatMap((holder): Port[] => {
    if (holder.root === result.root) return [{ root: RESULT, steps: holder.stepsAfter(0) }];
    return holder.root.parameter === undefined || arrival.keeps(holder) ? [portOf(holder)] : [];
  });
  const presumed = thrown ? value : presume(code, op, value);
  const way = wayOut(state, machine.exits.length < MAX_EXACT_EXITS ? presumed : presumed.coarse(), thrown);
  const { standing } = state.subject;
  const place = arrival.born && track.reads("exit") && !thrown ? op.index : "";
  const ending = thrown ? thrown[0] : `${way.value.key} ${conditionsKey(way.written)}`;
  const key = `${ending} ${standingKey(standing)} ${ports.length > 1 ? ports.map(portKey).sort() : portsKey(ports)} ${place}`;
  walk.remark(state, { returned: thrown ? undefined : value, holder: passages[0]?.holder ?? subject.holders[0] });
  machine.addEdge(state.node, machine.exitFor(key, op, { way, ports, standing }));
}

function outlives(holder: Path): boolean {
  return isPortable(holder) && (holder.dereferences > 0 || holder.root.isGlobal);
}

/**
 * Reads an unknown result by C's conventions, so that a caller's test does not pair one exit's effect with another's
 * status: where 0 or null has a `return` of its own, an unknown result is something else, and a failure is negative.
 */
function presume({ ops, procedure }: Code, op: Op, value: Value): Value {
  const { returns } = procedure.body;
  if (procedure.language !== "c" || (returns !== "integer" && returns !== "pointer")) return value;
  const maker = returns === "pointer" ? sourceOf(op, op.operands[0]?.path) : undefined;
  if (value.trusted(Trust.Sure).equals(NONZERO)) {
    // A pointer that a library makes of a status is an error pointer.
    const isStatus = maker?.model?.outcomes.some((outcome) => typeof outcome.returns === "object");
    return returns === "integer" || isStatus ? NEGATIVE : POSITIVE;
  }
  if (value.isNamed) return SUCCESS_NAME.test(value.symbol as string) ? value : (value.meet(NONZERO) ?? value);
  if (!value.isAnything) return value;
  const returnsZero = ops.some(
    ({ instruction, operands: [operand] }) =>
      instruction.op === "return" && operand?.kind === TermKind.Constant && operand.value.isZero,
  );
  if (returnsZero) return returns === "pointer" ? POSITIVE : NONZERO;
  return returns === "pointer" && !maker?.call ? NONNEGATIVE : value;
}
