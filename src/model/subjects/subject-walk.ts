import type { ExceptionType } from "../../ir/ir.js";
import type { Reached } from "../../program/reach.js";
import type { CallSite } from "../call-site.js";
import type { Op } from "../code/op.js";
import { asksState, isOpaque } from "../code/regions.js";
import { failsPrecondition, isAsserted, isGuessedSide, needsSecondNull, takesForSuccess } from "../doubt/branches.js";
import type { Decision } from "../doubt/decisions.js";
import { guardedFaults } from "../doubt/guarded-faults.js";
import { unlikelyRounds } from "../doubt/loop-rounds.js";
import { isPastAllArms } from "../doubt/preconditions.js";
import { guardsOneCall, skippedReleases } from "../doubt/skipped-releases.js";
import { revealingDecisions, type Unfilled } from "../doubt/unfilled.js";
import { hasKnownEncoding, isDeclaredImpossible, isRefusalOfClosed } from "../doubt/unlikely-exceptions.js";
import type { Path } from "../facts/path.js";
import { Trust, type Value } from "../facts/value.js";
import { BLURRED, type Labels, NO_LABELS } from "../labels.js";
import { LOCK_OTHER } from "../locks/other-locks.js";
import { doesWork } from "../locks/wrappers.js";
import { Machine, type Note } from "../machine.js";
import type { Proposition } from "../propositions.js";
import { takesEverything } from "../walk/exceptions.js";
import type { State } from "../walk/state.js";
import type { Survey } from "../walk/survey.js";
import { Walk } from "../walk/walk.js";
import { UNSEEN, type Way } from "../walk/way.js";
import { touchesOf } from "./access-labels.js";
import { withoutOtherNames } from "./aliases.js";
import type { Birth } from "./birth.js";
import { followCall } from "./calls.js";
import { leaveFunction, SubjectMachine } from "./exits.js";
import { heldInSweptArray, type Move, moveHolders, overwrite, passagesOf } from "./holders.js";
import { isAboutToHalt, isDead, isKeptForGood } from "./losses.js";
import { type Subject, UNWRITTEN } from "./subject.js";
import type { Subjects } from "./subjects.js";

const MAX_REPEATS = 1000;

/** Labels that leave the subject as it was. */
const PASSING = new Set<string>(["use", "deref", "divide", "test", "work", "block", "lock_other", "entry", BLURRED]);

export type SubjectState = State & { subject: Subject };

export interface Arrival {
  /** The subject is born in this function, so no caller holds it. */
  readonly born: boolean;
  /** Its exits are wanted, and not only what happens on the way. */
  readonly forCallers: boolean;
  /** It came across a call, as a null or inside some object, so what came with it may well tell what state it is in. */
  readonly accompanied: boolean;
  /** Nothing but a test of an argument or a field says that it can be null. */
  readonly isInferred: boolean;
  /** That test only asks whether an array is empty, which is too little to hold against a callee. */
  readonly meansEmpty: boolean;
  /** It is born in a test, and followed for that test's own sake. */
  readonly isInTest: boolean;
  /** Whether callers care about a holder that they can name and that this function reads no more. */
  keeps(holder: Path): boolean;
}

/** Builds the machine of one subject in one function. */
export class SubjectWalk extends Walk {
  readonly machine = new SubjectMachine(this.code);
  /** The op that ran last. */
  op: Op = this.code.ops[0];
  readonly unfilled: Unfilled[] = [];
  private otherLocks: Set<Path | Machine> | undefined;
  private readonly loopExits: { op: Op; node: number }[] = [];
  private readonly repeats: [head: number, tail: number][] = [];

  constructor(
    readonly subjects: Subjects,
    reached: Reached,
    survey: Survey,
    readonly arrival: Arrival,
    maxVariants?: number,
  ) {
    super(subjects.summaries, reached, survey.sites, maxVariants);
  }

  /** Completes the machine once the walk has run. */
  finish(birth?: Birth): SubjectMachine {
    // A subject that no round of a loop lets pass gets beyond it only if the loop never runs.
    for (const { op, node } of this.loopExits) {
      if (!this.repeats.some(([head, tail]) => head <= op.rank && op.rank <= tail)) this.machine.label(node, "guess");
    }
    const rounds = birth && this.subjects.track.doubts ? unlikelyRounds(this.machine, birth.op) : [];
    for (const { node } of [...this.guesses(birth), ...rounds]) this.machine.label(node, "guess");
    this.machine.steps = this.steps;
    this.machine.exhausted ||= this.exhausted;
    return this.machine;
  }

  /** Adds a node with built-in propositions, if any formula reads them. False when the path need not go on. */
  mark(state: SubjectState, names: readonly Proposition[], note?: Note, events: Labels = NO_LABELS): boolean {
    const { track } = this.subjects;
    let labels = events;
    for (const name of names) labels = track.add(labels, name);
    if (labels === NO_LABELS) return true;
    if (names.includes("throw")) labels = labels.with("throw");
    state.node = this.machine.append(state.node, this.op, labels, note);
    const phase = labels.names.find((name) => !PASSING.has(name));
    if (phase) state.subject = state.subject.changed({ phase });
    return !track.stopsAt(labels);
  }

  remark(state: State, note: Note): void {
    state.node = this.machine.append(state.node, this.op, NO_LABELS, note);
  }

  /** Adds a dead end beside the path, so that a witness that ends at one lock hides none after it. */
  addOtherLock(state: State, other: Path | Machine): void {
    if (this.otherLocks?.has(other)) return;
    this.otherLocks = (this.otherLocks ?? new Set<Path | Machine>()).add(other);
    if (other instanceof Machine) this.machine.addBox(state.node, this.op, other);
    else this.machine.append(state.node, this.op, LOCK_OTHER, { other });
  }

  /** Gives the subject its new holders, and labels its escape or its loss. */
  relocate(state: SubjectState, { holders, escapes }: Move, thrown = false): boolean {
    const before = state.subject.holders;
    if (!escapes && holders.length === before.length && holders.every((holder, at) => holder === before[at]))
      return true;
    const note = { holder: before.find(({ root }) => root.variable.kind !== "temporary") ?? before[0] };
    state.subject = state.subject.heldBy(holders);
    const { kind } = this.subjects.track;
    if (escapes && (kind === "owned" || kind === "storage") && !this.mark(state, ["escape"], note)) return false;
    const stored =
      kind === "owned" && this.arrival.born
        ? holders.find((holder) => !before.includes(holder) && isKeptForGood(this, holder))
        : undefined;
    if (stored && !this.mark(state, ["escape"], { holder: stored })) return false;
    if (holders.length > 0 || before.length === 0 || !this.arrival.born) return true;
    if (kind === "owned" && isAboutToHalt(this, state)) return false;
    return this.mark(state, thrown ? ["lost", "throw"] : ["lost"], note);
  }

  /** Ends a call that `admits` this way and whose result leads to the subject by `routes`. */
  finishCall(op: Op, state: SubjectState, way: Way, site: CallSite, routes: readonly (readonly string[])[]): void {
    if (!this.complete(op, state, way, site)) return;
    if (site.forks && !op.model && site.ways.includes(way)) state.forkedResult = op.target;
    const filled =
      state.subject.track.kind === "storage" &&
      state.subject.holders.find((held) => op.target && held.isPartOf(op.target));
    if (!way.thrown && filled && !this.mark(state, ["def"], { holder: filled })) return;
    const mayMove =
      routes.length > 0 ||
      op.roots & state.subject.roots ||
      state.subject.holders.some(({ selectors }) => selectors.length > 0);
    if (!way.thrown && op.target && mayMove && !this.relocate(state, overwrite(state.subject, op.target, routes)))
      return;
    this.resume(op, state, way, site.forks || !site.ways.includes(way));
  }

  protected visit(op: Op, state: SubjectState): boolean {
    this.op = op;
    const { subject } = state;
    if (op.roots & subject.roots) {
      // A callee that sets some bits of what it is pointed to cannot know whether the others matter.
      const setsBits = !this.arrival.born && op.target?.inMemory && combinesBits(op);
      for (const { label, holder, span } of touchesOf(op, subject)) {
        if (setsBits && label === "use" && holder === op.target) continue;
        const isUnsure =
          subject.track.kind === "storage" &&
          label === "use" &&
          !this.arrival.born &&
          subject.standing.phase === UNWRITTEN;
        if (isUnsure && !this.mark(state, ["guess"])) return false;
        if (!this.mark(state, [label], { holder, span })) return false;
      }
      const element = subject.track.kind === "owned" ? heldInSweptArray(op, subject) : undefined;
      if (element && !this.mark(state, ["escape"], { holder: element })) return false;
      for (const captured of op.captures) {
        const holder = subject.holders.find((candidate) => subject.route(captured, candidate));
        if (holder && !this.mark(state, ["escape"], { holder })) return false;
      }
    }
    return !this.subjects.track.watchesWork || !doesWork(op, this.code) || this.mark(state, ["work"]);
  }

  protected write(op: Op, state: SubjectState): boolean {
    const { subject } = state;
    const { instruction, target } = op;
    if (instruction.op === "end") {
      const ended = (holder: Path): Path | undefined =>
        instruction.variables.includes(holder.root.index) ? this.code.variables[holder.root.index] : undefined;
      return this.relocate(state, moveHolders(subject, ended, []));
    }
    if (!target) return true;
    const routes = passagesOf(this.code, op, subject).map(({ port }) => port.steps);
    const isDeclaration = instruction.op === "declare";
    const replaced = subject.holders.find((holder) => holder.parent === target);
    if (replaced && !isDeclaration && subject.track.kind !== "storage") {
      if (!this.mark(state, ["def"], { holder: replaced })) return false;
    }
    if (isDeclaration && subject.track.kind === "storage" && subject.holders.some((held) => held.isPartOf(target))) {
      return this.relocate(state, { holders: [], escapes: false });
    }
    if (routes.length === 0 && !(op.roots & subject.roots) && target.dereferences === 0) {
      if (!subject.holders.some((holder) => holder.selectors.length > 0)) return true;
    }
    if (replaced) state.subject = withoutOtherNames(this.code, op, subject, replaced);
    return this.relocate(state, overwrite(state.subject, target, routes));
  }

  protected decide(op: Op, state: SubjectState, taken: boolean, forced: boolean): boolean {
    if (state.doubt === Trust.Stale) return true;
    const { track } = this.subjects;
    const { subject } = state;
    const { doubts } = track;
    if (doubts && track.kind === "value" && isAsserted(op) && this.readsSubject(op, subject))
      return this.mark(state, ["guess"]);
    if (doubts && this.arrival.forCallers && failsPrecondition(this.code.ops, op, state.at))
      return this.mark(state, ["guess"]);
    const isUnwritten = doubts && track.kind !== "owned" && subject.standing.phase === UNWRITTEN;
    if (isUnwritten && takesForSuccess(this.code.ops, op, state.at)) return this.mark(state, ["guess"]);
    const isChoice = !forced || op.operands[0].reads.some(({ root }) => root.isTemporary);
    if (doubts && isChoice && isPastAllArms(this.code, op, taken)) return this.mark(state, ["guess"]);
    // A callee that has several ways to return has made the choice that this branch only shows.
    if (forced && !op.operands[0].reads.some((path) => path === state.forkedResult)) {
      const isSecondNull =
        doubts && this.arrival.isInferred && track.birth === "null" && !this.readsSubject(op, subject);
      if (isSecondNull && needsSecondNull(this.code.ops, op, taken)) return this.mark(state, ["guess"]);
      if (doubts && this.mayRestOnGuess(op, subject)) this.remark(state, { taken, isForced: true });
      const isRelocking = doubts && track.kind === "lock" && !this.arrival.born && op.operands[0].inMemory;
      return (
        !(isRelocking && isGuessedSide(this.code.ops, op, taken, subject, this.arrival)) || this.mark(state, ["guess"])
      );
    }
    this.remark(state, { taken, isForced: forced });
    if (!doubts) return true;
    if (op.isLoopTest && !taken) this.loopExits.push({ op, node: state.node });
    const isKept = track.kind === "storage" || track.kind === "owned";
    if (isKept && !this.arrival.born && isOpaque(op)) state.subject = subject.changed({ phase: UNWRITTEN });
    return !isGuessedSide(this.code.ops, op, taken, subject, this.arrival) || this.mark(state, ["guess"]);
  }

  protected call(op: Op, state: SubjectState): void {
    followCall(this, op, state);
  }

  protected raised(op: Op, state: SubjectState, thrown: ExceptionType, clause: Op | undefined): boolean {
    // A clause that takes everything says nothing of what can go wrong.
    if (thrown === UNSEEN && op.call && this.subjects.track.kind === "owned" && takesEverything(clause)) return false;
    this.remark(state, { thrown });
    const isOnOpen = this.subjects.track.kind === "owned" && op.operands[0] && state.subject.holderRead(op.operands[0]);
    const isGuess =
      this.arrival.isInTest ||
      hasKnownEncoding(op, thrown) ||
      isDeclaredImpossible(this.code.ops, clause, thrown) ||
      (isOnOpen && isRefusalOfClosed(op, thrown));
    return !isGuess || this.mark(state, ["guess"]);
  }

  protected leave(op: Op, state: SubjectState, value: Value, thrown?: ExceptionType): void {
    if (this.isCredible(state)) leaveFunction(this, op, state, value, thrown);
  }

  protected override followsUnseen(op: Op, state: State): boolean {
    if (this.subjects.track.kind !== "lock" || !op.call) return this.subjects.track.kind === "lock";
    const { opaque, callees } = this.siteOf(op, state);
    // The project's own clean-up code in a `finally` block is written not to throw.
    return opaque && !(op.call.duplicated && callees.length > 0);
  }

  protected override move(state: SubjectState): boolean {
    if (!this.isCredible(state)) return false;
    const { rank } = this.code.ops[state.at];
    if (rank <= this.op.rank && this.repeats.length < MAX_REPEATS) {
      this.repeats.push([rank, this.op.rank]);
    }
    const { subject } = state;
    for (const held of subject.holders) {
      if (!isDead(this, held, state.at)) continue;
      const dead = (holder: Path): Path | undefined => (isDead(this, holder, state.at) ? holder.variable : undefined);
      if (!this.relocate(state, moveHolders(subject, dead, []))) return false;
      break;
    }
    const { track } = this.subjects;
    if (state.subject.holders.length > 0 || !this.arrival.born || track.hasAmbient) return true;
    if (track.reads("exit") && track.kind !== "lock") return true;
    this.machine.addEdge(state.node, this.machine.idleExit(this.op));
    return false;
  }

  protected override met(state: State, merged: State): void {
    if (state === merged) state.node = this.machine.append(state.node, this.code.ops[state.at]);
    else this.machine.addEdge(state.node, merged.node);
  }

  /** Whether a branch that has no choice asks what was as unknown when it was first asked about. */
  private mayRestOnGuess(op: Op, subject: Subject): boolean {
    const { kind } = subject.track;
    const { ops } = this.code;
    if (!this.arrival.born || op.isLoopTest || this.readsSubject(op, subject)) return false;
    if (kind === "value" || kind === "storage") return asksState(op);
    return (kind === "owned" || kind === "lock") && isOpaque(op) && guardsOneCall(ops, op);
  }

  private readsSubject({ operands: [condition] }: Op, { holders }: Subject): boolean {
    return condition.reads.some((path) => holders.some(({ parent }) => parent === path));
  }

  /** The decisions that only the finished machine shows to be guesses. */
  private guesses(birth: Birth | undefined): Decision[] {
    const { machine } = this;
    const { track } = this.subjects;
    if (!track.doubts) return [];
    if (!track.reads("lost") && !track.reads("exit"))
      return [...(birth ? guardedFaults(machine, track, birth) : []), ...revealingDecisions(machine, this.unfilled)];
    const mayBeKept = !birth || (track.kind === "lock" ? machine.exits.length > 0 : machine.occurring.has("lost"));
    return mayBeKept ? [...skippedReleases(machine, birth), ...revealingDecisions(machine, this.unfilled)] : [];
  }

  /** A path that needs memory to have changed out of sight is dropped; one that needs a blurred fact is labelled. */
  private isCredible(state: State): boolean {
    if (state.doubt === Trust.Stale) return false;
    if (state.doubt === Trust.Blurred) state.node = this.machine.append(state.node, this.op, NO_LABELS.with(BLURRED));
    state.doubt = Trust.Sure;
    return true;
  }
}

function combinesBits({ operands }: Op): boolean {
  return operands.length > 0 && (operands[0].operator === "|" || operands[0].operator === "&");
}
