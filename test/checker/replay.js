import { initialState, keyOf, nodeOf, successors } from "./oracles.js";

/** How often a lasso's loop is gone round, since what holds in it may depend on the stack that it builds. */
const LAPS = 3;

function boxesOf(step) {
  const boxes = [];
  for (let frame = step.stack; frame; frame = frame.caller) boxes.unshift(`b${frame.box}`);
  return boxes;
}

/**
 * The ways to read a run on a `randomModel` as states that each follow from the last, or stay in an exit.
 * There are two where staying in an exit looks like calling the same box again, at an entry that is that exit.
 */
function readingsOf(model, { steps, loopStart }) {
  const places = steps.map((step) => ({
    component: step.component.name,
    node: step.component.nodeName(step.node),
    boxes: boxesOf(step),
  }));
  if (loopStart !== undefined) {
    const loop = places.slice(loopStart + 1);
    // The frames beneath the loop's lowest point stay, and each lap puts the same boxes on top of them.
    const kept = Math.min(...places.slice(loopStart).map(({ boxes }) => boxes.length));
    const growth = places.at(-1).boxes.length - places[loopStart].boxes.length;
    const top = nodeOf(model, places[loopStart]).is_exit ? Math.min(kept, places[loopStart].boxes.length - 1) : kept;
    const added = places.at(-1).boxes.slice(top, top + growth);
    for (let lap = 1; lap < LAPS; lap++) {
      const deeper = ({ boxes }) => [...boxes.slice(0, top), ...Array(lap).fill(added).flat(), ...boxes.slice(top)];
      places.push(...loop.map((place) => ({ ...place, boxes: deeper(place) })));
    }
    if (loop.length === 0) throw new Error("the loop is empty");
  }
  let readings = [[]];
  for (const { component, node, boxes } of places) {
    const fits = (state) =>
      state.component === component && state.node === node && `${state.stack.map(({ box }) => box)}` === `${boxes}`;
    readings = readings.flatMap((states) => {
      const last = states.at(-1);
      const stays = last && nodeOf(model, last).is_exit ? [last] : [];
      const options = last ? [...successors(model, last), ...stays] : [initialState(model)];
      return [...new Map(options.filter(fits).map((state) => [keyOf(state), [...states, state]])).values()];
    });
  }
  return readings;
}

/** Whether a run is a real one and shows the formula, by an oracle's values. A finite run may end where an EG holds. */
export function replays(model, holds, whole, run) {
  return readingsOf(model, run).some((states) => statesShow(model, holds, whole, run, states));
}

function statesShow(model, holds, whole, run, states) {
  const infinite = run.loopStart !== undefined;

  /** The places of the run that make up an operator's path from `start`, and whether the run keeps to it to the end. */
  function pathFrom(start, scope) {
    const depth = states[start].stack.length;
    const places = [start];
    for (let at = start; at + 1 < states.length; at++) {
      const [from, to] = [states[at], states[at + 1]];
      const stays = scope !== "global" && from.stack.length === depth && nodeOf(model, from).is_exit;
      if (!(stays ? [from] : successors(model, from)).map(keyOf).includes(keyOf(to)))
        return { places, complete: false };
      if (scope !== "abstract" || to.stack.length === depth) places.push(at + 1);
    }
    return { places, complete: true };
  }

  function shows(formula, wanted, at) {
    if (holds(formula, states[at]) !== wanted) return false;
    const { kind, scope, operand } = formula;
    if (kind === "not") return shows(operand, !wanted, at);
    if (formula.operands) return formula.operands.some((part) => shows(part, wanted, at));
    if (!wanted || !scope || scope === "caller" || (kind === "always" && !infinite))
      return !infinite && at === states.length - 1;
    const { places, complete } = pathFrom(at, scope);
    if (kind === "next") return places.length > 1 && shows(operand, true, places[1]);
    if (kind === "always") return complete && places.every((place) => holds(operand, states[place]));
    const end = places.find((place) => holds(formula.goal, states[place]) || !holds(formula.hold, states[place]));
    return end !== undefined && shows(formula.goal, true, end);
  }

  return shows(whole, true, 0);
}
