import type { Instance } from "./instance.js";
import type { Point } from "./path-search.js";
import type { Frame, RunStep } from "./rsm.js";

/** How many steps of one run may lie in calls that merely return. Unabridged, a run can be exponentially long. */
const MAX_STEPS_IN_CALLS = 10_000;

export function frameOf(caller: Instance, port: number, stack: Frame | undefined): Frame {
  const { component, calls, indexes } = caller.layout;
  return { component, box: calls[indexes[port]].box, caller: stack };
}

export function stepAt(instance: Instance, node: number, stack: Frame | undefined): RunStep {
  return { component: instance.layout.component, node, stack };
}

interface Place {
  readonly point: Point;
  readonly stack: Frame | undefined;
  /** Whether the steps of this call are counted already. */
  readonly paid: boolean;
}

/** Turns the points of a path search into the steps of one run. */
export class RunWriter {
  private allowance = MAX_STEPS_IN_CALLS;

  /** The steps from the entry of the point's activation up to the point. */
  stepsTo(last: Point, stack: Frame | undefined): RunStep[] {
    const steps: RunStep[] = [];
    this.writeBackwards(steps, [{ point: last, stack, paid: false }]);
    return steps.reverse();
  }

  /** The steps of a call that returns through this exit. */
  stepsAcross(exit: Point, stack: Frame): RunStep[] {
    const steps: RunStep[] = [];
    const places: Place[] = [];
    this.cross(steps, places, { point: exit, stack, paid: false });
    this.writeBackwards(steps, places);
    return steps.reverse();
  }

  private writeBackwards(steps: RunStep[], places: Place[]): void {
    for (let place = places.pop(); place; place = places.pop()) {
      const { point, stack, paid } = place;
      const { previous, exit, node } = point;
      const { instance } = point.activation;
      if (previous) places.push({ point: previous, stack, paid });
      if (previous && exit) {
        this.cross(steps, places, { point: exit, stack: frameOf(instance, previous.node, stack), paid });
      } else if (point.moved && !instance.layout.isPort(node)) steps.push(stepAt(instance, node, stack));
    }
  }

  private cross(steps: RunStep[], places: Place[], place: Place): void {
    const { point: exit, stack } = place;
    const { instance, subformula } = exit.activation;
    // A call in which the path meets a goal is always shown.
    if (place.paid || exit.subformula !== subformula || exit.distance <= 1) places.push(place);
    else if (exit.distance <= this.allowance) {
      this.allowance -= exit.distance;
      places.push({ ...place, paid: true });
    } else
      steps.push({ ...stepAt(instance, exit.node, stack), abridged: true }, stepAt(instance, instance.entry, stack));
  }
}
