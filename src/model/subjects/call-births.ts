import type { Effect, ModelOutcome, Operand } from "../../program/library-model.js";
import type { Reached } from "../../program/reach.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { objectOf } from "../code/ports.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { evaluate } from "../walk/evaluate.js";
import { newWay, UNSEEN, type Way } from "../walk/way.js";
import { namesOf } from "./aliases.js";
import type { Birth } from "./birth.js";
import type { Subjects } from "./subjects.js";
import type { Track } from "./track.js";

/** Most calls beget nothing, which is cheap to tell. */
export function mayBeget({ birth, event }: Track, op: Op): boolean {
  if (event) return true;
  if (birth === "null") return op.call?.nullable === true;
  if (!op.model) return false;
  if (birth === "failed") return true;
  return op.hasEffect(birth as Effect) || (birth === "lock_failed" && op.hasEffect("lock"));
}

/** The subjects that a call's library model, annotation or event begets. */
export function callBirths(subjects: Subjects, reached: Reached, code: Code, op: Op): Birth[] {
  const { track } = subjects;
  const births: Birth[] = [];
  const add = (operand: Operand | undefined, outcome?: ModelOutcome): void => {
    const birth = birthAt(subjects, reached, code, op, operand, outcome);
    if (birth) births.push(birth);
  };
  if (track.event) {
    for (const { name, subject } of track.eventsAt(op)) if (name === track.birth && subject) add(subject);
    return births;
  }
  if (track.birth === "null" && op.call?.nullable && op.target) add({ at: "return" });

  if (!op.model || (track.kind === "lock" && op.isMonitor && !track.followsMonitors)) return births;
  for (const outcome of op.model.outcomes) {
    if (track.birth === "failed" && outcome.returns === "null" && op.target) add({ at: "return" }, outcome);
    for (const { effect, operand } of outcome.effects) {
      const object = objectOf(op, operand);
      const isReplaced =
        effect === "free" &&
        outcome.effects.some((other) => other.effect === "alloc" && objectOf(op, other.operand) === object);
      if (effect === track.birth && !isReplaced) add(operand, outcome);
    }
  }
  const mayThrow = op.call?.callee.kind === "method" && op.call.callee.throws.length > 0;
  const awaited =
    track.birth === "lock_failed" && mayThrow
      ? op.model.outcomes[0]?.effects.find(({ effect }) => effect === "lock")
      : undefined;
  if (awaited) add(awaited.operand);
  const resized = track.birth === "alloc" ? resizedInPlace(code, op) : undefined;
  if (resized) add(resized.operand, resized.failure);
  return births;
}

/** `p = resize(p)` shows that `p` is on the heap, and that it survives the outcome that frees nothing. */
function resizedInPlace(code: Code, op: Op): { operand: Operand; failure: ModelOutcome } | undefined {
  const outcomes = op.model?.outcomes ?? [];
  const operand = outcomes.flatMap(({ effects }) => effects).find(({ effect }) => effect === "free")?.operand;
  const failure = outcomes.find(
    ({ effects, returns }) => returns === "null" && !effects.some(({ effect }) => effect === "free"),
  );
  const cell = operand && objectOf(op, operand)?.parent;
  const next = code.ops[op.successors[0]];
  const stored = op.target === cell || (next.target === cell && next.operands[0]?.path === op.target);
  return operand && failure && cell && stored ? { operand, failure } : undefined;
}

function birthAt(
  { track, locks }: Subjects,
  reached: Reached,
  code: Code,
  op: Op,
  operand: Operand | undefined,
  outcome: ModelOutcome | undefined,
): Birth | undefined {
  const position = operand && op.positionOf(operand);
  const isResult = operand !== undefined && position === undefined;
  const object = operand && objectOf(op, operand);
  if (operand && !isResult && (!object || object.vague)) return undefined;
  // An object's own methods know what still works once it is closed.
  if (track.birth === "close" && object?.length === 1 && object.root.variable.name === "this") return undefined;
  let holders: Path[] = [];
  if (isResult) holders = [code.literal(op.operands.length)];
  else if (object) holders = namesOf(code, op, object, track.kind);
  const owner = outcome?.owner && objectOf(op, outcome.owner);
  if (owner?.length === 1 && owner.root.variable.kind !== "parameter" && !owner.root.isGlobal) {
    if (isOwnedItself(code, owner)) return undefined;
    if (isClosedHere(code, owner)) {
      if (code.calls.some((call) => call.target === owner.parent && call.hasEffect("open"))) return undefined;
      holders.push(owner);
    }
  }
  // A try-lock that a macro tests, as in `WARN(trylock(m))`, is known to go one way.
  const next = code.ops[op.successors[0]];
  if (op.hasEffect("lock_failed") && !op.isFromMacro && next.isFromMacro && next.operands[0]?.reads[0] === op.target)
    return undefined;
  const acquires = track.birth === "lock";
  const qualities =
    track.kind === "lock" && object
      ? [
          ...(acquires ? locks.qualitiesOf(code, op, object) : []),
          ...locks.circumstancesOf(reached, op, object, acquires),
        ]
      : [];
  const chosen = (way: Way): boolean =>
    track.birth === "lock_failed" && !track.event && !outcome
      ? way.thrown !== undefined && way.thrown !== UNSEEN
      : !way.thrown && (!outcome || way.outcome === outcome);
  return {
    op,
    holders,
    holder: object,
    qualities,
    note: undefined,
    staysInMemory: track.kind !== "value",
    inner: undefined,
    afterwards: { at: op.successors[0], holders: isResult && object ? [object] : holders },
    start(walk, state): void {
      const passed = position === undefined || operand?.element !== undefined ? undefined : op.operands[position];
      const { subject } = state;
      state.subject = subject.heldBy([]);
      if (passed && evaluate(passed, state).high < (passed.path?.root.type === "integer" ? 0 : 1)) return;
      const site = walk.siteOf(op, state);
      for (const way of site.ways.filter(chosen)) {
        const side = state.copy() as typeof state;
        side.subject = acquires ? subject.changed({ holds: 1 }) : subject;
        const born = isResult && !outcome ? newWay(track.value, way.thrown, way.given, way.written, way.outcome) : way;
        if (walk.admits(op, side, born)) walk.finishCall(op, side, born, site, isResult ? [[DEREFERENCE]] : []);
      }
    },
  };
}

/** Such an owner is checked where it is opened, and takes what it owns with it. */
function isOwnedItself({ ops }: Code, owner: Path): boolean {
  return ops.some((op) => op.target === owner.parent && op.model?.outcomes.some((outcome) => outcome.owner));
}

function isClosedHere({ ops }: Code, owner: Path): boolean {
  const closes = (op: Op): boolean => op.hasEffect("close") || /^close/i.test(op.calleeName ?? "");
  return ops.some((op) => closes(op) && op.operands.some(({ path }) => path === owner.parent));
}
