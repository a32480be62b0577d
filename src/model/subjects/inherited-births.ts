import type { Reached } from "../../program/reach.js";
import type { CallSite } from "../call-site.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { isDirect, isInObject, type Port, pathAt, RESULT } from "../code/ports.js";
import { guardsOf, isOpaque, regionOf, sourceOf, testsState } from "../code/regions.js";
import { dropsReference } from "../doubt/reference-counts.js";
import { followsWarning, needsEmptyCell, presumedZeros } from "../doubt/refusals.js";
import { isDrained, mayUnlink } from "../doubt/unlinking.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { Mark } from "../footprint.js";
import type { State } from "../walk/state.js";
import { tellsOutcome, type Way } from "../walk/way.js";
import { namesOf } from "./aliases.js";
import type { Birth, Demand, Export, Life } from "./birth.js";
import { returnBy } from "./callee-calls.js";
import type { Exit, SubjectMachine } from "./exits.js";
import { UNWRITTEN } from "./subject.js";
import type { Subjects } from "./subjects.js";
import type { ValueBirths } from "./value-births.js";

const MAX_EXPORTED_DEREFERENCES = 3;

/** The ports by which callers must take the subject over at an exit. */
export function exportedPorts({ birth, machine }: Life, exit: number, subjects: Subjects): Port[] {
  const { way, ports, standing } = machine.outcomes[exit];
  const { kind, birth: label, event } = subjects.track;
  if (way.thrown || (kind !== "lock" && followsWarning(machine.code.ops, birth.op))) return [];
  // A function that goes on alike whether or not it got the lock has its own way to know that it holds it.
  if (label === "failed" && kind === "lock" && !tellsOutcome(way)) return [];
  const near = ports.filter(
    ({ steps }) => steps.filter((step) => step === DEREFERENCE).length <= MAX_EXPORTED_DEREFERENCES,
  );
  switch (kind) {
    case "owned": {
      if (near.length < ports.length || ports.some(({ root }) => typeof root !== "number")) return [];
      // What a callee leaves behind when it fails, after a look at some state, is a path that its author rules out.
      if (isFailure(way, machine.code) && isPastStateSwitch(machine, exit)) return [];
      const inOldObject =
        ports.some((port) => port.root !== RESULT && isInObject(port)) && !isConstructor(machine.code);
      return inOldObject && (machine.code.procedure.language === "java" || dependsOnState(birth, machine.code))
        ? []
        : near;
    }
    case "object":
      if (event) return near;
      if (birth.holder?.parent?.isOverlaid || dropsReference(machine.code) || isOptional(birth, way, machine.code))
        return [];
      return !tellsOutcome(way) && isUnannounced(birth, machine.code) ? [] : near;
    case "lock": {
      const isOwn = label === "unlock" && !birth.qualities.includes("borrowed");
      const isRetaken = label === "lock" && birth.qualities.includes("borrowed");
      const isMute = !tellsOutcome(way) && guardsOf(machine.code.ops, birth.op).some(({ branch }) => isOpaque(branch));
      return isOwn || isRetaken || isMute || standing.holds > 0 !== (label === "lock") ? [] : near;
    }
    default:
      // A callee's test of its parameter says nothing about the caller's argument.
      return near.filter((port) => {
        if (port.root === RESULT && isDirect(port)) return true;
        if (port.root === RESULT && birth.inner) return false;
        const isAnnounced = !isInObject(port) && (isFailure(way, machine.code) || isErrorNumber(way, machine.code));
        return birth.staysInMemory && !isDirect(port) && (isAnnounced || !dependsOnState(birth, machine.code));
      });
  }
}

/** By C's conventions: a negative result, null or false. */
function isFailure({ value }: Way, { procedure }: Code): boolean {
  const { returns } = procedure.body;
  if (returns === "void" || value.high < 0) return returns !== "void";
  return value.isZero && (returns === "pointer" || returns === "boolean");
}

function isErrorNumber({ value }: Way, { procedure }: Code): boolean {
  return procedure.body.returns === "integer" && !value.has(0);
}

/** Whether the exit is the `default` of a switch on memory. */
function isPastStateSwitch({ code: { ops }, exits, ops: nodeOps }: SubjectMachine, exit: number): boolean {
  const [nearest] = guardsOf(ops, nodeOps[exits[exit]]);
  return (
    nearest?.branch.isCase === true && nearest.otherSide === nearest.branch.successors[0] && testsState(nearest.branch)
  );
}

function isConstructor({ procedure }: Code): boolean {
  const { key } = procedure.body;
  return key.includes(".new(");
}

/** Whether the birth happens only in some state of an object other than the subject, which callers may well know. */
function dependsOnState({ op, holders }: Birth, { ops }: Code): boolean {
  const isSubject = (path: Path): boolean => holders.some((holder) => holder.parent === path);
  return guardsOf(ops, op).some(
    ({ branch }) => !branch.isLoopTest && testsState(branch) && !branch.operands[0].reads.some(isSubject),
  );
}

/** Whether a function returns alike with and without the birth, which an option decides on, or for success, its own flag. */
function isOptional({ op, holders }: Birth, { value }: Way, { ops, procedure }: Code): boolean {
  if (procedure.body.returns !== "integer") return false;
  const isOwnFlag = (branch: Op, path: Path): boolean =>
    path.length === 0 && path.root.type !== "pointer" && !path.root.isTemporary && !sourceOf(branch, path)?.call;
  const isOption = ({ inMemory, root }: Path): boolean => inMemory && !holders.some((holder) => holder.root === root);
  const isSubject = (path: Path): boolean => holders.some((holder) => holder.parent === path);
  return guardsOf(ops, op).some(
    ({ branch }) =>
      !branch.isLoopTest &&
      isOpaque(branch) &&
      regionOf(ops, branch) !== undefined &&
      branch.operands[0].reads.some(
        (path) => ((value.isZero && isOwnFlag(branch, path)) || isOption(path)) && !isSubject(path),
      ),
  );
}

/** For a way out whose result tells nothing: whether the caller may have other means to know that it is not taken. */
function isUnannounced(birth: Birth, code: Code): boolean {
  const isConditional = (): boolean => guardsOf(code.ops, birth.op).some(({ branch }) => isOpaque(branch));
  return code.procedure.body.returns === "void" ? dependsOnState(birth, code) : isConditional();
}

/** Finds the subjects that come out of one function's calls. */
export class InheritedBirths {
  private cleared: readonly Path[] | undefined;

  constructor(
    private readonly subjects: Subjects,
    private readonly reached: Reached,
    private readonly code: Code,
    private readonly demand: Demand,
    private readonly values: ValueBirths,
    private readonly births: Birth[],
  ) {}

  get areSought(): boolean {
    const { kind, birth } = this.subjects.track;
    return kind !== "storage" && birth !== "stack";
  }

  /** For a call with one callee: what only one of several implementations does is no evidence against the caller. */
  findAt(op: Op, site: CallSite): void {
    const { track } = this.subjects;
    if (op.call?.nullable || track.eventsAt(op).length > 0) return;
    const isValue = track.kind === "value" || track.kind === "address";
    if (isValue ? this.resultMatters(op, site) : !track.deeds || site.does(track.deeds))
      this.inherit(op, site, "result");
    if (typeof this.demand === "object") {
      if (site.has(Mark.clears(this.demand.nameHash))) this.inherit(op, site, this.demand);
      return;
    }
    this.cleared ??= this.clearedCells();
    for (const { name, nameHash } of this.cleared) {
      if (site.has(Mark.clears(nameHash))) this.inherit(op, site, { name, nameHash });
    }
  }

  private inherit(op: Op, site: CallSite, demand: Exclude<Demand, "all">): void {
    for (const inner of this.subjects.exports(site.callees[0], demand)) {
      const birth = this.birthOf(op, site, inner);
      if (birth) this.births.push(birth);
    }
  }

  private resultMatters({ target, operands }: Op, { ways }: CallSite): boolean {
    if (typeof this.demand === "object") return false;
    const { kind } = this.subjects.track;
    const mayBeIt = kind !== "value" || ways.some(({ value, thrown }) => !thrown && value.has(0));
    if (target && mayBeIt && this.values.fits(target) && this.values.matters(target)) return true;
    return operands.some(
      ({ kind, path }) => kind === TermKind.Address && path && this.values.fits(path) && this.values.matters(path),
    );
  }

  /** The fields and globals in which a null or a zero from a callee would matter here, one for each name. */
  private clearedCells(): Path[] {
    const { birth, event } = this.subjects.track;
    const cells: Path[] = [];
    if (this.demand !== "all" || event || (birth !== "zero" && birth !== "null")) return cells;
    const add = (cell: Path | undefined): void => {
      if (cell?.inMemory && !cells.some(({ nameHash }) => nameHash === cell.nameHash)) cells.push(cell);
    };
    for (const { accesses, divisors } of this.code.ops) {
      if (birth === "zero") for (const { term } of divisors) add(term.path);
      else {
        for (const { path } of accesses) {
          for (let part = path; part.parent; part = part.parent) if (part.step === DEREFERENCE) add(part.parent);
        }
      }
    }
    return cells;
  }

  private birthOf(op: Op, site: CallSite, inner: Export): Birth | undefined {
    const { track, locks } = this.subjects;
    const isValue = track.kind === "value" || track.kind === "address";
    const { code } = this;
    const located = inner.exit.ports.map((port) => ({ port, path: pathAt(code, op, port) }));
    const wanted = located.filter(
      ({ port, path }) =>
        (path ? !path.vague : port.root === RESULT && track.kind === "owned") &&
        (!isValue || (path?.parent && this.values.matters(path.parent))),
    );
    if (wanted.length === 0 || (track.kind === "owned" && wanted.length < located.length)) return undefined;
    const ports = wanted.map(({ port }) => port);
    const isOutParameter = isValue && ports.every((port) => port.root !== RESULT && !isInObject(port));
    const isOneOutcome = isOutParameter && inner.life.machine.code.procedure.body.returns !== "void";
    const { holds, isReentrant, inNewObject } = inner.exit.standing;
    const standing = { phase: isOneOutcome ? UNWRITTEN : "", holds, isReentrant, inNewObject };
    const exit = { way: inner.exit.way, ports, standing };
    const holder = wanted[0].path;
    if (track.kind === "object" && holder && isDrained(code, op, holder)) return undefined;
    const isOld = ({ port }: { port: Port }): boolean =>
      port.root !== RESULT && (track.kind === "lock" || (track.kind === "object" && isDirect(port)));
    const holders = wanted
      .filter(isOld)
      .flatMap(({ path }): Path[] => (path ? namesOf(code, op, path, track.kind) : []))
      .filter(
        (name) =>
          track.kind !== "object" || !(isDrained(code, op, name) || (name !== holder && mayUnlink(op, site, name))),
      );
    const qualities =
      track.kind === "lock" && holder ? locks.circumstancesOf(this.reached, op, holder, track.birth === "lock") : [];
    return {
      op,
      holders: [...new Set(holders)],
      holder,
      qualities,
      note: undefined,
      staysInMemory: !isValue || typeof this.demand === "object" || inner.life.birth.staysInMemory,
      inner,
      afterwards: {
        at: op.successors[0],
        holders: [...new Set([...holders, ...wanted.flatMap(({ path }) => path ?? [])])],
      },
      start: (walk, state): void => {
        const { subject } = state;
        state.subject = subject.heldBy([]);
        if ((track.kind !== "lock" && this.isDefensive(op, exit, state)) || !walk.admits(op, state, exit.way)) return;
        state.subject = subject;
        returnBy({ walk, op, site: walk.siteOf(op, state) }, state, exit, []);
      },
    };
  }

  /** The callee does this only for a null argument, and nothing says that this one is. */
  private isDefensive(op: Op, { way }: Exit, state: State): boolean {
    const isValue = this.subjects.track.kind === "value";
    if (!isValue && needsEmptyCell(this.code, op, way)) return true;
    return presumedZeros(this.code, op, way, state).some(({ path }) => isValue || path?.root.type !== "integer");
  }
}
