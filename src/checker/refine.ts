import type { Instance } from "./instance.js";
import { CALL_PORT, EXIT, RETURN_PORT } from "./layout.js";
import type { Subformula } from "./plan.js";
import { findDivergence, findGoals, findReach } from "./summaries.js";
import { NO, negate, UNKNOWN, YES } from "./ternary.js";

/**
 * Ternary refinement: computes the subformulas, in order, in every node of a group of instances, as far as their
 * contexts decide them. Callees outside the group count with the values that they have.
 * `fresh` instances have no values yet; in others, summaries that no context can change are kept.
 */
export function refine(group: readonly Instance[], subformulas: readonly Subformula[], fresh: boolean): void {
  for (const instance of group) instance.callSites = [];
  for (const caller of group) {
    for (let call = 0; call < caller.links.length; call++) caller.links[call].callSites?.push({ caller, call });
  }
  for (const subformula of subformulas) {
    const { kind, row, reachRow, hold } = subformula;
    if (reachRow >= 0 && (fresh ? reachRow > row : hold.contextual)) findReach(group, subformula);
    if (fresh || subformula.nested) {
      if (reachRow >= 0 && kind === "until") findGoals(group, subformula);
      if (subformula.divergeRow >= 0) findDivergence(group, subformula);
    }
    const needed = subformula.inner || !subformula.contextual;
    for (const instance of group) {
      if (needed || instance.evaluatesAll) evaluate(instance, subformula);
      else if (fresh) instance.fillRow(row, UNKNOWN);
    }
  }
  for (const instance of group) instance.callSites = undefined;
}

function evaluate(instance: Instance, subformula: Subformula): void {
  if (subformula.scope === undefined) evaluateLocal(instance, subformula);
  else if (subformula.scope === "caller") evaluateOnStack(instance, subformula);
  else if (subformula.kind === "next") evaluateNext(instance, subformula);
  else evaluatePath(instance, subformula);
}

function evaluateLocal(instance: Instance, subformula: Subformula): void {
  const { table, layout } = instance;
  const { nodeCount } = layout;
  const { kind } = subformula;
  const row = instance.rowStart(subformula.row);
  if (kind === "atom") {
    const nodes = layout.component.nodesWith(subformula.proposition);
    for (let index = 0; index < nodes.length; index++) table[row + nodes[index]] = YES;
    return;
  }
  const { operands } = subformula;
  if (operands.length === 0) instance.fillRow(subformula.row, kind === "and" ? YES : NO);
  // Two operands take one pass. A single one is combined with itself.
  for (let index = operands.length > 1 ? 1 : 0; index < operands.length; index++) {
    const left = index > 1 ? row : instance.rowStart(operands[0].row);
    const right = instance.rowStart(operands[index].row);
    if (kind === "and") for (let at = 0; at < nodeCount; at++) table[row + at] = table[left + at] & table[right + at];
    else if (kind === "or")
      for (let at = 0; at < nodeCount; at++) table[row + at] = table[left + at] | table[right + at];
    else for (let at = 0; at < nodeCount; at++) table[row + at] = negate(table[right + at]);
  }
}

/** The `@caller` path leads from a node to the instance's entry, and from there into the context. */
function evaluateOnStack(instance: Instance, subformula: Subformula): void {
  const { kind, hold, goal } = subformula;
  const valueAt = (node: number, rest: number): number => {
    if (kind === "next") return rest;
    return (kind === "until" ? instance.value(goal, node) : NO) | (instance.value(hold, node) & rest);
  };
  const { table, entry } = instance;
  const row = instance.rowStart(subformula.row);
  table[row + entry] = valueAt(entry, instance.beyond(subformula, 0));
  const rest = instance.offer(0, subformula, 0);
  for (let node = 0; node < instance.layout.nodeCount; node++) {
    if (node !== entry) table[row + node] = valueAt(node, rest);
  }
}

const changed: number[] = [];

function evaluateNext(instance: Instance, subformula: Subformula): void {
  const { table, layout, links } = instance;
  const { roles, indexes, edgeStarts, edgeTargets } = layout;
  const row = instance.rowStart(subformula.row);
  const operand = instance.rowStart(subformula.hold.row);
  const overCalls = subformula.scope === "abstract";
  for (let node = 0; node < layout.nodeCount; node++) {
    let value = NO;
    if (roles[node] === EXIT) {
      value = instance.staysInExits(subformula) ? table[operand + node] : instance.beyond(subformula, indexes[node]);
    } else {
      for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
        const target = edgeTargets[edge];
        if (roles[target] !== CALL_PORT) value |= table[operand + target];
        else if (!overCalls) value |= links[indexes[target]].value(subformula.hold, links[indexes[target]].entry);
      }
    }
    table[row + node] = value;
    if (overCalls && value !== NO && roles[node] === RETURN_PORT) changed.push(node);
  }
  propagateBackwards(instance, subformula);
}

/** An `always` holds where its operand holds until it can diverge, so it is computed like an `until`. */
function evaluatePath(instance: Instance, subformula: Subformula): void {
  const { table, layout } = instance;
  const { roles, indexes } = layout;
  const isUntil = subformula.kind === "until";
  const row = instance.rowStart(subformula.row);
  const hold = instance.rowStart(subformula.hold.row);
  const goal = instance.rowStart(isUntil ? subformula.goal.row : subformula.divergeRow);
  const stays = instance.staysInExits(subformula);
  for (let node = 0; node < layout.nodeCount; node++) {
    let value = table[goal + node];
    const role = roles[node];
    if (role === EXIT) {
      const after = stays ? (isUntil ? NO : YES) : instance.beyond(subformula, indexes[node]);
      value |= table[hold + node] & after;
    } else if (isUntil && role >= CALL_PORT) {
      const entersCall = role === CALL_PORT && subformula.scope !== "abstract";
      value = entersCall ? instance.links[indexes[node]].within(subformula) : NO;
    }
    table[row + node] = value;
    if (value !== NO) changed.push(node);
  }
  propagateBackwards(instance, subformula);
}

/** Spreads values from the `changed` nodes against the edges: for `next` only across ports, else while `hold` holds. */
function propagateBackwards(instance: Instance, subformula: Subformula): void {
  const { table, layout, links } = instance;
  const { roles, indexes, incomingStarts, incomingSources, incomingExits } = layout;
  const row = instance.rowStart(subformula.row);
  const hold = instance.rowStart(subformula.hold.row);
  const isNext = subformula.kind === "next";
  for (let node = changed.pop(); node !== undefined; node = changed.pop()) {
    const value = table[row + node];
    for (let edge = incomingStarts[node]; edge < incomingStarts[node + 1]; edge++) {
      const source = incomingSources[edge];
      const role = roles[source];
      let gain = value & ~table[row + source];
      if (gain === 0) continue;
      if (role === CALL_PORT) gain &= links[indexes[source]].through(subformula, incomingExits[edge]);
      else if (role !== RETURN_PORT && !isNext) gain &= table[hold + source];
      if (gain === 0) continue;
      table[row + source] |= gain;
      if (!isNext || role >= CALL_PORT) changed.push(source);
    }
  }
}
