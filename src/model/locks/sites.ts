import { type Reached, SummaryKind } from "../../program/reach.js";
import { type Code, isPortable } from "../code/code.js";
import { type OpSet, reachableFrom } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { objectOf, type Port, pathAt, portOf } from "../code/ports.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { Deed } from "../footprint.js";
import { namesOf } from "../subjects/aliases.js";
import type { Summaries } from "../summaries.js";

const MAX_EFFECTS = 16;

/** An op that takes or releases a lock, itself or through a callee. */
export interface LockSite {
  readonly op: Op;
  readonly acquires: boolean;
  readonly name: string;
  /** Empty when the function cannot name the lock. */
  readonly paths: readonly Path[];
}

interface LockUse {
  readonly sites: readonly LockSite[];
  /** What a call of the function may leave changed. */
  readonly effects: readonly { acquires: boolean; name: string; port: Port | undefined }[];
}

const NO_USE: LockUse = { sites: [], effects: [] };

/** Where each function takes and releases locks, with no regard to facts. */
export class LockSites {
  private readonly uses = new SummaryKind(
    (reached) => this.findUse(reached),
    (use) => use === NO_USE,
  );
  private readonly effects = new SummaryKind(
    (callee) => this.of(callee).effects,
    () => true,
  );

  constructor(private readonly summaries: Summaries) {}

  of(reached: Reached): LockUse {
    return this.summaries.reach.summary(this.uses, reached);
  }

  private findUse(reached: Reached): LockUse {
    const { summaries } = this;
    if (!summaries.footprint(reached).does(Deed.lock | Deed.unlock)) return NO_USE;
    const code = summaries.code(reached.procedure);
    const sites = code.calls.filter((op) => this.mayLock(reached, op)).flatMap((op) => this.sitesAt(reached, code, op));
    return sites.length === 0 ? NO_USE : { sites, effects: effectsOf(code.ops, sites) };
  }

  private mayLock(reached: Reached, op: Op): boolean {
    if (op.model) return !op.isMonitor && (op.hasEffect("lock") || op.hasEffect("unlock"));
    return this.summaries.callees(reached, op).some((callee) => this.effectsOf(callee).length > 0);
  }

  private effectsOf(callee: Reached): LockUse["effects"] {
    return this.summaries.reach.summary(this.effects, callee);
  }

  private sitesAt(reached: Reached, code: Code, op: Op): LockSite[] {
    const site = (acquires: boolean, path: Path | undefined, name: string): LockSite => ({
      op,
      acquires,
      name: path?.name ?? name,
      paths: path ? namesOf(code, op, path, "lock") : [],
    });
    const own = (op.model?.outcomes ?? [])
      .flatMap(({ effects }) => effects)
      .filter(({ effect }) => effect === "lock" || effect === "unlock")
      .map(({ effect, operand }) => site(effect === "lock", objectOf(op, operand), ""));
    const inherited = this.summaries
      .callees(reached, op)
      .flatMap((callee) => this.effectsOf(callee))
      .map(({ acquires, name, port }) => site(acquires, port && pathAt(code, op, port), name));
    return [...own, ...inherited];
  }
}

export const taking = (sites: readonly LockSite[]): LockSite[] => sites.filter((site) => site.acquires);
export const releasing = (sites: readonly LockSite[]): LockSite[] => sites.filter((site) => !site.acquires);

/** The ops that can run after one of `starts` and up to one of `stops`. */
export function after(ops: readonly Op[], starts: readonly { op: Op }[], stops: readonly LockSite[]): OpSet {
  const next = starts.map(({ op }) => op.successors[0]);
  return reachableFrom(ops, next, (op) => stops.some((site) => site.op === op));
}

/** The releases that can be reached with no acquisition before them. */
export function borrowedReleases(ops: readonly Op[], sites: readonly LockSite[]): LockSite[] {
  const acquisitions = taking(sites);
  const unlocked = reachableFrom(ops, [0], (op) => acquisitions.some((site) => site.op === op));
  return releasing(sites).filter(({ op }) => unlocked.has(op.index));
}

/** Whether the lock is never taken before it has been released, so that it must be the caller's. */
export function releasesFirst(ops: readonly Op[], sites: readonly LockSite[]): boolean {
  const releases = releasing(sites);
  const asOnEntry = reachableFrom(ops, [0], (op) => releases.some((site) => site.op === op));
  return releases.length > 0 && !taking(sites).some(({ op }) => asOnEntry.has(op.index));
}

export function isAlike(site: LockSite, name: string, lock: Path | undefined): boolean {
  return site.name === name && (!lock || mayBeEmbeddedAlike(lock, site.paths[0]));
}

function effectsOf(ops: readonly Op[], sites: readonly LockSite[]): LockUse["effects"] {
  const effects = new Map<string, LockUse["effects"][number]>();
  for (const site of sites) {
    const alike = sites.filter((other) => isAlike(other, site.name, site.paths[0]));
    const opposite = alike.filter(({ acquires, op }) => acquires !== site.acquires && op !== site.op);
    const lasts = after(ops, [site], opposite).indexes.some((index) => ops[index].kind === "return");
    const pairsWithEarlier = after(ops, opposite, []).has(site.op.index);
    const isPaired = site.acquires ? borrowedReleases(ops, alike).length > 0 : !releasesFirst(ops, alike);
    if (!lasts || (pairsWithEarlier && isPaired)) continue;
    const path = site.paths.find(isPortable);
    const key = `${site.acquires} ${site.name} ${path?.id}`;
    if (effects.size < MAX_EFFECTS)
      effects.set(key, { acquires: site.acquires, name: site.name, port: path && portOf(path) });
  }
  return [...effects.values()];
}

/** Locks that a project wraps all end in the same field, and the field that holds the wrapper tells them apart. */
export function mayBeEmbeddedAlike(one: Path, other: Path | undefined): boolean {
  const [mine, theirs] = [one.parent, other?.parent];
  return !mine || !theirs || mine.step === DEREFERENCE || theirs.step === DEREFERENCE || mine.name === theirs.name;
}
