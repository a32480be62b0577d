import type { Contexts } from "./contexts.js";
import type { Instance } from "./instance.js";
import { CALL_PORT, EXIT } from "./layout.js";
import type { Subformula } from "./plan.js";
import { newTable } from "./table.js";
import { NO, UNKNOWN } from "./ternary.js";

/** In place of a node: the question is about the instance's summary. */
const SUMMARY = -1;

/** What one round of contextualizing did. */
export interface Round {
  readonly contextualized: number;
  /** The instances that may now know more. */
  readonly visited: Instance[];
  /** The subformulas that they may know more of. */
  readonly concerned: readonly Subformula[];
}

/** Why is this value, or this summary, unknown? */
interface Question {
  readonly visit: Visit;
  readonly subformula: Subformula;
  readonly node: number;
}

/** A cell of an instance's context that some question came down to. */
interface Need {
  readonly subformula: Subformula;
  readonly exitIndex: number;
}

/** A call that questions went through. */
interface Arrival {
  readonly caller: Visit;
  readonly call: number;
}

class Visit {
  /** Laid out like the instance's table. */
  readonly asked: Uint8Array;
  readonly needs: Need[] = [];
  readonly arrivals: Arrival[] = [];
  /** The calls that questions have gone through. */
  readonly entered = new Set<number>();

  constructor(readonly instance: Instance) {
    this.asked = newTable(instance.table.length);
  }
}

/**
 * The lazy strategy's choice of boxes. It follows unknown values top-down, through operands, successors and calls,
 * and contextualizes only the boxes that it has to go into. Where a value rests on an unknown cell of a context, it
 * goes on in the callers that it came from.
 */
export class ReasonSearch {
  private readonly visits = new Map<Instance, Visit>();
  /** First in, first out: a box near the initial node tends to decide more than a distant one. */
  private readonly questions: Question[] = [];
  private readonly askedAbout = new Set<Subformula>();
  private contextualized = 0;

  constructor(private readonly contexts: Contexts) {}

  askValue(instance: Instance, subformula: Subformula, node: number): void {
    this.ask(this.visitOf(instance), subformula, node);
  }

  /** Asks for all that the instance does not know, and says whether there is any such thing. */
  askEverything(instance: Instance): boolean {
    const visit = this.visitOf(instance);
    const { layout, links } = instance;
    for (const subformula of this.contexts.plan.contextual) {
      const hasPortValues = subformula.scope !== undefined && subformula.scope !== "caller";
      for (let node = 0; node < layout.nodeCount; node++) {
        if (hasPortValues || !layout.isPort(node)) this.ask(visit, subformula, node);
      }
      if (subformula.divergeRow < 0 || subformula.reachRow < 0) continue;
      for (let call = 0; call < links.length; call++) this.descend(visit, call, subformula, SUMMARY);
    }
    return this.askedAbout.size > 0;
  }

  /** Works through the questions until `budget` boxes are contextualized. */
  run(budget: number): Round {
    for (const question of this.questions) {
      if (this.contextualized >= budget) break;
      this.pursue(question);
    }
    const concerned = this.contexts.plan.containing([...this.askedAbout]);
    return { contextualized: this.contextualized, visited: [...this.visits.keys()], concerned };
  }

  private visitOf(instance: Instance): Visit {
    let visit = this.visits.get(instance);
    if (!visit) {
      visit = new Visit(instance);
      this.visits.set(instance, visit);
    }
    return visit;
  }

  private ask(visit: Visit, subformula: Subformula, node: number): void {
    const { instance, asked } = visit;
    const cell = node === SUMMARY ? instance.withinCell(subformula) : instance.rowStart(subformula.row) + node;
    if (asked[cell] || !isOpen(instance, subformula, node)) return;
    asked[cell] = 1;
    this.askedAbout.add(subformula);
    this.questions.push({ visit, subformula, node });
  }

  private askOperands(visit: Visit, { operands }: Subformula, node: number): void {
    for (const operand of operands) this.ask(visit, operand, node);
  }

  private pursue({ visit, subformula, node }: Question): void {
    if (node === SUMMARY) this.pursueSummary(visit, subformula);
    else if (subformula.scope === undefined) this.askOperands(visit, subformula, node);
    else if (subformula.scope === "caller") this.pursueStack(visit, subformula, node);
    else if (visit.instance.layout.roles[node] === CALL_PORT) this.pursueCall(visit, subformula, node);
    else if (subformula.kind === "next") this.pursueNext(visit, subformula, node);
    else this.pursuePath(visit, subformula, node);
  }

  private pursueSummary(visit: Visit, subformula: Subformula): void {
    const { table, layout } = visit.instance;
    const reached = visit.instance.rowStart(subformula.reachRow);
    for (let node = 0; node < layout.nodeCount; node++) {
      if (table[reached + node] === NO) continue;
      if (layout.roles[node] === CALL_PORT) this.descend(visit, layout.indexes[node], subformula, SUMMARY);
      else if (!layout.isPort(node)) this.askOperands(visit, subformula, node);
    }
  }

  private pursueStack(visit: Visit, subformula: Subformula, node: number): void {
    if (subformula.kind === "next" || visit.instance.value(subformula.hold, node) !== NO) {
      if (node === visit.instance.entry) this.need(visit, subformula, 0);
      else this.askOffer(visit, 0, { subformula, exitIndex: 0 });
    }
    if (subformula.kind !== "next") this.askOperands(visit, subformula, node);
  }

  private pursueCall(visit: Visit, subformula: Subformula, port: number): void {
    const { layout, links } = visit.instance;
    const call = layout.indexes[port];
    const callee = links[call];
    const { returnPorts } = layout.calls[call];
    let matters = callee.within(subformula) === UNKNOWN;
    for (let exit = 0; exit < returnPorts.length; exit++) {
      const through = callee.through(subformula, callee.layout.exits[exit]);
      if (returnPorts[exit] < 0 || through === NO) continue;
      matters ||= through === UNKNOWN && visit.instance.value(subformula, returnPorts[exit]) !== NO;
      this.ask(visit, subformula, returnPorts[exit]);
    }
    if (matters && subformula.scope !== "abstract") this.descend(visit, call, subformula, SUMMARY);
  }

  private pursueNext(visit: Visit, subformula: Subformula, node: number): void {
    const { roles, indexes, edgeStarts, edgeTargets, calls } = visit.instance.layout;
    if (roles[node] === EXIT) {
      if (visit.instance.staysInExits(subformula)) this.ask(visit, subformula.hold, node);
      else this.need(visit, subformula, indexes[node]);
      return;
    }
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      const target = edgeTargets[edge];
      if (roles[target] !== CALL_PORT) this.ask(visit, subformula.hold, target);
      else if (subformula.scope === "abstract") this.ask(visit, subformula, target);
      else this.descend(visit, indexes[target], subformula.hold, calls[indexes[target]].entry);
    }
  }

  private pursuePath(visit: Visit, subformula: Subformula, node: number): void {
    const { instance } = visit;
    const { roles, indexes, edgeStarts, edgeTargets } = instance.layout;
    const isState = !instance.layout.isPort(node);
    if (!isState || instance.value(subformula.hold, node) !== NO) {
      if (roles[node] === EXIT && !instance.staysInExits(subformula)) this.need(visit, subformula, indexes[node]);
      for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
        this.ask(visit, subformula, edgeTargets[edge]);
      }
    }
    if (isState) this.askOperands(visit, subformula, node);
  }

  private descend(caller: Visit, call: number, subformula: Subformula, node: number): void {
    const { instance, entered } = caller;
    if (!isOpen(instance.links[call], subformula, node)) return;
    // The new context may answer the question at once, and then the caller has something to learn all the same.
    this.askedAbout.add(subformula);
    if (!entered.has(call)) {
      entered.add(call);
      if (this.contexts.contextualize(instance, call, this.contexts.plan.innerSlots)) this.contextualized++;
      const { arrivals, needs } = this.visitOf(instance.links[call]);
      arrivals.push({ caller, call });
      for (const need of needs) this.askOffer(caller, call, need);
    }
    this.ask(this.visitOf(instance.links[call]), subformula, node);
  }

  private need(callee: Visit, subformula: Subformula, exitIndex: number): void {
    if (callee.instance.beyond(subformula, exitIndex) !== UNKNOWN) return;
    const need = { subformula, exitIndex };
    callee.needs.push(need);
    for (const { caller, call } of callee.arrivals) this.askOffer(caller, call, need);
  }

  /** Asks for the value that `Instance.offer` reads. */
  private askOffer(visit: Visit, call: number, { subformula, exitIndex }: Need): void {
    const { layout, entry, context } = visit.instance;
    if (subformula.scope !== "caller") this.ask(visit, subformula, layout.calls[call].returnPorts[exitIndex]);
    else if (context) this.ask(visit, subformula.kind === "next" ? subformula.hold : subformula, entry);
  }
}

function isOpen(instance: Instance, subformula: Subformula, node: number): boolean {
  return node === SUMMARY ? !instance.hasSummary(subformula) : instance.value(subformula, node) === UNKNOWN;
}
