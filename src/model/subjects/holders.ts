import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { isDirect, type Port } from "../code/ports.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import type { Subject } from "./subject.js";

const MAX_HOLDERS = 10;
const MAX_DEREFERENCES = 4;

/** How an operand of an op leads to the subject. */
export interface Passage {
  readonly holder: Path;
  /** Its root is the operand's position. */
  readonly port: Port & { root: number };
  /** The operand is the subject, and not something that holds it. */
  readonly direct: boolean;
}

const NO_PASSAGES: Passage[] = [];

export function passagesOf(code: Code, op: Op, subject: Subject): readonly Passage[] {
  let passages = NO_PASSAGES;
  if (!(op.roots & subject.roots) && subject.holders.every(({ root }) => !root.isUnnamed)) return passages;
  for (let root = 0; root < op.operands.length; root++) {
    for (const holder of subject.holders) {
      const isLiteral = holder.root.isUnnamed && holder === code.literal(root);
      const steps = isLiteral ? [DEREFERENCE] : subject.route(op.operands[root], holder);
      if (steps) {
        const port = { root, steps };
        const passage = { holder, port, direct: isDirect(port) };
        passages = passages.length === 0 ? [passage] : [...passages, passage];
      }
    }
  }
  return passages;
}

/** The holders after a change, and whether the subject has gone somewhere that is no longer watched. */
export interface Move {
  readonly holders: readonly Path[];
  readonly escapes: boolean;
}

/** `dying` tells which variable or location a holder loses its way through, if any. */
export function moveHolders(subject: Subject, dying: (holder: Path) => Path | undefined, added: readonly Path[]): Move {
  if (added.length === 0 && !subject.holders.some(dying)) return { holders: subject.holders, escapes: false };
  const holders: Path[] = [];
  const containers: Path[] = [];
  let escapes = false;
  for (const holder of subject.holders) {
    const cell = dying(holder);
    if (!cell) holders.push(holder);
    else if (!isLastPointer(subject, cell, holder)) containers.push(holder);
  }
  for (const holder of added) {
    // A pointer from the object to itself keeps nothing alive, unlike one from its neighbour.
    const outer = holders.find((known) => holder.startsWith(known));
    escapes ||= outer !== undefined && subject.track.kind === "owned" && holder.dereferences > outer.dereferences + 1;
    if (outer) continue;
    const followed = !holder.vague && holder.dereferences <= MAX_DEREFERENCES && holders.length < MAX_HOLDERS;
    if (followed) holders.push(holder);
    const hasOtherNames = holder.selectors.length > 0 || holder.parent?.isOverlaid === true;
    escapes ||= !followed || (hasOtherNames && subject.track.kind === "owned");
  }
  // When only the way to a container is lost, the container still holds the subject.
  escapes ||= containers.some(
    (lost) =>
      !holders.some(
        (kept) => kept.name === lost.name && kept.length > 1 && (kept.root !== lost.root || kept.name.startsWith(".")),
      ),
  );
  return { holders, escapes };
}

function isLastPointer({ standing }: Subject, cell: Path, holder: Path): boolean {
  if (!holder.startsWith(cell)) return false;
  const between = holder.dereferences - cell.dereferences;
  return between <= 1 || (standing.inNewObject && cell.length === 0 && cell.root.variable.kind !== "parameter");
}

/** The holders once `target` has been given a value that leads to the subject by `routes`. */
export function overwrite(subject: Subject, target: Path, routes: readonly (readonly string[])[]): Move {
  // Another pointer may reach the same field. That is a reason to stop suspecting it, but none to call it lost.
  const { kind } = subject.track;
  const mayAlias = target.dereferences > 0 && kind !== "owned" && kind !== "lock" && kind !== "storage";
  const isElement = target.step.startsWith("[") || target.step === DEREFERENCE;
  const dying = (holder: Path): Path | undefined => {
    if (holder.goesThrough(target)) return target;
    if (!mayAlias || (holder.dereferences < 2 && !(holder.parent?.inMemory && holder.parent.step === target.step)))
      return undefined;
    const shared = isElement
      ? holder.name === target.name || holder.parent?.step === DEREFERENCE
      : holder.hasStep(target.step);
    return shared || holder.name.endsWith(")") ? target : undefined;
  };
  return moveHolders(
    subject,
    dying,
    routes.map((steps) => target.extend(steps)),
  );
}

/** The holder in an array of which the op hands on an element at a varying index, which may be the one that holds it. */
export function heldInSweptArray({ kind, operands }: Op, { holders }: Subject): Path | undefined {
  if (kind === "branch") return undefined;
  for (const { path } of operands) {
    let element = path;
    while (element && !(element.step.startsWith("[") && (element.vague || element.selectors.length > 0)))
      element = element.parent;
    const array = element?.parent;
    if (!array || (path !== element && path?.name !== holders[0]?.name)) continue;
    const holder = holders.find(
      (held) => held.selectors.length === 0 && held.dereferences > array.dereferences && held.startsWith(array),
    );
    if (holder) return holder;
  }
  return undefined;
}
