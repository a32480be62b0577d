import type { Label } from "../../flow-builder.js";
import { THROWABLE } from "../types/hierarchy.js";
import { INT, SOME_OBJECT, type Type } from "../types/type.js";
import type { Body } from "./body.js";
import type { Arm } from "./choices.js";
import { isOverwritten, readsMemory } from "./conversions.js";
import { lastCharacter, type Range } from "./syntax.js";
import { integer, type Local, read, type Value, variablePlace } from "./value.js";

/** A `finally` block is shared by its ways out, told apart by a variable, once copies of it would exceed either. */
const MAX_COPIES = 64;
const MAX_COPIED_CHARACTERS = 100_000;

/** A way out of a guarded region that still has to run the cleanup. */
interface Exit {
  from: Label;
  resume(): void;
}

export type Frame =
  | { kind: "block"; variables: number[] }
  | { kind: "target"; labels: readonly string[]; takesPlainBreak: boolean; breakTo: Label; continueTo?: Label }
  | { kind: "yield"; expected: Type; arms: Arm[] }
  | { kind: "cleanup"; exits: Exit[]; code: Range | undefined };

function endVariables(body: Body, variables: number[], range: Range): void {
  if (variables.length === 0) return;
  body.emit({ op: "end", span: body.span(range), variables, next: body.flow.label() });
}

/** Runs `lower` in a block of its own, whose names and variables end with `range`. */
export function inBlock(body: Body, range: Range, lower: () => void, locals: readonly Local[] = []): void {
  const variables: number[] = [];
  body.frames.push({ kind: "block", variables });
  body.withNames(locals, lower);
  body.frames.pop();
  if (body.flow.isReached()) endVariables(body, variables, lastCharacter(range));
}

/**
 * Leaves all but the `depth` outermost frames, then calls `arrive`, which may be later: the way leads through each
 * cleanup in between. Variables end at `endsAt`, if it is given.
 */
export function leave(body: Body, depth: number, endsAt: Range | undefined, arrive: () => void): void {
  const { frames, flow } = body;
  const variables: number[] = [];
  for (let i = frames.length - 1; i >= depth; i--) {
    const frame = frames[i];
    if (frame.kind === "block" && endsAt) variables.push(...frame.variables);
    if (frame.kind !== "cleanup") continue;
    if (endsAt) endVariables(body, variables, endsAt);
    frame.exits.push({ from: flow.here, resume: () => leave(body, depth, endsAt, arrive) });
    flow.here = flow.label();
    return;
  }
  if (endsAt) endVariables(body, variables, endsAt);
  arrive();
}

/** Keeps a value that is computed before the cleanups beyond `depth` run and is used after them. */
export function keepAcrossCleanups(body: Body, value: Value, range: Range, depth: number): Value {
  const changes = body.frames.some(
    (frame, i) =>
      i >= depth &&
      frame.kind === "cleanup" &&
      (readsMemory(body, value) ||
        (value.expression.kind === "read" && value.expression.place.steps.length > 0) ||
        (frame.code !== undefined && isOverwritten(body, value.expression, frame.code))),
  );
  return changes ? body.spill(value, range) : value;
}

function runCopies(body: Body, exits: Exit[], cleanup: () => void): void {
  for (const { from, resume } of exits) {
    body.flow.here = from;
    body.copies *= exits.length;
    cleanup();
    body.copies /= exits.length;
    if (body.flow.isReached()) resume();
  }
}

function runShared(body: Body, exits: Exit[], cleanup: () => void, end: Range): void {
  const { flow } = body;
  const span = body.span(end);
  const way = variablePlace(body.temporary("way out", INT).variable, span);
  const shared = flow.label();
  for (const [i, { from }] of exits.entries()) {
    flow.here = from;
    body.assign(way, integer(i), span, true);
    flow.jump(shared);
  }
  flow.here = shared;
  cleanup();
  for (const [i, { resume }] of exits.entries()) {
    const otherwise = flow.label();
    if (i < exits.length - 1) {
      body.require(
        { kind: "binary", operator: "==", left: read(way), right: integer(i), span },
        span,
        otherwise,
        undefined,
        true,
      );
    }
    resume();
    flow.here = otherwise;
  }
}

/**
 * Lowers `guarded`, and `cleanup` on every way out of it. `end` is the closing brace that an exception goes on from,
 * and `code` the text of the cleanup, if the user wrote it.
 */
export function withCleanup(
  body: Body,
  end: Range,
  code: Range | undefined,
  guarded: () => void,
  cleanup: () => void,
): void {
  const { flow, handler } = body;
  const pending: Exit[] = [];
  const [catchAll, after] = [flow.label(), flow.label()];
  body.frames.push({ kind: "cleanup", exits: pending, code });
  body.handler = catchAll;
  body.source.descend();
  guarded();
  body.handler = handler;
  body.frames.pop();
  const normal = { from: flow.here, resume: () => flow.jump(after) };

  flow.here = catchAll;
  const span = body.span(end);
  const { variable } = body.temporary("exception", SOME_OBJECT);
  if (body.usedHandlers.has(catchAll))
    body.emit({ op: "catch", span, types: [], variable, next: flow.label(), otherwise: handler }, true);
  const rethrow = (): void =>
    body.emit({ op: "throw", span, value: read(variablePlace(variable, span)), type: [THROWABLE], handler }, true);

  const reached = [normal, ...pending, { from: flow.here, resume: rethrow }].filter(({ from }) => flow.isReached(from));
  const exits = reached.length > 0 ? reached : [normal];
  const copies = body.copies * exits.length;
  const isCostly = code && (copies > MAX_COPIES || copies * (code.end - code.start) > MAX_COPIED_CHARACTERS);
  if (isCostly && exits.length > 1) runShared(body, exits, cleanup, end);
  else runCopies(body, exits, cleanup);
  body.source.nesting--;
  flow.here = after;
}
