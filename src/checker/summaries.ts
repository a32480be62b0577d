import { zeros } from "./adjacency.js";
import type { Instance } from "./instance.js";
import { CALL_PORT, EXIT, RETURN_PORT } from "./layout.js";
import type { Subformula } from "./plan.js";
import { newTable } from "./table.js";
import { MAY, MUST, NO, UNKNOWN, YES } from "./ternary.js";

// All fixed points are taken over a whole group of instances at once, for the lower and the upper bound. That
// resolves dependency cycles on the spot: a value stays unknown only if it rests on an unknown operand.

const pendingInstances: Instance[] = [];
const pendingNodes: number[] = [];

/** Computes, as a least fixed point, where paths from each entry get to while `hold` holds. */
export function findReach(group: readonly Instance[], subformula: Subformula): void {
  const { hold, reachRow } = subformula;
  const unconditional = hold.kind === "and" && hold.operands.length === 0;
  if (unconditional && group.every((instance) => recallReach(instance, reachRow))) return;
  for (const instance of group) instance.fillRow(subformula.reachRow, NO);
  for (const instance of group) reach(instance, subformula, instance.entry, YES);
  for (let instance = pendingInstances.pop(); instance; instance = pendingInstances.pop()) {
    spread(instance, subformula, pendingNodes.pop() as number);
  }
  if (unconditional) for (const instance of group) rememberReach(instance, reachRow);
}

function recallReach(instance: Instance, row: number): boolean {
  const known = instance.layout.reachable?.get(instance.entry);
  if (known) instance.table.set(known, instance.rowStart(row));
  return known !== undefined;
}

function rememberReach(instance: Instance, row: number): void {
  const { layout, entry } = instance;
  const reached = instance.table.subarray(instance.rowStart(row), instance.rowStart(row) + layout.nodeCount);
  if (reached.includes(UNKNOWN)) return;
  const copy = newTable(reached.length);
  copy.set(reached);
  layout.reachable ??= new Map();
  layout.reachable.set(entry, copy);
}

function reach(instance: Instance, subformula: Subformula, node: number, value: number): void {
  const cell = instance.rowStart(subformula.reachRow) + node;
  if ((value & ~instance.table[cell]) === 0) return;
  instance.table[cell] |= value;
  pendingInstances.push(instance);
  pendingNodes.push(node);
}

const ahead: number[] = [];

/** Follows the paths from one node as far as they go inside its instance, and tells the callers what is new. */
function spread(instance: Instance, subformula: Subformula, first: number): void {
  const { table, layout } = instance;
  const { roles, indexes, edgeStarts, edgeTargets } = layout;
  const reached = instance.rowStart(subformula.reachRow);
  const hold = instance.rowStart(subformula.hold.row);
  for (let node: number | undefined = first; node !== undefined; node = ahead.pop()) {
    let value = table[reached + node];
    const role = roles[node];
    if (role === CALL_PORT) {
      const callee = instance.links[indexes[node]];
      const { returnPorts } = layout.calls[indexes[node]];
      for (let exit = 0; exit < returnPorts.length; exit++) {
        const port = returnPorts[exit];
        if (port < 0 || (value & ~table[reached + port]) === 0) continue;
        const gain = value & callee.through(subformula, callee.layout.exits[exit]) & ~table[reached + port];
        if (gain === 0) continue;
        table[reached + port] |= gain;
        ahead.push(port);
      }
      continue;
    }
    if (role !== RETURN_PORT) value &= table[hold + node];
    if (role === EXIT) {
      returnToCallers(instance, subformula, indexes[node], value);
      continue;
    }
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      const target = edgeTargets[edge];
      if ((value & ~table[reached + target]) === 0) continue;
      table[reached + target] |= value;
      ahead.push(target);
    }
  }
}

function returnToCallers(instance: Instance, subformula: Subformula, exitIndex: number, value: number): void {
  for (const { caller, call } of instance.callSites ?? []) {
    const { port, returnPorts } = caller.layout.calls[call];
    if (returnPorts[exitIndex] < 0) continue;
    const called = caller.table[caller.rowStart(subformula.reachRow) + port];
    reach(caller, subformula, returnPorts[exitIndex], called & value);
  }
}

/** Computes, as a least fixed point, whether paths from each entry reach an `until`'s goal, there or in a callee. */
export function findGoals(group: readonly Instance[], subformula: Subformula): void {
  for (const instance of group) {
    const { table, links } = instance;
    const { roles, indexes, nodeCount } = instance.layout;
    const reached = instance.rowStart(subformula.reachRow);
    const goal = instance.rowStart(subformula.goal.row);
    let within = NO;
    for (let node = 0; node < nodeCount && within !== YES; node++) {
      if (roles[node] < CALL_PORT) within |= table[reached + node] & table[goal + node];
      else if (roles[node] === CALL_PORT && !links[indexes[node]].callSites) {
        within |= table[reached + node] & links[indexes[node]].within(subformula);
      }
    }
    table[instance.withinCell(subformula)] = within;
    if (within !== NO) pendingInstances.push(instance);
  }
  for (let callee = pendingInstances.pop(); callee; callee = pendingInstances.pop()) {
    for (const { caller, call } of callee.callSites ?? []) {
      const called = caller.table[caller.rowStart(subformula.reachRow) + caller.layout.calls[call].port];
      const gain = called & callee.within(subformula) & ~caller.within(subformula);
      if (gain === 0) continue;
      caller.table[caller.withinCell(subformula)] |= gain;
      pendingInstances.push(caller);
    }
  }
}

/** Computes, as a greatest fixed point, where an `always` holds on a path that loops or recurses for ever. */
export function findDivergence(group: readonly Instance[], subformula: Subformula): void {
  let nodeCount = 0;
  for (const instance of group) {
    instance.firstNode = nodeCount;
    nodeCount += instance.layout.nodeCount;
    instance.fillRow(subformula.divergeRow, YES);
  }
  const waysOn = zeros(nodeCount);
  for (const bound of [MAY, MUST]) {
    for (const instance of group) countWaysOn(instance, subformula, bound, waysOn);
    for (let instance = pendingInstances.pop(); instance; instance = pendingInstances.pop()) {
      withdraw(instance, subformula, pendingNodes.pop() as number, bound, waysOn);
    }
  }
  for (const instance of group) {
    instance.table[instance.withinCell(subformula)] = instance.diverges(subformula, instance.entry);
  }
}

function countWaysOn(instance: Instance, subformula: Subformula, bound: number, waysOn: number[]): void {
  const { roles, indexes, edgeStarts, calls, nodeCount } = instance.layout;
  for (let node = 0; node < nodeCount; node++) {
    let ways = 0;
    if (roles[node] === CALL_PORT) {
      const callee = instance.links[indexes[node]];
      const { returnPorts } = calls[indexes[node]];
      const undecided = callee.callSites && subformula.scope !== "abstract";
      if (undecided || callee.within(subformula.passage) & bound) ways++;
      for (let exit = 0; exit < returnPorts.length; exit++) {
        if (returnPorts[exit] >= 0 && callee.through(subformula, callee.layout.exits[exit]) & bound) ways++;
      }
    } else if (roles[node] === RETURN_PORT || (roles[node] !== EXIT && instance.value(subformula.hold, node) & bound)) {
      ways = edgeStarts[node + 1] - edgeStarts[node];
    }
    waysOn[instance.firstNode + node] = ways;
    if (ways > 0) continue;
    pendingInstances.push(instance);
    pendingNodes.push(node);
  }
}

/** Takes away a node from which no path goes on for ever, and with it one way on from each node before it. */
function withdraw(instance: Instance, subformula: Subformula, node: number, bound: number, waysOn: number[]): void {
  const { incomingStarts, incomingSources, incomingExits, indexes } = instance.layout;
  instance.table[instance.rowStart(subformula.divergeRow) + node] &= ~bound;
  for (let edge = incomingStarts[node]; edge < incomingStarts[node + 1]; edge++) {
    const source = incomingSources[edge];
    const exit = incomingExits[edge];
    if (exit < 0 || instance.links[indexes[source]].through(subformula, exit) & bound)
      loseWay(instance, source, waysOn);
  }
  if (node !== instance.entry || subformula.scope === "abstract") return;
  for (const { caller, call } of instance.callSites ?? []) loseWay(caller, caller.layout.calls[call].port, waysOn);
}

function loseWay(instance: Instance, node: number, waysOn: number[]): void {
  if (--waysOn[instance.firstNode + node] !== 0) return;
  pendingInstances.push(instance);
  pendingNodes.push(node);
}
