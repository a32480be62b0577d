import type { ExceptionType } from "../../ir/ir.js";
import type { Reached } from "../../program/reach.js";
import type { CallSite } from "../call-site.js";
import type { Op } from "../code/op.js";
import { type Condition, conditionOn, conditionsKey, portOf } from "../code/ports.js";
import { DEREFERENCE } from "../facts/path.js";
import { ANYTHING, Trust, type Value } from "../facts/value.js";
import type { Summaries } from "../summaries.js";
import { isUnchecked } from "./exceptions.js";
import { State } from "./state.js";
import { Walk } from "./walk.js";
import { mergeWays, newWay, RETURNS_ANYTHING, sideEffectsKey, type Way } from "./way.js";

/** How many ways of returning, and how many of throwing, a function's summary tells apart. */
const MAX_WAYS = 5;

/** What a walk with no subject finds out about a function. */
export interface Survey {
  /** Empty for a function that never returns. */
  readonly ways: readonly Way[];
  /** For each op, the states in which it runs. */
  readonly arrivals: readonly (readonly State[] | undefined)[];
  /** For each call that it reaches. */
  readonly sites: readonly (CallSite | undefined)[];
  readonly exhausted: boolean;
}

export function survey(summaries: Summaries, reached: Reached): Survey {
  const sites: (CallSite | undefined)[] = [];
  const walk = new SurveyWalk(summaries, reached, sites);
  walk.proceed(new State());
  walk.run();
  const { arrivals, exhausted } = walk;
  return { ways: exhausted ? [RETURNS_ANYTHING] : summarise(walk.ways), arrivals, sites, exhausted };
}

function summarise(all: readonly Way[]): readonly Way[] {
  let ways = mergeWays(all, ({ value, thrown, written }) => (thrown ? "" : `${value.key} ${conditionsKey(written)}`));
  const returns = (): number => ways.filter((way) => !way.thrown).length;
  ways = mergeWays(ways, sideEffectsKey);
  if (returns() > MAX_WAYS) ways = mergeWays(ways, ({ value }) => value.coarse().key);
  let thrown = 0;
  return ways.filter((way) => !way.thrown || ++thrown <= MAX_WAYS);
}

/** How the function ends in this state, in its callers' terms. */
export function wayOut(state: State, value: Value, thrown: ExceptionType | undefined): Way {
  const written: Condition[] = [];
  for (let fact = state.facts; fact.rest; fact = fact.rest) {
    const { path } = fact.term;
    if (path?.length === 1 && path.step === DEREFERENCE && path.root.parameter !== undefined && !fact.value.symbol) {
      written.push({ port: portOf(path), mask: undefined, value: fact.value });
    }
  }
  const given = new Array<Condition>(state.given.size);
  for (let fact = state.given; fact.rest; fact = fact.rest)
    given[given.length - fact.size] = conditionOn(fact.term, fact.value);
  // The address of a local means nothing to a caller.
  const known = value.symbol?.startsWith("&") ? value.coarse() : value;
  return newWay(known.trust === Trust.Stale && known.has(0) ? ANYTHING : known, thrown, given, written);
}

class SurveyWalk extends Walk {
  readonly ways: Way[] = [];
  readonly arrivals: (State[] | undefined)[] = new Array(this.code.ops.length);
  private latest: State[] = [];

  constructor(
    summaries: Summaries,
    reached: Reached,
    private readonly linked: (CallSite | undefined)[],
  ) {
    super(summaries, reached, linked);
    linked.length = this.code.ops.length;
  }

  protected override link(op: Op): CallSite {
    const site = super.link(op);
    this.linked[op.index] = site;
    return site;
  }

  protected visit(op: Op, state: State): boolean {
    const known = this.arrivals[op.index];
    for (let at = 0; known && at < known.length; at++)
      if (known[at].facts === state.facts && known[at].doubt <= state.doubt) return true;
    // Most ops leave the state as it was, and then share one copy of it.
    const last = this.latest[0];
    const isSame = last?.facts === state.facts && last.given === state.given && last.doubt === state.doubt;
    if (!isSame || last.afterCall !== state.afterCall || last.afterWrite !== state.afterWrite)
      this.latest = [state.copy()];
    if (known && known.length > 1) known.push(this.latest[0]);
    else this.arrivals[op.index] = known ? [known[0], this.latest[0]] : this.latest;
    return true;
  }

  protected call(op: Op, state: State): void {
    const site = this.siteOf(op, state);
    const { ways } = site;
    const count = this.countFollowed(op, site, state);
    for (let at = 0; at < count; at++) {
      const way = ways[at];
      const side = at < count - 1 ? state.copy() : state;
      if (this.admits(op, side, way) && this.complete(op, side, way, site)) this.resume(op, side, way, site.forks);
    }
  }

  protected leave(op: Op, state: State, value: Value, thrown?: ExceptionType): void {
    // An unchecked exception is visible where it is thrown, and to callers that the thrower's file shows it to.
    const isFar =
      op.call && this.siteOf(op, state).callees.some(({ procedure }) => procedure.file !== this.reached.procedure.file);
    if (thrown && isFar && isUnchecked(thrown)) return;
    const way = wayOut(state, value, thrown);
    const sure = way.given.filter((condition) => condition.value.trust === Trust.Sure);
    this.ways.push(sure.length === way.given.length ? way : newWay(way.value, thrown, sure, way.written));
  }

  protected write(): boolean {
    return true;
  }

  protected decide(): boolean {
    return true;
  }

  protected raised(): boolean {
    return true;
  }
}
