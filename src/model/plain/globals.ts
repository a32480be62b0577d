import type { GlobalDefinition } from "../../ir/ir.js";
import type { Procedure } from "../../program/procedure.js";
import type { Access } from "../code/op.js";
import type { Path } from "../facts/path.js";
import type { Machine } from "../machine.js";
import type { Summaries } from "../summaries.js";
import type { Watch } from "../watch.js";
import { callMachine } from "./call-machines.js";
import { EXIT, Labelling, readNode, writeNode } from "./flow-graph.js";

const MAX_CALLEES = 50;

/**
 * For each variable that only its file can name and that `root` assigns, a machine with its def/use labels.
 * If any function reads it, that function may run once `root` has ended or calls unknown code, so those count as uses.
 */
export function globalMachines(
  summaries: Summaries,
  watch: Watch,
  root: Procedure,
): { path: Path; machine: Machine }[] {
  const { ops } = summaries.code(root);
  const { program } = summaries;
  return root.home.unit.globals.flatMap((global) => {
    const path = global.local ? ops.find(({ target }) => target && isVariable(target, global))?.target : undefined;
    if (!path || path.root.variable.volatile) return [];
    if (root.home.unit.globals.some(({ initial }) => initial?.some(({ name }) => name === global.name))) return [];
    const accesses = program
      .proceduresOf(root.file)
      .flatMap((procedure) => summaries.code(procedure).ops.flatMap((op) => op.accesses));
    if (accesses.some((access) => access.mode === "locate" && uses(access, global))) return [];
    const isRead = accesses.some((access) => uses(access, global));
    const machine = callMachine(summaries, root, {
      limit: MAX_CALLEES,
      enters: (_op, { procedure }) => procedure.file === root.file,
      labels(graph, reached): Labelling[] {
        const labelling = new Labelling();
        if (isRead && reached.procedure === root) labelling.add(EXIT, "use");
        for (const op of graph.code.ops) {
          const callees = summaries.callees(summaries.reach.of(reached.procedure), op);
          const leavesFile = op.call !== undefined && (callees.length !== 1 || callees[0].procedure.file !== root.file);
          if ((isRead && leavesFile) || op.accesses.some((access) => uses(access, global))) {
            labelling.add(readNode(op), "use");
          }
          const isOwn = !global.instanceField || op.target?.root.parameter === 0;
          if (op.target && isOwn && isVariable(op.target, global)) labelling.add(writeNode(op), "def");
        }
        return [graph.commonLabels(watch), labelling];
      },
    });
    return [{ path, machine }];
  });
}

function isVariable(path: Path, { key, name, instanceField }: GlobalDefinition): boolean {
  return instanceField ? path.step === `.${name}` : path.length === 0 && path.root.variable.key === key;
}

function uses({ path, mode }: Access, global: GlobalDefinition): boolean {
  for (let part: Path | undefined = path; part; part = part.parent) {
    if (isVariable(part, global)) return mode !== "write" || part !== path;
  }
  return false;
}
