import type { Effect, ModelOutcome } from "../../program/library-model.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { objectOf, pointee } from "../code/ports.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { isHeldAt, lockAwaitedBy } from "../locks/other-locks.js";
import type { Proposition } from "../propositions.js";
import { evaluate } from "../walk/evaluate.js";
import type { SubjectCall } from "./calls.js";
import { moveHolders, type Passage } from "./holders.js";
import type { SubjectState } from "./subject-walk.js";

const MAX_HOLDS = 3;

export function followLibraryCall(call: SubjectCall, state: SubjectState): void {
  const { walk, op, site } = call;
  for (const way of site.ways) {
    const side = site.ways.length > 1 ? (state.copy() as SubjectState) : state;
    // A call that throws has still closed or released what it was asked to, but has acquired nothing.
    const outcome = way.outcome ?? op.model?.outcomes[0];
    // An object refuses to give a view of itself only once it is closed.
    const isRefusal =
      way.thrown &&
      outcome?.wraps?.at === "receiver" &&
      call.passages.some(({ direct, port }) => direct && port.root === 0);
    if (!outcome || (isRefusal && state.subject.track.kind === "owned") || !walk.admits(op, side, way)) continue;
    const routes = resultRoutes(call, side, outcome);
    if (!applyEffects(call, side, outcome, way.thrown !== undefined)) continue;
    if (op.isConstructorCall && !way.thrown) {
      const made = pointee(op.operands[0])?.parent;
      const wrapped = made ? routes.map((steps) => made.extend(steps)) : [];
      const move = moveHolders(side.subject, () => undefined, wrapped);
      if (!walk.relocate(side, move)) continue;
    }
    walk.finishCall(op, side, way, site, routes);
  }
}

function resultRoutes(call: SubjectCall, { subject }: SubjectState, outcome: ModelOutcome): (readonly string[])[] {
  const { op, passages } = call;
  const { accessor } = op;
  const returned = typeof outcome.returns === "object" ? outcome.returns : undefined;
  const wrapped = subject.track.kind === "owned" || subject.track.kind === "object" ? outcome.wraps : undefined;
  const routes = passages
    .filter(({ port }) => [returned, wrapped].some((operand) => operand && op.means(operand, port.root)))
    .map(({ port }) => port.steps);
  return accessor ? [...routes, ...subject.routesFrom(accessor)] : routes;
}

function applyEffects(call: SubjectCall, state: SubjectState, outcome: ModelOutcome, thrown: boolean): boolean {
  const { walk, op, passages } = call;
  const labels: Proposition[] = [];
  const gone = new Map<Path, Path>();
  let noted: Path | undefined;
  for (const passage of passages) {
    const effects = outcome.effects
      .filter(({ operand }) => operand.element === undefined && op.means(operand, passage.port.root))
      .map(({ effect }) => effect)
      .filter((effect) => !(thrown && effect === "lock"));
    const element = outcome.effects.filter(
      ({ operand }) => operand.element !== undefined && objectOf(op, operand) === passage.holder,
    );
    const count = labels.length;
    if (element.length > 0) {
      for (const { effect } of element)
        if (effect === "free" || effect === "close" || effect === "escape") labels.push(effect);
      gone.set(passage.holder, passage.holder);
    } else if (state.subject.track.kind === "storage") labels.push(...storageLabels(effects));
    else if (passage.direct) {
      const direct = directLabels(call, state, effects);
      if (!direct) return false;
      labels.push(...direct);
    } else containerEffects(call, state, passage, effects, outcome, labels, gone);
    if (labels.length > count) noted ??= passage.holder;
  }
  const other = !thrown && walk.subjects.track.reads("lock_other") && !labels.includes("lock") && lockAwaitedBy(op);
  if (other && !isHeldAt(walk.code, op, other)) walk.addOtherLock(state, other);
  if (!walk.mark(state, labels, { holder: noted }, call.events)) return false;
  return (
    gone.size === 0 ||
    walk.relocate(
      state,
      moveHolders(state.subject, (holder) => gone.get(holder), []),
    )
  );
}

/** Whether the last operand may be the length that goes with a buffer, and is no constant. */
function hasVaryingLength({ operands }: Op, { subject }: SubjectState): boolean {
  const length = operands.at(-1);
  if (!length || operands.length < 2 || subject.holderRead(length)) return false;
  return (length.kind !== TermKind.Constant && length.path?.root.type !== "pointer") || (length.path?.length ?? 0) > 0;
}

/** A null buffer goes with a length that this path shows to be 0, and then nothing is touched. */
function hasZeroLength(op: Op, state: SubjectState): boolean {
  return hasVaryingLength(op, state) && evaluate(op.operands[op.operands.length - 1], state).isZero;
}

/** A library that is not known to read a struct can do no more than print its address. */
function pointsToStruct({ ops }: Code, { subject: { holders } }: SubjectState): boolean {
  return ops.some(({ accesses }) =>
    accesses.some(
      ({ path }) => path.step === path.name && holders.some((holder) => path.startsWith(holder) && path !== holder),
    ),
  );
}

function storageLabels(effects: readonly Effect[]): Proposition[] {
  if (effects.includes("escape")) return ["escape"];
  return effects.includes("deref") && !effects.includes("write") ? [] : ["def"];
}

function directLabels(
  { op, walk }: SubjectCall,
  state: SubjectState,
  effects: readonly Effect[],
): Proposition[] | undefined {
  const { track, standing } = state.subject;
  const labels: Proposition[] = op.model?.unreferences && track.kind === "owned" ? ["escape"] : [];

  const isMonitor = op.isMonitor && !track.followsMonitors;
  for (const effect of effects) {
    if (effect === "deref" || effect === "write" || (track.kind === "value" && effect === "lock")) {
      if (
        track.kind === "value" &&
        walk.arrival.isInferred &&
        hasVaryingLength(op, state) &&
        !walk.mark(state, ["guess"])
      )
        return undefined;
      if (track.kind !== "value" || !hasZeroLength(op, state)) labels.push("deref");
    } else if (effect === "free" || effect === "close" || effect === "escape") labels.push(effect);
    else if (isMonitor || (effect !== "lock" && effect !== "unlock")) continue;
    else if (effect === "lock") {
      const qualities = walk.subjects.locks.qualitiesOf(walk.code, op, state.subject.holders[0]);
      if (standing.isReentrant) qualities.push("reentrant");
      labels.push("lock", ...qualities);
      const holds = qualities.includes("reentrant") || qualities.includes("shared") ? standing.holds + 1 : 1;
      state.subject = state.subject.changed({ holds: Math.min(holds, MAX_HOLDS) });
    } else {
      if (standing.holds <= 1) labels.push("unlock");
      state.subject = state.subject.changed({ holds: Math.max(standing.holds - 1, 0) });
    }
  }
  // A constructor that is not known to wrap its argument may keep it all the same.
  if (op.isConstructorCall && track.kind === "owned" && !op.model?.outcomes.some(({ wraps }) => wraps))
    labels.push("escape");
  const closesAgain = effects.includes("close") && walk.code.procedure.language === "java";
  const isPrinted = track.birth === "free" && effects.length === 0 && pointsToStruct(walk.code, state);
  if (!closesAgain && !isPrinted && !op.isMonitor && !effects.includes("ignore") && !effects.includes("free"))
    labels.push("use");
  return labels;
}

/** The operand points to something that holds the subject. */
function containerEffects(
  { op, walk }: SubjectCall,
  { subject }: SubjectState,
  { holder, port }: Passage,
  effects: readonly Effect[],
  outcome: ModelOutcome,
  labels: Proposition[],
  gone: Map<Path, Path>,
): void {
  const { kind } = subject.track;
  const operand = op.operands[port.root];
  const container = operand.kind === TermKind.Constant ? undefined : pointee(operand);
  if (effects.includes("free") && container) {
    const moves = outcome.effects.some(({ effect }) => effect === "alloc");
    if (moves || kind === "lock") labels.push("escape");
    gone.set(holder, container);
  } else if (walk.code.procedure.language === "java") {
    if (effects.includes("close") && kind === "owned") labels.push("close");
    else if (effects.includes("escape") && kind === "owned") labels.push("escape");
  } else if (effects.includes("lock") || effects.includes("unlock")) return;
  else if (
    subject.track.birth === "open" &&
    !effects.includes("escape") &&
    op.operands.every((term) => term === operand || term.kind !== TermKind.Address) &&
    !effects.includes("deref")
  )
    return;
  else if (kind === "owned" || (kind === "lock" && !port.steps.includes(DEREFERENCE, 1))) labels.push("escape");
  else if (!effects.includes("deref") || effects.includes("write")) gone.set(holder, holder);
}
