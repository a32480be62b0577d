import { type Branch, type Call, type ExceptionType, type Instruction, UNCAUGHT } from "../../ir/ir.js";
import type { Reached } from "../../program/reach.js";
import type { CallSite } from "../call-site.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { pathAt, termAt } from "../code/ports.js";
import type { Path } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import { ANYTHING, constant, NONZERO, ONE, POSITIVE, Trust, type Value, ZERO } from "../facts/value.js";
import type { Summaries } from "../summaries.js";
import { evaluate } from "./evaluate.js";
import { catchers, exceptionOf, exceptionValue } from "./exceptions.js";
import { Frontier, MAX_VARIANTS } from "./frontier.js";
import type { State } from "./state.js";
import { assign, assume, forget, store } from "./update.js";
import { UNSEEN, type Way } from "./way.js";

type Throw = Extract<Instruction, { op: "throw" }>;

/** The steps that one walk may take: a fixed allowance, and some for each op. */
const BASE_STEPS = 20_000;
const STEPS_PER_OP = 60;

/** Follows the feasible paths through one function. Subclasses say what to make of them. */
export abstract class Walk {
  readonly code: Code;
  steps = 0;
  /** The budget ran out before all paths were followed. */
  exhausted = false;
  readonly frontier: Frontier;
  private readonly running: State[] = [];

  constructor(
    readonly summaries: Summaries,
    readonly reached: Reached,
    /** The calls that are linked already, by op. */
    private readonly sites: readonly (CallSite | undefined)[],
    maxVariants: number = MAX_VARIANTS,
  ) {
    this.code = summaries.code(reached.procedure);
    this.frontier = new Frontier(this.code, maxVariants);
  }

  /** Looks at an op before it runs. This and the other hooks that give a boolean give false to end the path. */
  protected abstract visit(op: Op, state: State): boolean;
  /** Looks at an assignment, a declaration or the end of a scope before the facts change. */
  protected abstract write(op: Op, state: State): boolean;
  /** Looks at one side of a branch. `forced` says that the other side is not feasible. */
  protected abstract decide(op: Op, state: State, taken: boolean, forced: boolean): boolean;
  protected abstract call(op: Op, state: State): void;
  protected abstract raised(op: Op, state: State, thrown: ExceptionType, clause: Op | undefined): boolean;
  protected abstract leave(op: Op, state: State, value: Value, thrown?: ExceptionType): void;

  run(): void {
    const budget = BASE_STEPS + STEPS_PER_OP * this.code.ops.length;
    for (let state = this.next(); state; state = this.next()) {
      if (++this.steps > budget) {
        this.exhausted = true;
        return;
      }
      this.step(this.code.ops[state.at], state);
    }
  }

  /** Goes on at `state.at`. */
  proceed(state: State): void {
    if (this.code.ops[state.at].isJoin) this.meet(state);
    else if (this.move(state)) this.begin(state);
  }

  /** Goes on at `state.at`, together with any equal state there. */
  meet(state: State): void {
    if (this.move(state)) this.met(state, this.frontier.add(state));
  }

  /** Runs the op at `state.at` in just this state. */
  begin(state: State): void {
    this.running.push(state);
  }

  siteOf(op: Op, state: State): CallSite {
    const pointed = op.pointer && evaluate(op.pointer, state).symbol;
    if (pointed) return this.summaries.site(this.reached, op, pointed);
    return this.sites[op.index] ?? this.link(op);
  }

  /** How many of a call's ways lead anywhere. The last is often an unannounced exception that nothing waits for. */
  countFollowed(op: Op, { ways }: CallSite, state: State): number {
    const isLost = op.call?.handler === UNCAUGHT && ways.at(-1)?.thrown === UNSEEN && !this.followsUnseen(op, state);
    return ways.length - Number(isLost);
  }

  /** Whether a call can end in this way; if so, the state learns what that needs. */
  admits(op: Op, state: State, { given }: Way): boolean {
    state.at = op.successors[0];
    for (const condition of given) {
      const term = termAt(this.code, op, condition);
      if (term && !assume(this.code, state, term, condition.value.trusted(Trust.Sure))) return false;
    }
    return true;
  }

  /** Brings the facts past a call that `admits` this way. False when that contradicts them. */
  complete(op: Op, state: State, way: Way, site: CallSite): boolean {
    const { code } = this;
    const returned = way.outcome?.returns;
    const passed = typeof returned === "object" ? op.operands[op.positionOf(returned) ?? -1] : undefined;
    let value: Value | undefined = passed ? evaluate(passed, state) : way.value;
    if (op.accessor && !way.thrown) {
      if (!assume(code, state, op.accessor, value.trusted(Trust.Sure))) return false;
      value = evaluate(op.accessor, state).meet(value) ?? value;
    } else this.clobber(op, state, site);
    for (const { port, value: left } of way.written) {
      const path = pathAt(code, op, port);
      if (path) store(code, state, path, left);
    }
    if (op.target && !way.thrown) store(code, state, op.target, value);
    return true;
  }

  /** Goes on after a call that is `complete`. */
  resume(op: Op, state: State, way: Way, forked: boolean): void {
    if (way.thrown) this.raise(op, state, way.thrown);
    else if (forked) this.meet(state);
    else this.proceed(state);
  }

  /** Whether an unannounced exception goes anywhere but straight to a clause that expects it. */
  protected followsUnseen(_op: Op, _state: State): boolean {
    return false;
  }

  protected link(op: Op): CallSite {
    return this.summaries.site(this.reached, op);
  }

  /** Looks at a state on its way from one op to the next. */
  protected move(_state: State): boolean {
    return true;
  }

  /** `state` goes on as `merged`, which is itself if it is the first of its kind. */
  protected met(_state: State, _merged: State): void {}

  private next(): State | undefined {
    return this.running.pop() ?? this.frontier.take();
  }

  private step(op: Op, state: State): void {
    if (!this.visit(op, state)) return;
    switch (op.kind) {
      case "branch":
        this.branch(op, state);
        return;
      case "call":
        this.call(op, state);
        return;
      case "return":
        this.returnFrom(op, state);
        return;
      case "throw":
        this.raise(op, state, exceptionOf(evaluate(op.operands[0], state)) ?? (op.instruction as Throw).type);
        return;
      case "halt":
        return;
    }
    state.at = op.successors[0];
    if (op.kind === "assign") this.assignment(op, state);
    else if (this.write(op, state)) {
      if (op.target) forget(state, op.target);
      this.proceed(state);
    }
  }

  private returnFrom(op: Op, state: State): void {
    const [operand] = op.operands;
    const value = operand ? evaluate(operand, state) : ANYTHING;
    const sides = operand && this.sidesOf(operand, value, state);
    if (!sides) this.leave(op, state, value);
    else for (const [side, truth] of sides) this.leave(op, side, truth);
  }

  private assignment(op: Op, state: State): void {
    const { target } = op;
    const [source] = op.operands;
    if (!target) return;
    const value = evaluate(source, state);
    const matters = target.term !== undefined && this.code.facts.isLive(target.term, state.at);
    const sides = matters ? this.sidesOf(source, value, state) : undefined;
    if (!sides) this.assignIn(op, target, state, value, false);
    else for (const [side, truth] of sides) this.assignIn(op, target, side, truth, sides.length > 1);
  }

  private assignIn(op: Op, target: Path, state: State, value: Value, forked: boolean): void {
    if (!this.write(op, state)) return;
    assign(this.code, state, target, op.operands[0], value);
    if (forked) this.meet(state);
    else this.proceed(state);
  }

  /** A condition that is kept for later splits the state, so that the two stay correlated. Undefined for other terms. */
  private sidesOf(term: Term, value: Value, state: State): [State, Value][] | undefined {
    if (!value.has(0) || value.isZero) return undefined;
    const isCondition = term.kind === TermKind.Test || term.kind === TermKind.Instance;
    const retested = term.kind !== TermKind.Constant && this.code.facts.isLive(term.mirror ?? term, state.at);
    const isFlag = term.kind === TermKind.Arithmetic ? term.operator === "&" : term.value.high === 1;
    if (!(isCondition || (retested && (isFlag || term.mirror)))) return undefined;
    const sides: [State, Value][] = [
      [state.copy(), isCondition ? ONE : (value.meet(NONZERO) ?? NONZERO)],
      [state, ZERO],
    ];
    return sides.filter(([side, truth]) => assume(this.code, side, term, truth.trusted(Trust.Sure)));
  }

  private branch(op: Op, state: State): void {
    const { next, otherwise, origin } = op.instruction as Branch;
    const [condition] = op.operands;
    const { doubt } = state;
    const other = state.copy();
    state.at = next;
    other.at = otherwise;
    const holds = this.admitsSide(op, state, NONZERO);
    const fails = this.admitsSide(op, other, ZERO);
    if (fails && origin === "loop") {
      // A loop that waits for memory to change does end.
      const isShared = condition.reads.some(
        ({ dereferences, root }) => dereferences > 0 || root.isGlobal || root.type !== "struct",
      );
      if (other.doubt === Trust.Stale && isShared) other.doubt = doubt;
      this.assumeExactBound(condition, other);
    }
    if (fails && this.decide(op, other, false, !holds || state.doubt > doubt)) this.proceed(other);
    if (holds && this.decide(op, state, true, !fails || other.doubt > doubt)) this.proceed(state);
  }

  private admitsSide({ operands, restated }: Op, side: State, truth: Value): boolean {
    return assume(this.code, side, operands[0], truth) && (!restated || assume(this.code, side, restated, truth));
  }

  /** A counting loop stops on its bound, so that `i == n` afterwards means that it ran to its end. */
  private assumeExactBound({ kind, left, otherwise }: Term, state: State): void {
    if (kind !== TermKind.Test || left.kind === TermKind.Test) return;
    const edge = Number.isFinite(otherwise.low) ? otherwise.low : otherwise.high;
    if (left.kind === TermKind.Order ? edge !== 0 : !Number.isFinite(edge)) return;
    const known = state.facts.get(left);
    const exact = known?.meet(left.kind === TermKind.Order ? ZERO : constant(edge));
    if (exact) state.facts = state.facts.with(left, exact);
  }

  private clobber(op: Op, state: State, site: CallSite): void {
    for (const { kind, path } of op.operands) if (kind === TermKind.Address && path) forget(state, path);
    if (op.model) return;
    state.afterCall = true;
    if (site.callees.length === 0) return;
    for (let fact = state.facts; fact.rest; fact = fact.rest) {
      const { term } = fact;
      if (term.inMemory && term.reads.some((path) => path.inMemory && site.writes(path)))
        state.facts = state.facts.without(term);
    }
  }

  private raise(op: Op, state: State, thrown: ExceptionType): void {
    const handler = (op.instruction as Call).handler ?? UNCAUGHT;
    for (const { clause, type } of catchers(this.code.ops, handler, thrown)) {
      const expected = clause?.instruction.op === "catch" && clause.instruction.types.length > 0;
      if (thrown === UNSEEN && !expected && !this.followsUnseen(op, state)) continue;
      const caught = state.copy();
      if (!this.raised(op, caught, type, clause)) continue;
      if (!clause) {
        this.leave(op, caught, ANYTHING, type);
        continue;
      }
      caught.at = clause.instruction.op === "catch" ? clause.instruction.next : clause.index;
      if (clause.instruction.op === "catch" && clause.target) {
        store(this.code, caught, clause.target, type.length > 0 ? exceptionValue(type) : POSITIVE);
      }
      this.meet(caught);
    }
  }
}
