// Two slow and plain ways to evaluate a formula in any state of a model's JSON. They share no code with the checker.
// A state is `{ stack, component, node }`, with names throughout; `stack` lists `{ component, box, entry }` from outside.

export const initialState = (model) => ({ stack: [], component: model.initial_component, node: model.initial_node });
export const keyOf = ({ stack, component, node }) =>
  `${stack.map(({ box, entry }) => `${box}.${entry}`).join("/")} ${component} ${node}`;

const named = (items, name) => items.find((item) => item.name === name);
export const nodeOf = (model, state) => named(named(model.components, state.component).nodes, state.node);

function targetsFrom(model, stack, name, isSource) {
  const component = named(model.components, name);
  const targets = component.transitions.filter(({ source }) => isSource(source)).flatMap((edge) => edge.targets);
  return targets.map((target) => {
    if (target.type === "node") return { stack, component: name, node: target.name };
    const frame = { component: name, box: target.box_name, entry: target.node_name };
    return {
      stack: [...stack, frame],
      component: named(component.boxes, frame.box).component,
      node: frame.entry,
      called: true,
    };
  });
}

export function successors(model, state) {
  const { stack, component, node } = state;
  if (!nodeOf(model, state).is_exit) return targetsFrom(model, stack, component, (source) => source.name === node);
  if (stack.length === 0) return [state];
  const top = stack.at(-1);
  return targetsFrom(
    model,
    stack.slice(0, -1),
    top.component,
    (end) => end.box_name === top.box && end.node_name === node,
  );
}

function callerOf({ stack, component, node }) {
  if (stack.length === 0) return [];
  if (node !== stack.at(-1).entry) return [{ stack, component, node: stack.at(-1).entry }];
  return stack.length === 1
    ? []
    : [{ stack: stack.slice(0, -1), component: stack.at(-1).component, node: stack.at(-2).entry }];
}

function closure(starts, next, key = keyOf) {
  const found = new Map(starts.map((state) => [key(state), state]));
  for (const state of found.values())
    for (const target of next(state)) if (!found.has(key(target))) found.set(key(target), target);
  return [...found.values()];
}

function memoized(evaluate) {
  const known = new Map();
  return function holds(formula, state) {
    if (!known.has(formula)) known.set(formula, new Map());
    const values = known.get(formula);
    const key = keyOf(state);
    if (!values.has(key)) values.set(key, evaluate(formula, state, holds));
    return values.get(key);
  };
}

/** Completes a function that evaluates the operators that look ahead. */
function evaluator(model, lookAhead) {
  return memoized((formula, state, holds) => {
    const { kind, operand, operands, hold, goal } = formula;
    if (kind === "constant") return formula.value;
    if (kind === "atom") return nodeOf(model, state).labels.includes(formula.name);
    if (kind === "not") return !holds(operand, state);
    if (kind === "and") return operands.every((part) => holds(part, state));
    if (kind === "or") return operands.some((part) => holds(part, state));
    if (formula.scope !== "caller") return lookAhead(formula, state, holds);
    const callers = callerOf(state);
    if (kind === "next") return callers.some((caller) => holds(operand, caller));
    if (kind === "always") return holds(operand, state) && callers.every((caller) => holds(formula, caller));
    return holds(goal, state) || (holds(hold, state) && callers.some((caller) => holds(formula, caller)));
  });
}

/** Whether a path of `until` or `always` exists in a finite graph. */
function pathExists(formula, start, next, holds, inCall, key = keyOf) {
  const passes = (state) => {
    if (formula.scope === "abstract" && inCall(state)) return !formula.inCalls || holds(formula.inCalls, state);
    return holds(formula.hold ?? formula.operand, state);
  };
  const onwards = (state) => (passes(state) ? next(state) : []);
  let states = closure([start], onwards, key);
  if (formula.kind === "until") return states.some((state) => holds(formula.goal, state));
  for (let count = 0; count !== states.length; ) {
    count = states.length;
    const left = new Set(states.map(key));
    states = states.filter((state) => onwards(state).some((target) => left.has(key(target))));
  }
  return states.length > 0;
}

/** Plain CTL on the flattened structure, which is finite if the model has no recursion. */
export function flatOracle(model) {
  return evaluator(model, (formula, start, holds) => {
    const depth = start.stack.length;
    const inCall = (state) => state.stack.length > depth;
    const passable = (state) => inCall(state) && (!formula.inCalls || holds(formula.inCalls, state));
    const next = (state) => {
      if (formula.scope !== "global" && !inCall(state) && nodeOf(model, state).is_exit) return [state];
      const targets = successors(model, state);
      if (formula.scope !== "abstract" || formula.kind === "always") return targets;
      return closure(targets, (inner) => (passable(inner) ? successors(model, inner) : [])).filter((at) => !inCall(at));
    };
    if (formula.kind === "next") return next(start).some((state) => holds(formula.operand, state));
    return pathExists(formula, start, next, holds, inCall);
  });
}

function subformulasOf(formula) {
  const { operand, operands = [], hold, goal } = formula;
  return [operand, ...operands, hold, goal].filter(Boolean).flatMap((part) => [part, ...subformulasOf(part)]);
}

/** The calls that one formula's operands cannot tell apart, each kind with one example and the exits it can reach. */
class CallKinds {
  kinds = new Map();
  changed = false;

  constructor(model, formula, holds) {
    Object.assign(this, { model, holds, temporal: subformulasOf(formula).filter((part) => part.scope) });
    this.passable = formula.scope === "abstract" ? formula.inCalls : (formula.hold ?? formula.operand);
  }

  kindOf(entry) {
    const exits = named(this.model.components, entry.component).nodes.filter((node) => node.is_exit);
    const borders = [entry, ...exits.map(({ name }) => ({ ...entry, node: name }))];
    const values = this.temporal.map((part) => borders.map((state) => this.holds(part, state)));
    const key = `${entry.component} ${entry.node} ${values}`;
    if (!this.kinds.has(key)) {
      this.kinds.set(key, { entry, exits: [] });
      this.changed = true;
    }
    return this.kinds.get(key);
  }

  returnsOf(entry) {
    return this.kindOf(entry).exits.flatMap((node) => successors(this.model, { ...entry, node }));
  }

  /** The successors, and with each call among them the states after its returns. */
  stepOver(state) {
    return closure(successors(this.model, state), (target) => (target.called ? this.returnsOf(target) : []));
  }

  /** Repeats a computation until it has seen all kinds of call with all their exits. */
  stable(compute) {
    const passes = (state) => !this.passable || this.holds(this.passable, state);
    const isExit = (state) => nodeOf(this.model, state).is_exit;
    const inside = (state) => (passes(state) && !isExit(state) ? this.stepOver(state).filter((at) => !at.called) : []);
    for (;;) {
      while (this.changed) {
        this.changed = false;
        for (const kind of this.kinds.values()) {
          const exits = closure([kind.entry], inside).filter((state) => isExit(state) && passes(state));
          this.changed ||= exits.length > kind.exits.length;
          kind.exits = exits.map((state) => state.node);
        }
      }
      const result = compute();
      if (!this.changed) return result;
    }
  }
}

/** Exact on recursion too: a path either steps over a call, or goes into an example of its kind and stays there. */
export function summaryOracle(model) {
  const byFormula = new Map();
  return evaluator(model, (formula, start, holds) => {
    if (!byFormula.has(formula)) byFormula.set(formula, new CallKinds(model, formula, holds));
    const calls = byFormula.get(formula);
    const { kind, scope } = formula;
    const next = (state) => {
      if (state.called) {
        const inside = { ...calls.kindOf(state).entry, called: false, stays: true };
        return [inside, ...calls.returnsOf(state).map((to) => ({ ...to, stays: state.stays }))];
      }
      const atExit = nodeOf(model, state).is_exit;
      if (atExit && state.stays) return [];
      if (atExit && scope !== "global") return [state];
      if (scope === "abstract" && kind !== "always") return calls.stepOver(state).filter((target) => !target.called);
      return successors(model, state).map((to) => ({ ...to, stays: state.stays }));
    };
    const from = { ...start, called: false, stays: false };
    if (kind === "next") return calls.stable(() => next(from)).some((state) => holds(formula.operand, state));
    const inCall = (state) => state.called || state.stays;
    const key = (state) => `${Boolean(state.called)} ${state.stays} ${keyOf(state)}`;
    return calls.stable(() => pathExists(formula, from, next, holds, inCall, key));
  });
}
