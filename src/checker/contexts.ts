import { zeros } from "./adjacency.js";
import { Instance, slotWidth } from "./instance.js";
import { Layout, layoutOf } from "./layout.js";
import { PerComponent } from "./per-component.js";
import type { Plan, Subformula } from "./plan.js";
import { refine } from "./refine.js";
import type { Component, Rsm } from "./rsm.js";
import { newTable } from "./table.js";
import { UNKNOWN } from "./ternary.js";

/** An outermost component this small tends to be checked once, and laying it out costs less than remembering that. */
const TINY = 12;

/** The instances of one component, each list with one instance for each entry in use. */
interface Instances {
  /** Those whose context says nothing. Every box starts out with one. */
  readonly plain: Instance[];
  byContext?: Map<string, Instance[]>;
}

/** The instances built for one formula. They refer to their callees only, so all checks of the formula share them. */
export class Contexts {
  /** One for each outermost component, and one for each other pair of a component and a context that says something. */
  built = 0;
  private readonly byComponent = new PerComponent<Instances>();

  constructor(readonly plan: Plan) {}

  /** The outermost instance, with no values yet. */
  outermost({ component, node }: Rsm): Instance {
    this.built++;
    const layout = component.nodeCount > TINY ? layoutOf(component) : new Layout(component);
    return this.blank(layout, node, undefined);
  }

  /** Whether `refineAlone` may save work. One call is a mere wrapper, and callees that were seen before cost nothing. */
  isWorthTryingAlone({ layout: { calls } }: Instance): boolean {
    return calls.length > 1 && calls.some(({ callee }) => !this.byComponent.get(callee));
  }

  /** Refines the outermost instance as though nothing were known of its callees. */
  refineAlone(root: Instance): void {
    const unknowns = new Map<Component, Instance>();
    root.links = root.layout.calls.map(({ callee, entry }) => {
      const link = unknowns.get(callee) ?? this.blank(layoutOf(callee), entry, undefined);
      if (!unknowns.has(callee)) link.table.fill(UNKNOWN);
      unknowns.set(callee, link);
      return link;
    });
    refine([root], this.plan.subformulas, true);
    root.links = [];
  }

  /** Links the outermost instance to its callees, and refines all as far as is possible with no box contextualized. */
  link(root: Instance): void {
    const fresh = [root];
    for (const instance of fresh) {
      for (const { callee, entry } of instance.layout.calls) {
        const { plain } = this.instancesOf(callee);
        let link = enteredAt(plain, entry);
        if (!link) {
          const layout = layoutOf(callee);
          link = this.blank(layout, entry, zeros(this.plan.slots.length * slotWidth(layout)).fill(UNKNOWN));
          plain.push(link);
          fresh.push(link);
        }
        instance.links.push(link);
      }
    }
    refine(fresh, this.plan.subformulas, true);
  }

  /**
   * Hands a callee what its caller knows about these slots, and says whether any of it was new.
   * An instance that has to be built for that is refined for the subformulas given.
   */
  contextualize(caller: Instance, call: number, slots: readonly Subformula[], refined = this.plan.contextual): boolean {
    const callee = caller.links[call];
    const context = widerContext(caller, call, slots);
    if (!context) return false;
    const instances = this.instancesOf(callee.layout.component);
    instances.byContext ??= new Map();
    const key = keyOf(context);
    let alike = instances.byContext.get(key);
    if (!alike) {
      alike = [];
      instances.byContext.set(key, alike);
      this.built++;
    }
    let link = enteredAt(alike, callee.entry);
    if (!link) {
      link = this.blank(callee.layout, callee.entry, context);
      link.table.set(callee.table);
      link.links = callee.links.slice();
      link.evaluatesAll = callee.evaluatesAll;
      alike.push(link);
      refine([link], refined, false);
    }
    caller.links[call] = link;
    return true;
  }

  private blank(layout: Layout, entry: number, context: number[] | undefined): Instance {
    return new Instance(layout, entry, context, newTable(this.plan.rowCount * (layout.nodeCount + 1)));
  }

  private instancesOf(component: Component): Instances {
    let instances = this.byComponent.get(component);
    if (!instances) {
      instances = { plain: [], byContext: undefined };
      this.byComponent.set(component, instances);
    }
    return instances;
  }
}

function enteredAt(instances: readonly Instance[], entry: number): Instance | undefined {
  return instances.find((instance) => instance.entry === entry);
}

function widerContext(caller: Instance, call: number, slots: readonly Subformula[]): number[] | undefined {
  const callee = caller.links[call];
  let context: number[] | undefined;
  for (const subformula of slots) {
    for (let exit = callee.cellCount(subformula) - 1; exit >= 0; exit--) {
      if (callee.beyond(subformula, exit) !== UNKNOWN) continue;
      const value = caller.offer(call, subformula, exit);
      if (value === UNKNOWN) continue;
      context ??= (callee.context as number[]).slice();
      context[callee.contextCell(subformula, exit)] = value;
    }
  }
  return context;
}

/** Packs four values into a character. */
function keyOf(context: number[]): string {
  let key = "";
  for (let start = 0; start < context.length; start += 4) {
    let code = 0;
    for (let cell = Math.min(start + 4, context.length) - 1; cell >= start; cell--) code = (code << 2) | context[cell];
    key += String.fromCharCode(code);
  }
  return key;
}
