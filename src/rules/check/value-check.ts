import { Checker } from "../../checker/checker.js";
import { PerComponent } from "../../checker/per-component.js";
import type { Rsm } from "../../checker/rsm.js";
import type { Strategy } from "../../checker/strategy.js";
import { and, atom, existsUntil, type Formula, not } from "../../logic/formula.js";
import { avoiding, holdsLocally, mayHold, mayHoldUpTo, settles } from "../../logic/shortcuts.js";
import { BLURRED, NO_LABELS, ORIGIN } from "../../model/labels.js";
import type { Locks } from "../../model/locks/locks.js";
import type { Life } from "../../model/subjects/birth.js";
import { canOccur, outermost } from "../../model/subjects/outermost.js";
import type { Sinks } from "../../model/subjects/sinks.js";
import { Subjects } from "../../model/subjects/subjects.js";
import { Track } from "../../model/subjects/track.js";
import type { Summaries } from "../../model/summaries.js";
import type { Procedure } from "../../program/procedure.js";
import type { Tracked } from "../../project/dependencies.js";
import { findingOf } from "../explain/finding-of.js";
import { lockNameAt } from "../explain/lock-names.js";
import { routeOf, type Stop } from "../explain/route.js";
import { holderName } from "../explain/words.js";
import type { RawFinding } from "../finding.js";
import type { Rule } from "../rule.js";
import { propositionsOf, type RuleCheck, type Verdict } from "./rule-check.js";

/** How many ends of one subject's witnesses are read. */
const MAX_ENDS = 200;

interface Query {
  readonly rule: Rule;
  /** Finds only what does not depend on a blurred fact. */
  readonly sure: Checker;
  readonly any: Checker;
  readonly faultyExits: PerComponent<Tracked<ReadonlySet<number>>>;
}

export interface Model {
  readonly summaries: Summaries;
  readonly locks: Locks;
  readonly sinks: Sinks;
}

/** Checks the rules whose subjects are values that are born at one proposition. */
export class ValueCheck implements RuleCheck {
  milliseconds = 0;
  private readonly subjects: Subjects;
  private readonly queries: Query[];

  constructor(
    { summaries, locks, sinks }: Model,
    readonly rules: readonly Rule[],
    birth: string,
    strategy: Strategy,
  ) {
    const track = new Track(birth, propositionsOf(rules), rules[0].events, {
      areSettledBy: (labels) => rules.every(({ violation }) => settles(violation, labels.has)),
      mayHoldUpTo: (barrier, canOccur) => rules.some(({ violation }) => mayHoldUpTo(violation, barrier, canOccur)),
      mayHoldWith: (canOccur) => rules.some(({ violation }) => mayHold(violation, canOccur)),
    });
    this.subjects = new Subjects(track, summaries, locks, sinks);
    this.queries = rules.map((rule) => {
      const fromOrigin = (violation: Formula): Checker =>
        new Checker(existsUntil(not(atom(ORIGIN)), and(atom(ORIGIN), rule.at, violation)), strategy);
      return {
        rule,
        sure: fromOrigin(avoiding(rule.violation, BLURRED)),
        any: fromOrigin(rule.violation),
        faultyExits: new PerComponent(),
      };
    });
  }

  get contexts(): number {
    return this.queries.reduce((sum, { sure, any }) => sum + sure.contexts + any.contexts, 0);
  }

  check(procedure: Procedure, verdict: Verdict): void {
    const { subjects } = this;
    const { lives, exhausted } = subjects.lives(subjects.summaries.reach.of(procedure), "all", true);
    verdict.incomplete ||= exhausted;
    if (lives.length === 0) return;
    for (const query of this.queries) {
      const causes = new Set<string>();
      for (const life of lives) {
        const rsm = this.machineFor(query, life);
        if (!rsm || this.isReportedInside(query, life)) continue;
        const witnesses = this.witnesses(query.sure, life, rsm);
        for (const witness of witnesses) report(query.rule, life, witness, causes, verdict.findings);
        if (witnesses.length > 0 || verdict.incomplete || !life.machine.occurring.has(BLURRED)) continue;
        verdict.incomplete = this.witnesses(query.any, life, rsm).length > 0;
      }
    }
  }

  machines(procedure: Procedure): { subject: string; rsm: Rsm }[] {
    return this.subjects.lives(this.subjects.summaries.reach.of(procedure), "all").lives.map((life) => ({
      subject: holderName(life.machine.code, life.birth.holder) ?? "",
      rsm: { component: outermost(this.subjects, life), node: 0 },
    }));
  }

  /** Undefined when the labels that can occur already make the formula false. */
  private machineFor({ rule }: Query, life: Life): Rsm | undefined {
    const { inner, qualities } = life.birth;
    if (!mayHold(rule.violation, (name) => canOccur(this.subjects, life, name))) return undefined;
    // A callee cannot know that this function took the lock from its own caller, say.
    const here = NO_LABELS.withAll([this.subjects.track.birth, ...qualities]);
    if ((!inner || qualities.length > 0) && !holdsLocally(rule.at, here.has)) return undefined;
    return { component: outermost(this.subjects, life), node: 0 };
  }

  /** Each from the origin on. Those that never leave the callee in which the subject is born are the callee's own. */
  private witnesses(checker: Checker, life: Life, rsm: Rsm): Stop[][] {
    const witnesses: Stop[][] = [];
    let ends = 0;
    for (const run of checker.witnesses(rsm)) {
      const route = routeOf(run, true);
      const isOwn = !life.birth.inner || route[route.length - 1].callers[0]?.box !== life.machine.boxes[0];
      if (isOwn) witnesses.push(route.slice(route.findIndex(({ labels }) => labels.has(ORIGIN))));
      if (++ends === MAX_ENDS) break;
    }
    return witnesses;
  }

  /** Whether the subject comes out of its callee by an exit that is already that callee's finding. */
  private isReportedInside(query: Query, life: Life): boolean {
    const { dependencies } = this.subjects.summaries.program;
    for (let inner = life.birth.inner; inner && this.subjects.track.reads("exit"); inner = inner.life.birth.inner) {
      const callee = inner.life;
      const faulty = dependencies.memo(query.faultyExits, callee.machine, () => {
        const rsm = this.machineFor(query, callee);
        const ends = rsm ? this.witnesses(query.any, callee, rsm).map((witness) => witness[witness.length - 1]) : [];
        return new Set(
          ends
            .filter(({ machine }) => machine === rsm?.component)
            .map(({ machine, node }) => machine.exits.indexOf(node)),
        );
      });
      if (faulty.has(inner.index)) return true;
    }
    return false;
  }
}

/** One cause gives one finding; a loss gives one for each place, and one in all for its exception paths. */
function report(
  rule: Rule,
  { birth }: Life,
  witness: readonly Stop[],
  causes: Set<string>,
  findings: RawFinding[],
): void {
  const end = witness[witness.length - 1];
  const place = `end ${end.callers[0]?.box.op.index ?? end.op.index} ${end.note.span ?? ""}`;
  const keys = [`${place} ${end.note.holder?.id ?? birth.holder?.id}`];
  const pair =
    rule.join && ([lockNameAt(witness[0], witness[0].note.holder), lockNameAt(end, end.note.other)] as const);
  const isLoss = (end.labels.has("lost") || end.labels.has("exit")) && rule.report === "end";
  const cause = `birth ${birth.op.instruction.span} ${(birth.op.call ? birth.holder : birth.holder?.variable)?.id}`;
  if (pair) keys[0] = `${pair}`;
  else if (!isLoss) keys.push(cause);
  else if (witness.some(({ note }) => note.thrown)) keys[0] = `${cause} thrown`;
  else keys.push(`${cause} ${place}`);
  if (keys.some((key) => causes.has(key))) return;
  for (const key of keys) causes.add(key);
  if (!pair) findings.push(findingOf(rule, witness, birth.holder));
  else if (pair[0] && pair[1] && pair[0] !== pair[1]) {
    findings.push({ ...findingOf(rule, witness, birth.holder), pair: [pair[0], pair[1]] });
  }
}
