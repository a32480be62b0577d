import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { objectOf } from "../code/ports.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { nullTest } from "../subjects/access-labels.js";
import type { Watch } from "../watch.js";
import { Labelling, readNode, writeNode } from "./flow-graph.js";

/**
 * The def/use labels of each local that only its function can touch, and of each field or global that it tests for
 * null. Whatever may change one of the latter counts as a `def`, and its stores are never `computed`.
 */
export function variableLabels(
  code: Code,
  watch: Watch,
  isFollowedBy: (call: Op, cell: Path) => boolean,
): Map<Path, Labelling> {
  const subjects = new Map<Path, Labelling>();
  const ops = code.ops.filter((op) => op.rank >= 0);
  for (const path of code.variables) {
    const { kind, type, volatile, hidden } = path.root.variable;
    const isScalar = type !== "array" && type !== "struct";
    if (kind !== "temporary" && isScalar && !path.inMemory && !volatile && !hidden) subjects.set(path, new Labelling());
  }
  const inMemory: Path[] = [];
  const tested = new Set<Path | undefined>();
  for (const op of watch.reads("test") ? ops : []) {
    const path = testedCell(op);
    if (!op.isFromMacro) tested.add(path);
    if (!path?.inMemory || path.vague || path.root.variable.volatile || subjects.has(path)) continue;
    subjects.set(path, new Labelling());
    inMemory.push(path);
  }
  const add = (path: Path | undefined, node: number, name: string): void => {
    const labelling = path && subjects.get(path);
    if (labelling && watch.reads(name)) labelling.add(node, name);
  };
  for (const op of ops) {
    for (const { path, mode } of op.accesses) {
      if (mode !== "write" || path.length > 0) add(path.variable, readNode(op), "use");
      let follows = mode !== "locate";
      for (let part = path; part.parent; part = part.parent) {
        if (part.step !== DEREFERENCE) continue;
        if (follows && op.kind !== "evaluate") add(part.parent, readNode(op), "deref");
        follows = true;
      }
    }
    for (const { effect, operand } of op.model?.outcomes[0]?.effects ?? []) {
      if (effect !== "deref" && effect !== "write") continue;
      const isRead = op.operands[op.positionOf(operand) ?? -1]?.kind === TermKind.Read && operand.element === undefined;
      if (isRead) add(objectOf(op, operand)?.parent, readNode(op), "deref");
    }
    for (const { path } of op.link < 0 || op.isFromMacro ? [] : op.operands) {
      if (path && tested.has(path) && subjects.has(path) && isFollowedBy(op, path)) add(path, readNode(op), "deref");
    }
    add(testedCell(op), readNode(op), "test");
    add(op.target, writeNode(op), "def");
    if (!op.target?.inMemory && isComputed(op)) add(op.target, writeNode(op), "computed");
    for (const path of inMemory) if (mayChange(op, path)) add(path, writeNode(op), "def");
  }
  return subjects;
}

function testedCell({ instruction, operands }: Op): Path | undefined {
  if (instruction.op !== "branch" || instruction.origin === "assert" || instruction.implicit) return undefined;
  return nullTest(operands[0])?.term.path;
}

function isComputed({ instruction, operands: [value], target }: Op): boolean {
  if (instruction.implicit || !target || target.length > 0) return false;
  if (instruction.op !== "assign") return instruction.op === "call";
  if (value.kind === TermKind.Constant) return false;
  return !instruction.initializer || (value.kind !== TermKind.Read && value.kind !== TermKind.Address);
}

function mayChange({ target, call, model, operands }: Op, path: Path): boolean {
  if (target && (path.startsWith(target) || path.selectors.includes(target))) return true;
  if (target?.inMemory) return target.name === path.name || target.step === DEREFERENCE;
  if (!call) return false;
  // Taking or dropping a lock is where other threads' changes show.
  return !model || operands.some(({ kind }) => kind === TermKind.Address) || call.callee.kind === "method";
}
