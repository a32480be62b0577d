import type { Reached } from "../../program/reach.js";
import type { CallSite } from "../call-site.js";
import { isNameable } from "../code/code.js";
import { type Condition, conditionOn, isDirect, type Port, pathAt, portOf, RESULT, termAt } from "../code/ports.js";
import { isGuessedExit, isSetInOtherConfiguration, leftUnfilled, mayHaveReasons } from "../doubt/callee-exits.js";
import { dropsReference } from "../doubt/reference-counts.js";
import type { Path } from "../facts/path.js";
import { Trust } from "../facts/value.js";
import { Deed } from "../footprint.js";
import { NO_LABELS } from "../labels.js";
import { isHeldAt } from "../locks/other-locks.js";
import { saysItUnlocks, unlocksGlobally } from "../locks/wrappers.js";
import { evaluate } from "../walk/evaluate.js";
import type { State } from "../walk/state.js";
import { tellsOutcome, UNSEEN } from "../walk/way.js";
import { type SubjectCall, stepOver } from "./calls.js";
import type { Exit } from "./exits.js";
import { moveHolders, type Passage } from "./holders.js";
import { UNCHANGED, UNWRITTEN } from "./subject.js";
import type { SubjectState } from "./subject-walk.js";

const LOCKER_NAME = /(^|_)lock(_|$)|[a-z]Lock/;

/** Whether the callees' bodies tell what the call does to the subject. */
export function mayEnter({ walk, op, site, passages }: SubjectCall, { subject }: SubjectState): boolean {
  const { kind } = subject.track;
  if (site.callees.length === 0 || (op.accessor && !passages.some(({ direct }) => direct))) return false;
  // What a program does with its locks on the way to an abort is no matter.
  if (kind === "lock" && site.ways.length === 0) return false;
  // One implementation among several is no evidence against the caller, nor is a known one beside unknown ones.
  if (site.callees.length > 1 && (site.open || kind !== "owned")) return false;
  if (site.open && kind === "owned") return false;
  return site.callees.every(
    ({ procedure }) =>
      passages.every(({ port }) => port.root < procedure.body.parameterCount) &&
      !(kind === "owned" && passages.length > 0 && dropsReference(walk.summaries.code(procedure))),
  );
}

export function followIntoCallees(call: SubjectCall, state: SubjectState): void {
  const { walk, op, site } = call;
  const { subject } = state;
  const { track } = subject;
  const entering = call.passages.filter((passage) => enters(call, passage));
  const globals = subject.holders.filter((holder) => isTouchedGlobal(call, holder));
  if (track.kind === "owned" && globals.length > 0 && !walk.mark(state, ["escape"], { holder: globals[0] })) return;
  const passed = [...entering.filter(({ direct }) => !direct).map(({ holder }) => holder), ...globals];
  if (!keepUnpassed(call, state, passed)) return;
  const ports = [...entering.map(({ port }) => port), ...globals.map(portOf)];
  if (ports.length === 0 && track.reads("lock_other")) {
    for (const { machine, port } of walk.subjects.otherLocks.chainsOf(site.callees[0])) {
      if (!isHeldAt(walk.code, op, port && pathAt(walk.code, op, port))) walk.addOtherLock(state, machine);
    }
  }
  if (ports.length === 0 && !site.callees.some((callee) => track.isAmbientIn(walk.summaries, callee))) {
    stepOver(call, state);
    return;
  }
  const holder = entering[0]?.holder ?? globals[0];
  const isDoubted = holder && (walk.arrival.meansEmpty || isSetInOtherConfiguration(call, holder));
  if (isDoubted && !walk.mark(state, ["guess"])) return;
  for (const callee of site.callees) {
    const conditions = ports.length > 0 ? entryConditions(call, callee, state) : [];
    const machine = walk.subjects.passed(callee, ports, ports.length > 0 ? subject.standing : UNCHANGED, conditions);
    walk.machine.exhausted ||= machine.exhausted;

    const box = machine.occurring !== NO_LABELS ? walk.machine.addBox(state.node, op, machine, { holder }) : undefined;
    machine.outcomes.forEach((exit, index) => {
      const side = state.copy() as SubjectState;
      if (!walk.admits(op, side, exit.way)) return;
      if (box) side.node = walk.machine.returnPort(box, index);
      const left = leftUnfilled(call, machine, exit, entering, ports.length);
      if (isGuessedExit(call, machine, exit, state, left !== undefined) && !walk.mark(side, ["guess"])) return;
      const comesBack = exit.ports.some(({ root }) => root === RESULT) || undefined;
      if (ports.length > 0) walk.remark(side, { returned: exit.way.value, callee: machine, holder, comesBack });
      if (mayHaveReasons(call, machine)) side.subject = side.subject.changed({ phase: UNWRITTEN });
      if (left) walk.unfilled.push({ node: side.node, call: op, cell: left.cell });
      const taken = ports.length > 0 ? exit : { way: exit.way, ports: exit.ports, standing: side.subject.standing };
      returnBy(call, side, taken, passed);
    });
  }
  const unseen = site.ways.find((way) => way.thrown === UNSEEN);
  if (unseen && track.kind === "value") walk.finishCall(op, state, unseen, site, []);
}

/** Takes a path out of a callee by one exit. The holders that were `passed` live on only if the exit has them. */
export function returnBy(
  { walk, op, site }: Pick<SubjectCall, "walk" | "op" | "site">,
  state: SubjectState,
  { way, ports, standing }: Exit,
  passed: readonly Path[],
): void {
  const { kind } = state.subject.track;
  if (kind !== "owned" && standing.phase === UNWRITTEN && !tellsOutcome(way) && !walk.mark(state, ["guess"])) return;
  const named = ports
    .filter(({ root }) => root !== RESULT)
    .map((port) => ({ port, path: pathAt(walk.code, op, port) }));
  const found = named.flatMap(({ path }) => (path ? [path] : []));
  const vanished = passed.filter((holder) => !found.includes(holder));
  const dying = (holder: Path): Path | undefined =>
    vanished.some((gone) => gone === holder || (kind !== "owned" && holder.length > 1 && gone.name === holder.name))
      ? holder
      : undefined;
  const routes = ports.filter(({ root }) => root === RESULT).map(({ steps }) => steps);
  const made = op.isConstructorCall && named.some(({ port }) => port.root === 0 && !isDirect(port));
  const isNew = made && op.operands[0].path?.root.variable.kind !== "parameter";
  const before = state.subject.standing;
  state.subject = state.subject.changed({
    phase: standing.phase || before.phase,
    holds: standing.holds,
    inNewObject: isNew || standing.inNewObject || before.inNewObject,
  });
  // The result is held for a moment by a name of its own, so that it is not lost before it is assigned.
  const result = walk.code.literal(op.operands.length).variable;
  const move = moveHolders(state.subject, dying, [...found, ...routes.map((steps) => result.extend(steps))]);
  if (!walk.relocate(state, { holders: move.holders, escapes: move.escapes || found.length < named.length })) return;
  walk.finishCall(op, state, way, site, routes);
}

/** Whether the callee can do anything to the subject that it reaches by this passage. */
function enters(call: SubjectCall, { holder, port, direct }: Passage): boolean {
  const { walk, op, site } = call;
  const { track, sinks } = walk.subjects;
  if (!direct && port.steps.some((step) => step.includes("#") || step === "[]")) return false;
  if (track.kind === "lock") {
    return usesLocks(call) && (holder.name.endsWith(")") || namesFields(site, holder, port));
  }
  if (direct) {
    return (
      !track.sink || site.callees.some((callee) => sinks.takes(callee, port.root, track.sink, op.target !== undefined))
    );
  }
  if (track.kind === "address") return false;
  if (!port.steps.includes(holder.name) || site.uses(holder)) return true;
  // A function that frees the container and never names the field is what loses it.
  return track.kind === "owned" && site.callees.some((callee) => sinks.takes(callee, port.root, "free", false));
}

/** Whether the callees name the last two of the fields by which a port leads to its holder. */
function namesFields(site: CallSite, holder: Path, { steps }: Port): boolean {
  let fields = 0;
  for (let part = holder, left = steps.length; left > 0 && part.parent && fields < 2; part = part.parent, left--) {
    if (part.step !== part.name || part.step.endsWith(")") || !steps.includes(part.step)) continue;
    if (!site.uses(part)) return false;
    fields++;
  }
  return true;
}

/** A `static` variable, which code in other files cannot name. */
export function isPrivateGlobal({ root: { variable }, dereferences }: Path): boolean {
  return dereferences <= 1 && (variable.key?.includes(":") ?? false);
}

function usesLocks({ site, walk }: SubjectCall): boolean {
  return site.does(Deed.lock | Deed.unlock | (walk.subjects.track.followsMonitors ? Deed.monitor : 0));
}

function isTouchedGlobal(call: SubjectCall, holder: Path): boolean {
  const { site, walk } = call;
  if (!holder.root.isGlobal || !isNameable(holder) || !site.uses(holder.variable)) return false;
  return walk.subjects.track.kind !== "lock" || usesLocks(call);
}

/** Deals with the holders that the callee could reach and is not given. */
function keepUnpassed(
  { walk, op, site, passages }: SubjectCall,
  state: SubjectState,
  passed: readonly Path[],
): boolean {
  const { kind } = state.subject.track;
  if (kind === "lock") {
    // It says that it unlocks, or locks what is free, and does so where it cannot be seen.
    const meansGlobal = (): boolean =>
      state.subject.holders.some(({ root }) => root.isGlobal) &&
      (op.operands.length === 0 || site.callees.some(({ procedure }) => unlocksGlobally(procedure)));
    const mayMeanIt = site.opaque && (passages.length > 0 || meansGlobal());
    const saysSo = ({ procedure }: Reached): boolean =>
      saysItUnlocks(procedure) || (state.subject.track.birth !== "lock" && LOCKER_NAME.test(procedure.body.name));
    const releases = mayMeanIt && site.callees.some(saysSo);
    return !releases || passed.length > 0 || passages.some(({ direct }) => direct) || walk.mark(state, ["escape"]);
  }
  const unsure = state.subject.holders.filter((holder) => {
    if (passed.includes(holder)) return false;
    const offered = passages.some((passage) => passage.holder === holder && !passage.direct);
    if (offered && kind === "address") return true;
    if (offered && kind === "owned") return walk.code.procedure.language === "c" || site.opaque;
    if (
      !offered &&
      isPrivateGlobal(holder) &&
      site.callees.every(({ procedure }) => procedure.file !== walk.code.procedure.file)
    )
      return false;
    if (offered || holder.root.isGlobal) return site.opaque || holder.name.endsWith(")");
    return holder.dereferences > 1 && (holder.name.endsWith(")") || site.writes(holder));
  });
  if (unsure.length === 0) return true;
  const holders = state.subject.holders.filter((holder) => !unsure.includes(holder));
  return walk.relocate(state, { holders, escapes: true });
}

/** What the caller knows of the values that steer the callee. */
function entryConditions({ walk, op }: SubjectCall, callee: Reached, state: State): Condition[] {
  return walk.summaries.code(callee.procedure).conditions.flatMap((term) => {
    const condition = conditionOn(term, term.value);
    const mine = termAt(walk.code, op, condition);
    const value = mine && !state.subject?.holderRead(mine) ? evaluate(mine, state) : undefined;
    if (!value || value.isAnything || value.trust === Trust.Blurred || value.equals(term.value)) return [];
    const isFunction = value.symbol !== undefined && !value.symbol.startsWith("&");
    const known = (value.isConstant || isFunction ? value : value.coarse()).trusted(Trust.Sure);
    return [{ port: condition.port, mask: condition.mask, value: known }];
  });
}
