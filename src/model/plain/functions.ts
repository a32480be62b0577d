import { simpleName } from "../../ir/type-names.js";
import type { Procedure } from "../../program/procedure.js";
import type { Reached } from "../../program/reach.js";
import type { Op } from "../code/op.js";
import type { Machine } from "../machine.js";
import { nullTest } from "../subjects/access-labels.js";
import type { Summaries } from "../summaries.js";
import type { Watch } from "../watch.js";
import { callMachine } from "./call-machines.js";
import { ENTRY, Labelling, readNode, writeNode } from "./flow-graph.js";

/** How many other functions of a cycle, and how many callees with a rule's events, one machine takes in. */
const MAX_CYCLE = 12;
const MAX_CALLEES = 400;

/** The machine whose subject is a function. Undefined when it would have none of the labels that come from calls. */
export function functionMachine(summaries: Summaries, watch: Watch, root: Procedure): Machine | undefined {
  const leadsBack = (callee: Reached): boolean =>
    watch.reads("recurse") &&
    callee.procedure !== root &&
    (callee.procedure.file === root.file
      ? summaries.reach.recursion.inOneCycle(root, callee.procedure)
      : namesFunction(callee.procedure, root));
  const outermost = summaries.reach.of(root);
  if (watch.reads("recurse") && !watch.hasAmbient) {
    const recurses = (op: Op): boolean =>
      callsRoot(summaries, outermost, op, root) || summaries.callees(outermost, op).some(leadsBack);
    if (!summaries.code(root).calls.some(recurses)) return undefined;
  }
  return callMachine(summaries, root, {
    limit: watch.hasAmbient ? MAX_CALLEES : MAX_CYCLE,
    enters: (op, callee) => (isSure(op) && leadsBack(callee)) || watch.isAmbientIn(summaries, callee),
    labels(graph, reached): Labelling[] {
      const own = new Labelling();
      for (const op of watch.reads("recurse") ? graph.code.ops : []) {
        if (callsRoot(summaries, reached, op, root)) own.add(readNode(op), "recurse");
      }
      for (const name of watch.entryLabels(reached.procedure).names) own.add(ENTRY, name);
      return [graph.commonLabels(watch), own];
    },
  });
}

function isSure({ call }: Op): boolean {
  return call?.callee.kind !== "method" || !call.callee.open;
}

/** A virtual call on `this` that may run this very method does so whenever the method itself was reached that way. */
function callsRoot(summaries: Summaries, from: Reached, op: Op, root: Procedure): boolean {
  if (!op.call || (op.model && root.language === "c")) return false;
  const { callee } = op.call;
  if (callee.kind === "named")
    return callee.name === root.body.key && summaries.program.named(from.procedure, callee.name)[0] === root;
  if (
    callee.kind !== "method" ||
    !callee.targets.some(({ file, key }) => file === root.file && key === root.body.key)
  ) {
    return false;
  }
  if (!fitsExactly(callee.argumentTypes, root.body.key)) return false;
  const onThis = op.firstArgument === 1 && op.operands[0].path === summaries.code(from.procedure).variables[0];
  return (callee.targets.length === 1 && isSure(op)) || (onThis && from.procedure === root);
}

/** An argument of another class may pick an overload of a supertype that is not in the project. */
function fitsExactly(argumentTypes: readonly string[], key: string): boolean {
  const parameters = key.slice(key.indexOf("(") + 1, key.lastIndexOf(")")).split(",");

  const isClass = (type: string | undefined): boolean =>
    /^[A-Z]\w+$/.test(simpleName(type ?? "")) && !type?.startsWith("java.");
  return argumentTypes.every(
    (type, at) => !isClass(type) || !isClass(parameters[at]) || simpleName(type) === simpleName(parameters[at]),
  );
}

function namesFunction({ links }: Procedure, { body }: Procedure): boolean {
  return (links?.distinct ?? []).some(({ callee }) =>
    typeof callee === "string" ? callee === body.key : callee.some(({ key }) => key === body.key),
  );
}

/** Every callee, with `def_NAME` and `use_NAME` for each variable and the effects of library calls. For people. */
export function overviewMachine(summaries: Summaries, watch: Watch, root: Procedure): Machine {
  return callMachine(summaries, root, {
    limit: MAX_CALLEES,
    enters: () => true,
    labels(graph): Labelling[] {
      const labelling = new Labelling();
      for (const op of graph.code.ops) {
        for (const { path, mode } of op.accesses) {
          const { kind, name } = path.root.variable;
          if (kind !== "temporary" && (mode !== "write" || path.length > 0)) labelling.add(readNode(op), `use_${name}`);
        }
        const written = op.target?.length === 0 ? op.target.root.variable : undefined;
        if (written && written.kind !== "temporary") labelling.add(writeNode(op), `def_${written.name}`);
        if (op.kind === "branch" && nullTest(op.operands[0])) labelling.add(readNode(op), "test");
        for (const effect of ["alloc", "free", "open", "close", "lock", "unlock"] as const) {
          if (op.hasEffect(effect)) labelling.add(readNode(op), effect);
        }
      }
      return [graph.commonLabels(watch), labelling];
    },
  });
}
