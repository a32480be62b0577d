import { UNCAUGHT } from "../../ir/ir.js";
import type { Reached } from "../../program/reach.js";
import type { Code } from "../code/code.js";
import type { OpSet } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { Deed } from "../footprint.js";
import type { Proposition } from "../propositions.js";
import type { Birth } from "../subjects/birth.js";
import type { Track } from "../subjects/track.js";
import type { Summaries } from "../summaries.js";
import { Reentrancy } from "./reentrancy.js";
import {
  after,
  borrowedReleases,
  type LockSite,
  LockSites,
  mayBeEmbeddedAlike,
  releasesFirst,
  releasing,
  taking,
} from "./sites.js";
import { doesWork, Wrappers } from "./wrappers.js";

/** What the order of a function's lock operations, and the project's set-up of its locks, say of one of them. */
export class Locks {
  readonly wrappers: Wrappers;
  private readonly sites: LockSites;
  readonly reentrancy: Reentrancy;

  constructor(private readonly summaries: Summaries) {
    this.sites = new LockSites(summaries);
    this.reentrancy = new Reentrancy(summaries);
    this.wrappers = new Wrappers(summaries, this.sites);
  }

  qualitiesOf({ procedure }: Code, op: Op, lock: Path | undefined): Proposition[] {
    const qualities: Proposition[] = [];
    if (op.model?.reentrant || (lock && this.reentrancy.isMadeReentrant(procedure, lock))) qualities.push("reentrant");
    if (op.model?.shared) qualities.push("shared");
    if (op.hasEffect("lock_failed")) qualities.push("attempt");
    return qualities;
  }

  /** `borrowed` and `nested`, for the lock operation at `op`. */
  circumstancesOf(reached: Reached, op: Op, lock: Path, acquires: boolean): Proposition[] {
    const { ops } = this.summaries.code(reached.procedure);
    const sites = this.sites.of(reached).sites.filter((site) => site.paths.includes(lock) || site.name === lock.name);
    const same = sites.filter((site) => site.paths.includes(lock));
    const labels: Proposition[] = [];
    const isBorrowed = acquires
      ? borrowedReleases(ops, sites).some((site) => after(ops, [site], []).has(op.index)) ||
        (op.model !== undefined &&
          releasesFirst(
            ops,
            same.filter((site) => site.op.model),
          ))
      : !after(ops, [...taking(sites), ...this.blindCalls(reached, lock)], []).has(op.index);
    if (isBorrowed) labels.push("borrowed");
    if (isBorrowed && this.reentrancy.isMadeReentrant(reached.procedure, lock)) labels.push("nested");
    const held = after(
      ops,
      taking(same).filter((site) => !site.op.hasEffect("lock_failed")),
      releasing(same),
    );
    if (taking(same).some((site) => held.has(site.op.index) && !site.op.hasEffect("lock_failed")))
      labels.push("nested");
    return labels;
  }

  /** Whether anything can come of a birth, in its own function or, `forCallers`, in those that call it. */
  matters(reached: Reached, { op, holder, qualities, inner }: Birth, track: Track, forCallers: boolean): boolean {
    if (!holder || track.event) return true;
    const code = this.summaries.code(reached.procedure);
    const { ops } = code;
    if (inner && track.birth === "lock" && returnsGuard(code, op)) return false;
    const { sites, effects } = this.sites.of(reached);
    const later = (): OpSet => after(ops, [{ op }], []);
    if (!forCallers) {
      if (track.birth === "lock")
        return track.events.length > 0 || track.hasAmbient || this.mayGoWrong(reached, op, holder, track);
      if (track.reads("exit") || track.reads("use") || track.events.length > 0) return true;
      const following = later();
      return releasing(sites).some((site) => site.name === holder.name && following.has(site.op.index));
    }
    if (track.birth === "unlock") {
      const following = later();
      return (
        qualities.includes("borrowed") &&
        !taking(sites).some((site) => site.name === holder.name && following.has(site.op.index))
      );
    }
    if (!effects.some(({ acquires, name }) => acquires && name === holder.name)) return false;
    // A function that is no wrapper and returns holding the lock is itself the finding.
    if (!later().indexes.some((index) => doesWork(ops[index], code))) return true;
    if (inner) return this.summaries.program.library.announcesLocking(reached.procedure.body.name);
    return this.wrappers.isHandedOver(reached, holder);
  }

  /** Most locks are released on every path with no other lock taken meanwhile, which needs no machine to tell. */
  private mayGoWrong(reached: Reached, birth: Op, lock: Path, track: Track): boolean {
    const { ops } = this.summaries.code(reached.procedure);
    const { sites } = this.summaries.survey(reached);
    const releases = releasing(this.sites.of(reached).sites).filter(
      ({ op, paths }) =>
        paths.includes(lock) &&
        (op.model
          ? op.model.outcomes.length === 1
          : sites[op.index]?.ways.length === 1 && !sites[op.index]?.does(Deed.lock)),
    );
    let leaves = birth.isMonitor;
    let locks = false;
    let relocks = false;
    for (const index of after(ops, [{ op: birth }], releases).indexes) {
      const op = ops[index];
      const isTaking = op.hasEffect("lock") || (sites[index]?.does(Deed.lock | Deed.monitor) ?? false);
      leaves ||=
        op.successors.length === 0 || (op.call?.handler === UNCAUGHT && !releases.some((site) => site.op === op));
      locks ||= isTaking;
      relocks ||=
        isTaking &&
        (op.model !== undefined ||
          lock.step !== lock.name ||
          lock.name.endsWith(")") ||
          op.operands.some(({ kind }) => kind === TermKind.Address) ||
          (sites[index]?.uses(lock) ?? false));
    }
    return track.formulas.mayHoldUpTo("unlock", (name) =>
      name === "lock_other" ? locks : name === "lock" ? relocks : name === "exit" ? leaves || relocks : true,
    );
  }

  /** Whether the op works on a lock of the same name that may be the subject under a path that is not followed. */
  mayUseAlias(reached: Reached, op: Op, holders: readonly Path[], isReleased: boolean): boolean {
    const { sites } = this.sites.of(reached);
    // A callee that may return holding it knows better than the facts whether it does.
    const retakes = (site: LockSite): boolean =>
      site.op === op && site.acquires && holders.some(({ name }) => name === site.name);
    if (isReleased && !op.model && sites.some(retakes)) return true;
    return sites.some(
      (site) =>
        site.op === op &&
        site.acquires === isReleased &&
        !site.paths.some((path) => holders.includes(path)) &&
        holders.some(
          (held) =>
            held.name === site.name &&
            mayBeEmbeddedAlike(held, site.paths[0]) &&
            (held.dereferences > 0 || site.paths[0]?.dereferences !== 0),
        ) &&
        !sites.some(
          (other) =>
            other.acquires !== site.acquires &&
            (op.model ? other.paths : other.paths.slice(0, 1)).includes(site.paths[0]),
        ),
    );
  }

  /** Whether the function itself goes on to release the lock, which shows that the call has left it held. */
  isReleasedAfter(reached: Reached, op: Op, holders: readonly Path[]): boolean {
    const { sites } = this.sites.of(reached);
    const own = sites.filter((site) => site.op !== op && site.paths.some((path) => holders.includes(path)));
    const following = after(this.summaries.code(reached.procedure).ops, [{ op }], taking(own));
    return releasing(own).some((site) => following.has(site.op.index));
  }

  /** The calls that are handed what the lock lies in and may take it out of sight. */
  private blindCalls(reached: Reached, lock: Path): { op: Op }[] {
    const isHanded = (op: Op): boolean => op.operands.some(({ path }) => path && lock.startsWith(path));
    const releases = releasing(this.sites.of(reached).sites);
    return this.summaries
      .code(reached.procedure)
      .ops.filter((op) => op.call && !op.model && isHanded(op) && !releases.some((site) => site.op === op))
      .filter((op) => this.summaries.site(reached, op).opaque)
      .map((op) => ({ op }));
  }
}

/** Whether a call that locks gives an object that is closed to unlock, as in `try (Guard guard = lock.acquire())`. */
function returnsGuard({ calls, ops }: Code, { target }: Op): boolean {
  const copy = ops.find(({ kind, operands }) => kind === "assign" && operands[0].path === target)?.target;
  const isGuard = (path: Path | undefined): boolean => path !== undefined && (path === target || path === copy);
  return calls.some(
    ({ calleeName, firstArgument, operands }) =>
      calleeName === "close" && firstArgument === 1 && isGuard(operands[0].path),
  );
}
