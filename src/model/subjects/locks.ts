import { callName, type Procedure } from "../../program/procedure.js";
import { type Reached, SummaryTable } from "../../program/reach.js";
import type { Tracked } from "../../project/dependencies.js";
import { markerKey } from "../../project/project.js";
import { type Code, isPortable } from "../code/code.js";
import { reachableFrom } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { objectOf, type Port, pathAt, portOf } from "../code/ports.js";
import { guardsOf } from "../code/regions.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { Mark } from "../footprint.js";
import type { Proposition } from "../propositions.js";
import type { Summaries } from "../summaries.js";
import { namesOf } from "./aliases.js";
import type { Birth } from "./birth.js";
import type { Track } from "./track.js";

/** How many files that set up reentrant locks are read, nearest first. */
const MAX_MARKED_FILES = 8;
const MAX_EFFECTS = 16;

/** An op that takes or releases a lock, itself or through a callee. */
interface LockSite {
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

interface LockUsers {
  readonly callers: Map<Procedure, Procedure[]>;
  readonly releasers: Map<string, Procedure[]>;
}

const NO_USE: LockUse = { sites: [], effects: [] };

/** What the order of a function's lock operations, and the project's set-up of its locks, say of one of them. */
export class Locks {
  private readonly uses = new SummaryTable<LockUse>();
  private readonly users = new Map<string, Tracked<LockUsers>>();
  private readonly reentrantNames = new Map<string, Tracked<Set<string>>>();

  constructor(private readonly summaries: Summaries) {}

  qualitiesOf({ procedure }: Code, op: Op, lock: Path | undefined): Proposition[] {
    const qualities: Proposition[] = [];
    if (op.model?.reentrant || (lock && this.isMadeReentrant(procedure, lock))) qualities.push("reentrant");
    if (op.model?.shared) qualities.push("shared");
    if (op.hasEffect("lock_failed")) qualities.push("attempt");
    return qualities;
  }

  /** `borrowed` and `nested`, for the lock operation at `op`. */
  circumstancesOf(reached: Reached, op: Op, lock: Path, acquires: boolean): Proposition[] {
    const { ops } = this.summaries.code(reached.procedure);
    const sites = this.use(reached).sites.filter((site) => site.paths.includes(lock) || site.name === lock.name);
    const same = sites.filter((site) => site.paths.includes(lock));
    const labels: Proposition[] = [];
    const isBorrowed = acquires
      ? borrowedReleases(ops, sites).some((site) => after(ops, [site], []).has(op.index))
      : !after(ops, [...taking(sites), ...this.blindCalls(reached, lock)], []).has(op.index);
    if (isBorrowed) labels.push("borrowed");
    if (isBorrowed && this.isMadeReentrant(reached.procedure, lock)) labels.push("nested");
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
    const { ops } = this.summaries.code(reached.procedure);
    const { sites, effects } = this.use(reached);
    const later = (): Set<number> => after(ops, [{ op }], []);
    if (!forCallers) {
      if (track.birth === "lock" || track.reads("exit") || track.reads("use") || track.events.length > 0) return true;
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
    const isAnnounced = inner
      ? this.summaries.program.library.announcesLocking(reached.procedure.body.name)
      : this.isHandedOver(reached, holder.name);
    return isAnnounced || ![...later()].some((index) => doesWork(ops[index]));
  }

  /** Whether the op works on a lock of the same name that may be the subject under a path that is not followed. */
  mayUseAlias(reached: Reached, op: Op, holders: readonly Path[], isReleased: boolean): boolean {
    const { sites } = this.use(reached);
    // A callee that may return holding it knows better than the facts whether it does.
    const retakes = (site: LockSite): boolean =>
      site.op === op && site.acquires && holders.some(({ name }) => name === site.name);
    if (isReleased && !op.model && sites.some(retakes)) return true;
    return sites.some(
      (site) =>
        site.op === op &&
        !site.paths.some((path) => holders.includes(path)) &&
        holders.some(
          (held) => held.name === site.name && (held.dereferences > 0 || site.paths[0]?.dereferences !== 0),
        ) &&
        !sites.some((other) => other.acquires !== site.acquires && other.paths.includes(site.paths[0])),
    );
  }

  /** Whether the function's name, its annotations or the rest of its file say that it returns holding the lock. */
  isHandedOver(reached: Reached, lockName: string): boolean {
    const { procedure, reach } = reached;
    const { program } = this.summaries;
    const { name, annotations = [] } = procedure.body;
    if (annotations.some((word) => program.library.announcesLocking(word))) return true;
    const others = program.dependencies.memo(this.users, procedure.file, () => this.lockUsersOf(procedure.file));
    const sitesIn = (user: Procedure): LockSite[] =>
      this.use({ procedure: user, reach }).sites.filter((site) => site.name === lockName);
    const { ops } = this.summaries.code(procedure);
    const own = sitesIn(procedure);
    const releasesOnSuccess = releasing(own).some(({ op }) => !isOnFailurePath(ops, op));
    // Without error codes, 0 may mean that it did not get the lock.
    const hasErrorCodes = ops.some(
      ({ instruction, operands }) => instruction.op === "return" && operands[0]?.value.high < 0,
    );
    if (program.library.announcesLocking(name) && !(releasesOnSuccess && hasErrorCodes)) return true;
    const isReleasedBy = (caller: Procedure): boolean => {
      const sites = sitesIn(caller);
      const ours = sites.filter(({ op }) => op.call && program.localTargets(caller, op.call)?.includes(procedure));
      const held = after(this.summaries.code(caller).ops, ours, taking(sites));
      return releasing(sites).some(({ op }) => held.has(op.index) && !ours.some((site) => site.op === op));
    };
    if (others.callers.get(procedure)?.some(isReleasedBy)) return true;
    // Such as `end_io` for `start_io`. A plain unlock wrapper is the other half of a plain lock wrapper only.

    const isOtherHalf = (other: Procedure): boolean => !saysItUnlocks(other) && taking(sitesIn(other)).length === 0;

    return (
      own.every(({ op }) => op.model) &&
      !releasesOnSuccess &&
      (others.releasers.get(lockName)?.some(isOtherHalf) ?? false)
    );
  }

  /** A file's callers of each of its functions, and the functions that release each lock by a library call. */
  private lockUsersOf(file: string): LockUsers {
    const { program } = this.summaries;
    const users: LockUsers = { callers: new Map(), releasers: new Map() };
    for (const procedure of program.proceduresOf(file)) {
      for (const call of procedure.calls()) {
        for (const callee of program.localTargets(procedure, call) ?? [])
          if (callee !== procedure) addTo(users.callers, callee, procedure);
      }
      for (const op of this.summaries.code(procedure).ops) {
        const operand = op.isMonitor
          ? undefined
          : op.model?.outcomes[0]?.effects.find(({ effect }) => effect === "unlock")?.operand;
        const lock = operand && objectOf(op, operand);
        if (lock) addTo(users.releasers, lock.name, procedure);
      }
    }
    return users;
  }

  /** The calls that are handed what the lock lies in and may take it out of sight. */
  private blindCalls(reached: Reached, lock: Path): { op: Op }[] {
    const isHanded = (op: Op): boolean => op.operands.some(({ path }) => path && lock.startsWith(path));
    const releases = releasing(this.use(reached).sites);
    return this.summaries
      .code(reached.procedure)
      .ops.filter((op) => op.call && !op.model && isHanded(op) && !releases.some((site) => site.op === op))
      .filter((op) => this.summaries.site(reached, op).opaque)
      .map((op) => ({ op }));
  }

  private use(reached: Reached): LockUse {
    const { summaries } = this;
    return summaries.reach.summary(this.uses, reached, "", () => {
      const footprint = summaries.footprint(reached);
      if (!footprint.has(Mark.effect("lock")) && !footprint.has(Mark.effect("unlock"))) return NO_USE;
      const code = summaries.code(reached.procedure);
      const sites = code.ops.flatMap((op) => (op.call && !op.isMonitor ? this.sitesAt(reached, code, op) : []));
      return sites.length === 0 ? NO_USE : { sites, effects: effectsOf(code.ops, sites) };
    });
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
      .flatMap((callee) => this.use(callee).effects)
      .map(({ acquires, name, port }) => site(acquires, port && pathAt(code, op, port), name));
    return [...own, ...inherited];
  }

  private isMadeReentrant(user: Procedure, lock: Path): boolean {
    if (user.language !== "c") return false;
    const { library, project, dependencies } = this.summaries.program;
    const directory = user.file.slice(0, user.file.lastIndexOf("/") + 1);
    const marked = [...new Set(library.reentrantMarkers.flatMap((word) => project.filesProviding(markerKey(word))))];
    const nearness = (file: string): number => (file === user.file ? 0 : file.startsWith(directory) ? 1 : 2);
    return marked
      .sort((a, b) => nearness(a) - nearness(b))
      .slice(0, MAX_MARKED_FILES)
      .some((file) => dependencies.memo(this.reentrantNames, file, () => this.namesMadeReentrant(file)).has(lock.name));
  }

  /** The locks that a marker initialises, or whose address is taken beside a marker or beside a call of its user. */
  private namesMadeReentrant(file: string): Set<string> {
    const { program } = this.summaries;
    const isMarker = (name: string | undefined): boolean => program.library.reentrantMarkers.includes(name ?? "");
    const procedures = program.proceduresOf(file);
    const codes = procedures.map((procedure) => this.summaries.code(procedure));
    const marked = codes.filter(({ terms }) =>
      terms.all.some(({ value, path }) => isMarker(value.symbol?.slice(1)) || isMarker(path?.name)),
    );
    const helpers = new Set(marked.map(({ procedure }) => procedure.body.name));
    const ops = codes.flatMap((code) =>
      marked.includes(code) ? code.ops : code.ops.filter(({ call }) => call && helpers.has(callName(call)?.name ?? "")),
    );
    const addressed = ops.flatMap(({ operands }) => operands).filter(({ kind }) => kind === TermKind.Address);
    const globals = program.project
      .unit(file)
      ?.globals.filter(({ initial }) => initial?.some(({ name }) => isMarker(name)));
    return new Set([...addressed.map(({ path }) => path?.name ?? ""), ...(globals ?? []).map(({ key }) => key)]);
  }
}

export function saysItUnlocks({ body }: Procedure): boolean {
  return /unlock/i.test(body.name);
}

function addTo<K>(lists: Map<K, Procedure[]>, key: K, procedure: Procedure): void {
  const list = lists.get(key) ?? [];
  if (list.at(-1) !== procedure) list.push(procedure);
  lists.set(key, list);
}

/** Whether the op is under some condition, and every way on from it that takes no lock returns something but 0. */
function isOnFailurePath(ops: readonly Op[], op: Op): boolean {
  const following = [...reachableFrom(ops, [op.index], (later) => later.hasEffect("lock"))].map((index) => ops[index]);
  const succeeds = ({ instruction, operands }: Op): boolean =>
    instruction.op === "return" && (operands[0]?.value.isZero ?? true);
  return guardsOf(ops, op).length > 0 && !following.some(succeeds);
}

const taking = (sites: readonly LockSite[]): LockSite[] => sites.filter((site) => site.acquires);
const releasing = (sites: readonly LockSite[]): LockSite[] => sites.filter((site) => !site.acquires);

/** The ops that can run after one of `starts` and up to one of `stops`. */
function after(ops: readonly Op[], starts: readonly { op: Op }[], stops: readonly LockSite[]): Set<number> {
  const next = starts.map(({ op }) => op.successors[0]);
  return reachableFrom(ops, next, (op) => stops.some((site) => site.op === op));
}

/** The releases that can be reached with no acquisition before them. */
function borrowedReleases(ops: readonly Op[], sites: readonly LockSite[]): LockSite[] {
  const acquisitions = taking(sites);
  const unlocked = reachableFrom(ops, [0], (op) => acquisitions.some((site) => site.op === op));
  return releasing(sites).filter(({ op }) => unlocked.has(op.index));
}

function effectsOf(ops: readonly Op[], sites: readonly LockSite[]): LockUse["effects"] {
  const effects = new Map<string, LockUse["effects"][number]>();
  for (const site of sites) {
    const alike = sites.filter(({ name }) => name === site.name);
    const opposite = alike.filter(({ acquires, op }) => acquires !== site.acquires && op !== site.op);
    const lasts = [...after(ops, [site], opposite)].some((index) => ops[index].instruction.op === "return");
    const pairsWithEarlier = after(ops, opposite, []).has(site.op.index);
    if (!lasts || (pairsWithEarlier && (!site.acquires || borrowedReleases(ops, alike).length > 0))) continue;
    const path = site.paths.find(isPortable);
    const key = `${site.acquires} ${site.name} ${path?.id}`;
    if (effects.size < MAX_EFFECTS)
      effects.set(key, { acquires: site.acquires, name: site.name, port: path && portOf(path) });
  }
  return [...effects.values()];
}

/** More than a lock wrapper has to do: a write to memory, a call that is no lock operation, a result from memory. */
export function doesWork(op: Op): boolean {
  const { instruction, target, operands } = op;
  if (instruction.macro) return false;
  if (instruction.op === "assign") return target?.inMemory ?? false;
  if (instruction.op === "return") return operands[0]?.kind !== TermKind.Address && operands[0]?.inMemory === true;
  return instruction.op === "call" && !op.accessor && !op.hasEffect("lock") && !op.hasEffect("unlock");
}
