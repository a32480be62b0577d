import { type Reached, SummaryKind } from "../../program/reach.js";
import { type Code, isPortable } from "../code/code.js";
import { holdsOnEveryPathTo } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { objectOf, type Port, pathAt, portOf } from "../code/ports.js";
import type { Path } from "../facts/path.js";
import { Deed } from "../footprint.js";
import { NO_LABELS } from "../labels.js";
import { Machine } from "../machine.js";
import type { Summaries } from "../summaries.js";

const MAX_LOCKS = 12;
/** Beyond this many calls, a lock is too seldom taken on a path that the caller allows. */
const MAX_CALLS = 3;

export const LOCK_OTHER = NO_LABELS.with("lock_other");

/** One way from a function's entry to a lock that it waits for. */
interface Chain {
  /** Has that one path, and no exit. */
  readonly machine: Machine;
  readonly calls: number;
  readonly port: Port | undefined;
  readonly name: string;
}

/** The lock that a library call waits for. */
export function lockAwaitedBy(op: Op): Path | undefined {
  const effect = op.model?.outcomes[0]?.effects.find(({ effect }) => effect === "lock");
  return effect && !op.hasEffect("lock_failed") ? objectOf(op, effect.operand) : undefined;
}

/** Whether every path to an op has taken the lock and kept it, so that taking it again waits for nobody. */
export function isHeldAt({ ops, calls }: Code, at: Op, lock: Path | undefined): boolean {
  const takes = (op: Op): boolean => lockAwaitedBy(op) === lock;
  if (!lock || !calls.some((op) => op !== at && takes(op))) return false;
  const releases = (op: Op): boolean =>
    op.model?.outcomes[0]?.effects.some(
      ({ effect, operand }) => effect === "unlock" && objectOf(op, operand) === lock,
    ) ?? false;
  const moves = ({ target }: Op): boolean => target !== undefined && lock.goesThrough(target);
  return holdsOnEveryPathTo(ops, at, takes, (op) => releases(op) || moves(op));
}

/** The locks that a call can take. One path to each is enough, where a callee's whole machine would hold thousands. */
export class OtherLocks {
  private readonly table = new SummaryKind(
    (reached) => this.findChains(reached),
    (chains) => chains.length === 0,
  );

  constructor(private readonly summaries: Summaries) {}

  chainsOf(reached: Reached): readonly Chain[] {
    return this.summaries.reach.summary(this.table, reached);
  }

  private findChains(reached: Reached): readonly Chain[] {
    const { summaries } = this;
    if (!summaries.footprint(reached).does(Deed.lock | Deed.monitor)) return [];
    const code = summaries.code(reached.procedure);
    const chains = new Map<string, Chain>();
    const add = (op: Op, lock: Path | undefined, inner?: Chain): void => {
      const name = lock
        ? `${lock.root.variable.key ?? lock.root.variable.name}${lock.stepsAfter(0).join("")}`
        : (inner?.name ?? "");
      if (chains.has(name) || chains.size === MAX_LOCKS) return;
      const machine = new Machine(code);
      if (inner) machine.addBox(machine.addNode(op), op, inner.machine);
      else machine.append(machine.addNode(op), op, LOCK_OTHER, { other: lock });
      const port = lock && isPortable(lock) ? portOf(lock) : undefined;
      chains.set(name, { machine, calls: (inner?.calls ?? 0) + 1, port, name });
    };
    const { sites } = summaries.survey(reached);
    for (const op of code.ops) {
      const lock = sites[op.index] && lockAwaitedBy(op);
      if (lock) add(op, lock);
    }
    for (const op of code.ops) {
      const [callee, another] = sites[op.index]?.callees ?? [];
      for (const inner of callee && !another ? this.chainsOf(callee) : []) {
        if (inner.calls < MAX_CALLS) add(op, inner.port && pathAt(code, op, inner.port), inner);
      }
    }
    return [...chains.values()];
  }
}
