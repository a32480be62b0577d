import { givesOperand } from "../../program/library-model.js";
import type { Code } from "../code/code.js";
import { holdsOnEveryPathTo } from "../code/control-flow.js";
import type { Op } from "../code/op.js";
import { perCode } from "../code/per-code.js";
import { objectOf, pointee } from "../code/ports.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import type { Subject } from "./subject.js";
import type { SubjectKind } from "./track.js";

const MAX_ALIASES = 6;
/** How far back a copy is looked for. */
const MAX_DISTANCE = 400;

/** After `op`, the two paths name one object. */
interface Copy {
  readonly op: Op | undefined;
  readonly names: readonly [Path, Path];
  /** The first only wraps the second, so closing it closes that. */
  readonly wraps: boolean;
}

const copiesOf = perCode(findCopies);

/** The other names that an object has on every path to an op, so that a subject born there is seen through them. */
export function namesOf(code: Code, at: Op, object: Path, kind: SubjectKind): Path[] {
  const copies = copiesOf(code);
  const names = [object];
  for (const name of names) {
    for (let prefix: Path | undefined = name; prefix; prefix = prefix.parent) {
      for (const copy of copies.get(prefix) ?? []) {
        const alias = name.moved(prefix, copy.names[copy.names[0] === prefix ? 1 : 0]);
        if (names.length === MAX_ALIASES || names.includes(alias) || (copy.wraps && kind !== "object")) continue;
        // A lock's place is not expected to change while it matters.
        if (isAvailable(code, copy, at, kind !== "lock")) names.push(alias);
      }
    }
  }
  return names;
}

/** Drops the holders that are `replaced` under another name, as `s->name` is `*slot` after `slot = &s->name`. */
export function withoutOtherNames(code: Code, at: Op, subject: Subject, replaced: Path): Subject {
  const { track, holders } = subject;
  const cell = replaced.parent;
  if (!cell?.dereferences || holders.length === 1 || (track.kind !== "object" && track.kind !== "owned"))
    return subject;
  const names: (Path | undefined)[] = namesOf(code, at, cell, track.kind);
  return subject.heldBy(holders.filter((holder) => holder === replaced || !names.includes(holder.parent)));
}

function findCopies(code: Code): Map<Path, Copy[]> {
  const copies = new Map<Path, Copy[]>();
  const add = (op: Op | undefined, copy: Path | undefined, original: Path | undefined, wraps = false): void => {
    if (!copy || !original || copy.vague || original.vague || original.root === copy.root) return;
    const entry: Copy = { op, names: [copy, original], wraps };
    for (const name of entry.names) if (copies.get(name)?.push(entry) === undefined) copies.set(name, [entry]);
  };
  code.entryValues.forEach((entry, position) => {
    add(undefined, code.variables[position].target, entry.target);
  });
  for (const op of code.ops) {
    const source = op.kind === "assign" ? op.operands[0] : op.accessor;
    if (source && (source.kind === TermKind.Read || source.kind === TermKind.Address)) {
      add(op, op.target?.target, pointee(source));
    }
    const outcome = op.model?.outcomes.find(givesOperand);
    // A function that copies may hand back a null as it is.
    const passed = outcome?.wraps ?? (op.hasEffect("alloc") ? undefined : outcome?.returns);
    if (typeof passed === "object") {
      add(op, objectOf(op, { at: "return" }), objectOf(op, passed), outcome?.wraps !== undefined);
    }
  }
  return copies;
}

function isAvailable({ ops }: Code, { op: copy, names }: Copy, at: Op, callsMatter: boolean): boolean {
  const inMemory = callsMatter && names.some((name) => name.parent?.inMemory && name.dereferences > 0);
  const undoes = (op: Op): boolean =>
    op !== copy &&
    (names.some((name) => redirects(op, name)) || (inMemory && op.call !== undefined && !op.model && !op.accessor));
  return holdsOnEveryPathTo(ops, at, copy && ((op: Op): boolean => op === copy), undoes, MAX_DISTANCE);
}

/** Whether the op may make the path lead to another object. */
function redirects(op: Op, name: Path): boolean {
  const { target, operands, call, instruction, model } = op;
  for (const { effect, operand } of model?.outcomes[0]?.effects ?? []) {
    const written = effect === "write" ? objectOf(op, operand) : undefined;
    if (written && name.goesThrough(written)) return true;
  }
  if (call && operands.some(({ kind, path }) => kind === TermKind.Address && path && name.goesThrough(path)))
    return true;
  if (instruction.op === "end") return instruction.variables.includes(name.root.index);
  if (!target) return false;
  if (name.goesThrough(target)) return true;
  return target.dereferences > 0 && name.dereferences > 1 && (target.step === DEREFERENCE || name.hasStep(target.step));
}
