import type { Code } from "../code/code.js";
import type { State } from "./state.js";

/** How many states with different facts an op keeps apart for one state of the subject. Further ones are blurred. */
export const MAX_VARIANTS = 8;

interface Arrival {
  state: State;
  rank: number;
  /** Breaks ties, so that exact states go before blurred ones. */
  serial: number;
  waiting: boolean;
  /** The state that came to the same op before it. */
  earlier: Arrival | undefined;
}

/** The states that wait at joins. They leave in reverse postorder, so that those that can merge meet first. */
export class Frontier {
  hasBlurred = false;
  /** For each op, the latest arrival. */
  private seen: (Arrival | undefined)[] | undefined;
  private readonly heap: Arrival[] = [];
  private serial = 0;

  constructor(
    private readonly code: Code,
    private readonly maxVariants: number,
  ) {}

  /** Adds a state and gives it back, or gives the known state that covers it. */
  add(state: State): State {
    state.facts = this.code.facts.keepLive(state.facts, state.at);
    this.seen ??= new Array(this.code.ops.length);
    const first = this.seen[state.at];
    const { subject } = state;
    let variants = 0;
    let last: Arrival | undefined;
    for (let arrival = first; arrival; arrival = arrival.earlier) {
      if (arrival.state.subject !== subject && !subject?.equals(arrival.state.subject)) continue;
      if (arrival.state.facts.equals(state.facts)) return absorb(arrival, state);
      variants++;
      last ??= arrival;
    }
    if (last && variants > this.maxVariants) {
      this.hasBlurred = true;
      state.facts = last.state.facts.blur(state.facts);
      if (last.waiting || state.facts === last.state.facts) {
        last.state.facts = state.facts;
        return absorb(last, state);
      }
    }
    const arrival = { state, rank: this.code.ops[state.at].rank, serial: this.serial++, waiting: true, earlier: first };
    this.seen[state.at] = arrival;
    this.push(arrival);
    return state;
  }

  take(): State | undefined {
    const { heap } = this;
    const first = heap[0];
    const moved = heap.pop();
    if (!moved) return undefined;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], moved)) break;
      heap[hole] = heap[child];
      hole = child;
    }
    if (heap.length > 0) heap[hole] = moved;
    first.waiting = false;
    return first.state.copy();
  }

  private push(arrival: Arrival): void {
    const { heap } = this;
    let hole = heap.length;
    for (; hole > 0 && precedes(arrival, heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1)
      heap[hole] = heap[(hole - 1) >> 1];
    heap[hole] = arrival;
  }
}

function precedes(a: Arrival, b: Arrival): boolean {
  return a.rank < b.rank || (a.rank === b.rank && a.serial < b.serial);
}

function absorb({ state, waiting }: Arrival, other: State): State {
  if (waiting) {
    state.given = state.given.join(other.given);
    state.afterCall ||= other.afterCall;
    state.afterWrite ||= other.afterWrite;
    state.doubt = Math.min(state.doubt, other.doubt);
  }
  return state;
}
