import { KeyedSummaryKind, type Reached, SummaryKind } from "../../program/reach.js";
import type { Code } from "../code/code.js";
import {
  type Condition,
  conditionsKey,
  isDirect,
  isInObject,
  type Port,
  portKey,
  portOf,
  portsKey,
} from "../code/ports.js";
import { isTrustedCall, isTrustedDespiteAnnotation } from "../doubt/beliefs.js";
import { isEmptinessTest, isInferredAt } from "../doubt/needless-tests.js";
import { isSettledByTest, isTestFile } from "../doubt/test-code.js";
import type { Path } from "../facts/path.js";
import { maskOf } from "../facts/term.js";
import { NONZERO, Trust } from "../facts/value.js";
import { NO_LABELS, ORIGIN } from "../labels.js";
import type { Locks } from "../locks/locks.js";
import { OtherLocks } from "../locks/other-locks.js";
import type { Summaries } from "../summaries.js";
import { State } from "../walk/state.js";
import type { Survey } from "../walk/survey.js";
import { joinWays } from "../walk/way.js";
import type { Birth, Demand, Export, Life } from "./birth.js";
import { callBirths, mayBeget } from "./call-births.js";
import { isEverTouched, isKeptToTheEnd } from "./dry-run.js";
import type { SubjectMachine } from "./exits.js";
import { exportedPorts, InheritedBirths } from "./inherited-births.js";
import { OPENING_BITS, Opening, openingsOf } from "./openings.js";
import { canOccur } from "./outermost.js";
import type { Sinks } from "./sinks.js";
import { type Standing, Subject, UNCHANGED } from "./subject.js";
import { type SubjectState, SubjectWalk } from "./subject-walk.js";
import type { Track } from "./track.js";
import { ValueBirths } from "./value-births.js";
import { mayReachCallers } from "./ways-out.js";

/** How many sets of facts are kept apart for a subject that may come to harm. */
const EXACT_VARIANTS = 16;
/** How many subjects one call can hand to its caller. */
const MAX_EXPORTS = 24;
/** The steps that the subjects of one track may take in one function, beyond some for each op. */
const BASE_STEPS = 100_000;
const STEPS_PER_OP = 200;

export interface Lives {
  readonly lives: readonly Life[];
  /** A budget ran out before all subjects were followed to their ends. */
  readonly exhausted: boolean;
}

const NO_EXPORTS: readonly Export[] = [];
const NO_LIVES: Lives = { lives: [], exhausted: false };

/** Builds the machines of one track on demand. A callee's component is shared by all its callers and subjects. */
export class Subjects {
  readonly otherLocks: OtherLocks;
  private readonly passedMachines = new KeyedSummaryKind<SubjectMachine>();
  private readonly leftInMemory = new KeyedSummaryKind(areNone);
  private readonly exported = new SummaryKind((reached) => this.findExports(reached, "result"), areNone);

  constructor(
    readonly track: Track,
    readonly summaries: Summaries,
    readonly locks: Locks,
    readonly sinks: Sinks,
  ) {
    this.otherLocks = new OtherLocks(summaries);
  }

  /** The subjects that appear in a function. If it `wantsOnlyHarm`, the others go at once, as machines are large. */
  lives(reached: Reached, demand: Demand, wantsOnlyHarm = false): Lives {
    const { track, summaries } = this;
    const mayLack = track.deeds !== 0 && (demand === "all" || !track.sink);
    if (mayLack && !summaries.footprint(reached).does(track.deeds)) return NO_LIVES;
    const code = summaries.code(reached.procedure);
    const survey = summaries.survey(reached);
    const births: Birth[] = [];
    const values = new ValueBirths(this, reached, code, demand, births);
    const inherited = new InheritedBirths(this, reached, code, demand, values, births);
    values.findAtEntry();
    const { openings } = values;
    const ofCalls = Opening.Described | (track.event ? Opening.Call : 0) | (inherited.areSought ? Opening.Linked : 0);
    for (const entry of openingsOf(code)) {
      if (!(entry & (openings | ofCalls))) continue;
      const index = entry >> OPENING_BITS;
      if (!survey.arrivals[index]) continue;
      const op = code.ops[index];
      if (entry & openings) values.findAt(op);
      const site = entry & ofCalls ? survey.sites[index] : undefined;
      if (!site) continue;
      if (typeof demand !== "object" && mayBeget(track, op)) births.push(...callBirths(this, reached, code, op));
      if (site.callees.length === 1 && inherited.areSought) inherited.findAt(op, site);
    }
    if (births.length === 0) return NO_LIVES;
    const lives: Life[] = [];
    let exhausted = false;
    let steps = BASE_STEPS + STEPS_PER_OP * code.ops.length;
    for (const birth of births) {
      if (track.kind === "lock" && !this.locks.matters(reached, birth, track, demand !== "all")) continue;
      if (this.comesToNothing(code, birth, demand, wantsOnlyHarm)) continue;
      if (steps < 0) return { lives, exhausted: true };
      const life = this.follow(reached, birth, survey, demand !== "all");
      steps -= life.machine.steps;
      exhausted ||= life.machine.exhausted;
      if (!wantsOnlyHarm || this.mayComeToHarm(life)) lives.push(life);
    }
    return { lives, exhausted };
  }

  /** Whether the shape of the code shows that following the subject would give nothing that is asked for. */
  private comesToNothing(code: Code, birth: Birth, demand: Demand, wantsOnlyHarm: boolean): boolean {
    const { track } = this;
    const { afterwards } = birth;
    if (demand !== "all") return track.endsAtEscape && !mayReachCallers(code, birth);
    if (track.needsLoss) return wantsOnlyHarm && isKeptToTheEnd(code, birth);
    return (
      track.needsTouch && afterwards !== undefined && !isEverTouched(code, track, afterwards.at, afterwards.holders)
    );
  }

  /** False if the labels that can occur in a life already make every formula false. */
  private mayComeToHarm(life: Life): boolean {
    return this.track.formulas.mayHoldWith((name) => canOccur(this, life, name));
  }

  /** The subjects that a function hands to its callers. */
  exports(reached: Reached, demand: Exclude<Demand, "all">): readonly Export[] {
    const { reach } = this.summaries;
    return typeof demand === "object"
      ? reach.keyedSummary(this.leftInMemory, reached, demand.name, () => this.findExports(reached, demand))
      : reach.summary(this.exported, reached);
  }

  private findExports(reached: Reached, demand: Demand): readonly Export[] {
    const { lives } = this.lives(reached, demand);
    if (lives.length === 0) return NO_EXPORTS;
    const exports = new Map<string, Export>();
    for (const life of lives) {
      if (life.birth.qualities.includes("macro")) continue;
      const { machine } = life;
      if (machine.outcomes.every(({ ports }) => ports.length === 0)) continue;
      const unguessed = machine.occurring.has("guess") ? machine.nodesAfter([0], "guess") : undefined;
      machine.outcomes.forEach((outcome, index) => {
        if (unguessed && !unguessed.has(machine.exits[index])) return;
        const ports = exportedPorts(life, index, this);
        const { value, given } = outcome.way;
        if (ports.length === 0 || exports.size === MAX_EXPORTS) return;
        // Callers mostly know their arguments, and seldom what lies in memory.
        const onArguments = given.filter(({ port }) => port.steps.length === 0 && typeof port.root === "number");
        const key = `${portsKey(ports)} ${(this.track.kind === "lock" ? value.coarse() : value).key} ${conditionsKey(this.track.kind === "owned" ? onArguments.filter(isOnNull) : onArguments)}`;
        const known = exports.get(key);
        if (!known) exports.set(key, { life, index, exit: { way: outcome.way, ports, standing: outcome.standing } });
        // One exit stands for those that are alike, so it needs only what they all need.
        else if (this.track.kind === "owned") known.exit.way = joinWays(known.exit.way, outcome.way);
      });
    }
    return exports.size === 0 ? NO_EXPORTS : [...exports.values()];
  }

  /** The component of a function that gets the subject by `ports`, with what its caller knows. */
  passed(
    reached: Reached,
    ports: readonly Port[],
    { holds, isReentrant }: Standing,
    conditions: readonly Condition[],
  ): SubjectMachine {
    const sorted = ports.length > 1 ? ports.toSorted((a, b) => (portKey(a) < portKey(b) ? -1 : 1)) : ports;
    const key = `${portsKey(sorted)} ${holds} ${isReentrant} ${conditionsKey(conditions)}`;
    return this.summaries.reach.keyedSummary(this.passedMachines, reached, key, () => {
      const code = this.summaries.code(reached.procedure);
      const named = sorted.map((port) => ({ port, paths: entryPaths(code, port) }));
      // The caller has its own names for what it passed directly.
      const callers = named.flatMap(({ port, paths }) => (isDirect(port) ? paths : []));
      const walk = new SubjectWalk(this, reached, this.summaries.survey(reached), {
        born: false,
        forCallers: true,
        isInferred: false,
        meansEmpty: false,
        isInTest: false,
        accompanied:
          this.track.kind !== "lock" &&
          (this.track.kind === "address" || this.track.kind === "value" || ports.some(isInObject)),
        keeps: (holder) => !callers.includes(holder),
      });
      const state = new State();
      const standing = { phase: "", holds, isReentrant, inNewObject: false };
      state.subject = new Subject(this.track, [...new Set(named.flatMap(({ paths }) => paths))], standing);
      state.node = walk.machine.addNode(code.ops[0], this.track.add(this.track.entryLabels(code.procedure), "entry"));
      for (const term of code.conditions) {
        const port = portKey(portOf(term.reads[0]));
        const known = conditions.find(
          (condition) => portKey(condition.port) === port && condition.mask === maskOf(term),
        );
        if (known) state.given = state.given.with(term, known.value);
      }
      walk.op = code.ops[0];
      walk.begin(state);
      walk.run();
      const machine = walk.finish();
      // A callee in which nothing happens needs no box, only its outcomes.
      if (machine.occurring === NO_LABELS) machine.discardGraph();
      return machine;
    });
  }

  /**
   * Most subjects come to no harm even on the paths that blurred facts let through, and those are far cheaper to
   * follow. Facts are kept apart only for the others.
   */
  private follow(reached: Reached, birth: Birth, survey: Survey, forCallers: boolean): Life {
    const lifeOf = ({ machine }: SubjectWalk): Life => ({ reached, birth, machine });
    const isRough = !forCallers && !this.track.reads("exit");
    let walk = this.walk(reached, birth, survey, forCallers, isRough ? 0 : undefined);
    if (isRough && walk.frontier.hasBlurred && (walk.exhausted || this.mayComeToHarm(lifeOf(walk)))) {
      walk = this.walk(reached, birth, survey, forCallers, EXACT_VARIANTS);
    }
    const machine = walk.finish(birth);
    const isSuspect = this.track.birth === "null" && this.track.doubts && machine.occurring.has("deref");
    const origin = machine.notes.findIndex((note) => note?.bornInside);

    if (isSuspect && isTrustedCall(this.summaries, reached.procedure, birth)) machine.label(origin, "guess");
    return lifeOf(walk);
  }

  private walk(reached: Reached, birth: Birth, survey: Survey, forCallers: boolean, maxVariants?: number): SubjectWalk {
    const { op, inner, holder } = birth;
    const { ops } = this.summaries.code(reached.procedure);
    const isInTest = !forCallers && this.track.doubts && isTestFile(reached.procedure.home);
    const walk = new SubjectWalk(
      this,
      reached,
      survey,
      {
        born: true,
        forCallers,
        isInTest,
        isInferred: isInferredAt(ops, op, holder),
        meansEmpty: this.track.birth === "null" && isEmptinessTest(ops, op),
        accompanied: this.track.kind === "value" && (inner?.exit.ports.every(isInObject) ?? false),
        keeps: () => birth.staysInMemory && (forCallers || !this.track.needsTouch),
      },
      maxVariants,
    );
    const { machine } = walk;
    walk.op = op;
    let origin = machine.addNode(op, this.track.entryLabels(reached.procedure));
    if (inner) {
      origin = machine.returnPort(machine.addBox(origin, op, inner.life.machine), inner.index);
      origin = machine.append(origin, op, NO_LABELS, { holder, bornInside: this.track.birth });
    } else {
      const labels = NO_LABELS.withAll([ORIGIN, this.track.birth, ...birth.qualities]);
      origin = machine.append(origin, op, labels, { holder, ...birth.note });
    }
    const isDeclaredNull = this.track.birth === "null" && this.track.doubts && !inner;
    const isSettled = isInTest && isSettledByTest(walk.code, birth, this.track.kind);
    if (isSettled || (isDeclaredNull && isTrustedDespiteAnnotation(this.summaries, reached.procedure, op))) {
      origin = machine.append(origin, op, NO_LABELS.with("guess"));
    }
    const arrivals = survey.arrivals[op.index] ?? [];
    const isReentrant =
      this.track.kind === "lock" &&
      holder !== undefined &&
      this.locks.reentrancy.isMadeReentrant(reached.procedure, holder);
    const standing = isReentrant ? { phase: "", holds: 0, isReentrant, inNewObject: false } : UNCHANGED;
    const credible = arrivals.filter(({ doubt }) => doubt !== Trust.Stale);
    for (const arrival of credible.length > 0 || this.track.kind === "value" ? credible : arrivals) {
      const state = arrival.copy();
      state.at = op.index;
      state.doubt = Trust.Sure;
      state.node = origin;
      const holders =
        this.track.kind === "object" ? birth.holders.filter((held) => !isNull(held, state)) : birth.holders;
      state.subject = new Subject(this.track, holders, standing);
      birth.start(walk, state as SubjectState);
    }
    walk.run();
    return walk;
  }
}

/** A parameter that the function assigns has two names on entry. */
function entryPaths(code: Code, { root, steps }: Port): Path[] {
  const starts = typeof root === "number" ? [code.variables[root], code.entryValues[root]] : [code.global(root)];
  return starts.map((start) => start.extend(steps));
}

function isOnNull({ value, mask }: Condition): boolean {
  return mask === undefined && value.equals(NONZERO);
}

/** A wrapper that could not be made is no name for what it would have wrapped. */
function isNull({ parent }: Path, { facts }: State): boolean {
  return parent?.term !== undefined && (facts.get(parent.term)?.isZero ?? false);
}

function areNone(exports: readonly Export[]): boolean {
  return exports.length === 0;
}
