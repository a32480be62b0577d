import { hasEffect } from "../../program/library-model.js";
import { linksOf } from "../../program/links.js";
import { callName, type Procedure } from "../../program/procedure.js";
import type { Reached } from "../../program/reach.js";
import type { Tracked } from "../../project/dependencies.js";
import type { Code } from "../code/code.js";
import { reachableFrom } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { perCode } from "../code/per-code.js";
import { objectOf } from "../code/ports.js";
import type { Path } from "../facts/path.js";

import { TermKind } from "../facts/term.js";
import type { Summaries } from "../summaries.js";
import { after, isAlike, type LockSite, type LockSites, releasing, taking } from "./sites.js";

/** Enough to see the wrappers through which the other functions of a file lock and unlock. */
const NEIGHBOUR_REACH = 2;

interface LockUsers {
  readonly callers: Map<Procedure, Procedure[]>;
  readonly releasers: Map<string, Procedure[]>;
}

/** Tells the functions that return holding a lock on purpose. */
export class Wrappers {
  private readonly users = new Map<string, Tracked<LockUsers>>();

  constructor(
    private readonly summaries: Summaries,
    private readonly sites: LockSites,
  ) {}

  /** Whether the function's name, its annotations or the rest of its file say that it returns holding the lock. */
  isHandedOver(reached: Reached, lock: Path): boolean {
    const lockName = lock.name;
    const { procedure } = reached;
    const { program } = this.summaries;
    const { name, annotations = [] } = procedure.body;
    if (annotations.some((word) => program.library.announcesLocking(word))) return true;
    const others = program.dependencies.memo(this.users, procedure.file, () => this.lockUsersOf(procedure.file));
    const sitesIn = (user: Procedure): LockSite[] =>
      this.sites
        .of(user === procedure ? reached : this.summaries.reach.of(user, NEIGHBOUR_REACH))
        .sites.filter((site) => isAlike(site, lockName, lock));
    const code = this.summaries.code(procedure);
    const { ops } = code;
    const own = sitesIn(procedure);
    const releasesOnSuccess = releasing(own).some(({ op }) => !isOnFailurePath(code, op, taking(own)));
    // Without error codes, 0 may mean that it did not get the lock.
    const hasErrorCodes = ops.some(
      ({ instruction, operands }) => instruction.op === "return" && operands[0]?.value.high < 0,
    );
    if (program.library.announcesLocking(name) && !(releasesOnSuccess && hasErrorCodes)) return true;
    if (!releasesOnSuccess && (hintsAtLocking(procedure, own) || isHandedOut(ops, lock))) return true;
    const isReleasedBy = (caller: Procedure): boolean => {
      const sites = sitesIn(caller);
      const ours = sites.filter(({ op }) => op.call && program.localTargets(caller, op.call)?.includes(procedure));
      const { ops: theirs } = this.summaries.code(caller);
      // A caller that holds the lock already releases its own hold.
      const heldBefore = after(
        theirs,
        taking(sites).filter((site) => !ours.includes(site)),
        releasing(sites),
      );
      const held = after(
        theirs,
        ours.filter(({ op }) => !heldBefore.has(op.index)),
        taking(sites),
      );
      return releasing(sites).some(({ op }) => held.has(op.index) && !ours.some((site) => site.op === op));
    };
    if (others.callers.get(procedure)?.some(isReleasedBy)) return true;
    // Such as `end_io` for `start_io`. A plain unlock wrapper is the other half of a plain lock wrapper only.
    const isOtherHalf = (other: Procedure): boolean => !saysItUnlocks(other) && taking(sitesIn(other)).length === 0;
    return (
      own[0]?.op.model !== undefined &&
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
      if (!linksOf(program, procedure).byCall.some((link) => typeof link === "object" && hasEffect(link, "unlock")))
        continue;
      for (const op of this.summaries.code(procedure).calls) {
        const operand = op.isMonitor
          ? undefined
          : op.model?.outcomes[0]?.effects.find(({ effect }) => effect === "unlock")?.operand;
        const lock = operand && objectOf(op, operand);
        if (lock) addTo(users.releasers, lock.name, procedure);
      }
    }
    return users;
  }
}

/** A name such as `ilock_for_write`, or a helper in a header that never unlocks. */
function hintsAtLocking(procedure: Procedure, sites: readonly LockSite[]): boolean {
  return mentionsLock(procedure) || (procedure.file.endsWith(".h") && releasing(sites).length === 0);
}

/** Whether the function gives its caller the object that the lock lies in: it returns it or stores it. */
export function isHandedOut(ops: readonly Op[], lock: Path): boolean {
  const names = new Set([lock.variable]);
  for (const name of names) {
    const source = ops.find(({ target, kind }) => target === name && kind !== "declare");
    const [from, more] = source?.operands ?? [];
    const whole = from?.kind === TermKind.Arithmetic ? from.left : from;
    if (source && !more && whole?.path?.length === 0) names.add(whole.path);
  }
  return ops.some(({ kind, target, operands }) => {
    const given = operands[0]?.kind === TermKind.Read ? operands[0].path : undefined;
    const isOwn = given !== undefined && names.has(given) && given.root.parameter === undefined;
    if (kind === "return") return isOwn;
    if (!target || target.dereferences === 0) return false;
    return (kind === "assign" && isOwn) || lock.goesThrough(target);
  });
}

export function mentionsLock({ body }: Procedure): boolean {
  return /(?<!b|c|un|no)lock(ed|s(?![a-z])|(?![a-z]))|(?<!Un|No)Lock(?![a-z])/.test(body.name);
}

export function saysItUnlocks({ body }: Procedure): boolean {
  return /unlock/i.test(body.name);
}

/** Whether it calls a function that says it unlocks and is not told what. */
export function unlocksGlobally(procedure: Procedure): boolean {
  return (
    saysItUnlocks(procedure) &&
    procedure.calls().some((call) => call.arguments.length === 0 && /unlock/i.test(callName(call)?.name ?? ""))
  );
}

function addTo<K>(lists: Map<K, Procedure[]>, key: K, procedure: Procedure): void {
  const list = lists.get(key) ?? [];
  if (list.at(-1) !== procedure) list.push(procedure);
  lists.set(key, list);
}

/** Whether the op is under some condition, and every way on from it that takes no lock returns something but a status of 0. */
function isOnFailurePath({ ops, procedure }: Code, op: Op, acquisitions: readonly LockSite[]): boolean {
  const following = after(ops, [{ op }], acquisitions).indexes.map((index) => ops[index]);
  const succeeds = ({ instruction, operands }: Op): boolean =>
    instruction.op === "return" && procedure.body.returns !== "pointer" && (operands[0]?.value.isZero ?? true);
  const isSkipped = reachableFrom(ops, [0], (each) => each === op);
  return isSkipped.indexes.some((index) => ops[index].kind === "return") && !following.some(succeeds);
}

/** A wrapper may look at what it has locked, but only to let go of it again or to hand it out. */
const answersFromMemory = perCode(
  ({ procedure, calls }) =>
    procedure.body.returns !== "void" &&
    !calls.some((call) => /unlock/i.test(call.calleeName ?? "") || call.hasEffect("unlock")),
);

/** More than a lock wrapper has to do: a write to memory, a call that is no lock operation, a result from memory. */
export function doesWork(op: Op, code: Code): boolean {
  const { instruction, target, operands } = op;
  if (instruction.macro) return false;
  if (
    (instruction.op === "branch" || instruction.op === "assign") &&
    operands[0].inMemory &&
    operands[0].kind !== TermKind.Address &&
    answersFromMemory(code)
  )
    return true;
  // A result waits in a temporary while a `finally` block runs.
  if (instruction.op === "assign") return target?.root.isTemporary ? operands[0].inMemory : (target?.inMemory ?? false);
  if (instruction.op === "return") return operands[0]?.kind !== TermKind.Address && operands[0]?.inMemory === true;
  return instruction.op === "call" && !op.accessor && !op.hasEffect("lock") && !op.hasEffect("unlock");
}
