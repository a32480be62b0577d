import type { CallSite } from "../call-site.js";
import type { Op } from "../code/op.js";
import { objectOf } from "../code/ports.js";
import { dropsReference } from "../doubt/reference-counts.js";
import type { Path } from "../facts/path.js";
import { type Labels, NO_LABELS } from "../labels.js";
import type { Proposition } from "../propositions.js";
import { followIntoCallees, isPrivateGlobal, mayEnter } from "./callee-calls.js";
import { type Passage, passagesOf } from "./holders.js";
import { followLibraryCall } from "./library-calls.js";
import { givesAwayEmbedded, initialisesMember, isBorrowed, isMember, linksIn, mayRelease } from "./loans.js";
import type { SubjectState, SubjectWalk } from "./subject-walk.js";

/** A call, as one path of one subject meets it. */
export interface SubjectCall {
  readonly walk: SubjectWalk;
  readonly op: Op;
  readonly site: CallSite;
  readonly passages: readonly Passage[];
  /** The rule's own events that hold here. */
  readonly events: Labels;
}

export function followCall(walk: SubjectWalk, op: Op, state: SubjectState): void {
  const { track, locks } = walk.subjects;
  const site = walk.siteOf(op, state);
  if (!op.model && !op.accessor && site.opaque && !loseStored(walk, state)) return;
  const passages = passagesOf(walk.code, op, state.subject);

  if (track.kind === "storage" && givesAwayEmbedded(op, site, state.subject) && !walk.mark(state, ["escape"])) return;
  const isBystander = track.kind !== "lock" && !track.hasAmbient && track.events.length === 0 && passages.length === 0;
  if (isBystander && (op.model || state.subject.holders.every((held) => held.dereferences <= 1 && !inGlobal(held)))) {
    stepOver({ walk, op, site, passages, events: NO_LABELS }, state);
    return;
  }
  const described = track.eventsAt(op);
  let events = track.ambientAt(op);
  for (const { name, subject } of described) {
    if (!subject || (subject.at === "return" && !op.isConstructorCall)) continue;
    const object = subject.element === undefined ? undefined : objectOf(op, subject);
    const holds = object
      ? state.subject.holders.includes(object)
      : passages.some(({ direct, port }) => direct && op.means(subject, port.root));
    if (holds) events = events.with(name);
  }
  const call = { walk, op, site, passages, events };
  const required = passages.find(
    ({ direct, port }) => direct && op.call?.nonNull?.includes(port.root - op.firstArgument),
  );
  if (required && !walk.mark(state, ["deref"], { holder: required.holder })) return;
  if (track.kind === "lock" && locks.mayUseAlias(walk.reached, op, state.subject.holders, track.birth !== "lock")) {
    if (!walk.mark(state, ["escape"])) return;
  }
  if (track.kind === "owned" && !op.model && track.events.length === 0 && !track.hasAmbient && isBorrowed(call)) {
    if (walk.mark(state, ["use"], { holder: passages[0].holder }, events)) stepOver(call, state);
    return;
  }
  if (track.kind === "owned" && linksIn(call) && !walk.mark(state, ["escape"], { holder: passages[0].holder })) return;
  if (op.model) followLibraryCall(call, state);
  else if (described.some(({ subject }) => subject) || (described.length > 0 && site.callees.length === 0)) {
    if (walk.mark(state, [], { holder: passages[0]?.holder }, events)) stepOver(call, state);
  } else if (!walk.mark(state, [], undefined, events)) return;
  else if (mayEnter(call, state)) followIntoCallees(call, state);
  else followUnknownCall(call, state);
}

/** Goes on after a call that does nothing more to the subject. */
export function stepOver({ walk, op, site }: SubjectCall, state: SubjectState): void {
  const { subject } = state;
  const { accessor } = op;
  const routes = accessor ? subject.routesFrom(accessor) : [];
  const count = walk.countFollowed(op, site, state);
  for (let at = 0; at < count; at++) {
    const way = site.ways[at];
    const side = at < count - 1 ? (state.copy() as SubjectState) : state;
    if (walk.admits(op, side, way)) walk.finishCall(op, side, way, site, routes);
  }
}

/** Unseen code may get at a local whose address has been stored, as a parser does through its table of options. */
function loseStored(walk: SubjectWalk, state: SubjectState): boolean {
  const { track, holders } = state.subject;
  if (track.kind === "lock" || track.kind === "address" || holders.every(({ root }) => !root.storedIn)) return true;
  if (track.kind === "value" || track.kind === "object") {
    const isInReach = ({ root, dereferences }: Path): boolean => root.storedIn !== undefined && dereferences === 1;
    return walk.relocate(state, { holders: holders.filter((holder) => !isInReach(holder)), escapes: false });
  }
  const holder = holders.find(({ root }) => root.storedIn === "memory");
  return track.kind !== "owned" || !holder || walk.mark(state, ["escape"], { holder });
}

/** Unknown code may keep, fill or test whatever it is handed. */
function followUnknownCall(call: SubjectCall, state: SubjectState): void {
  const { walk, op, passages } = call;
  const { kind } = state.subject.track;
  // Whatever gets the address of a part of it is going to look there.
  const part = kind === "object" ? passages.find((passage) => isMember(op, passage)) : undefined;
  if (part && !walk.mark(state, ["deref"], { holder: part.holder })) return;
  const labels: Proposition[] = [];
  let holder: Path | undefined;
  for (const passage of op.accessor && kind !== "owned" && kind !== "storage" ? [] : passages) {
    const isReceiver = passage.port.root < op.firstArgument;
    const mayFail = op.call?.callee.kind === "method" && op.call.callee.throws.length > 0;
    holder ??= passage.holder;
    if (passage.direct && kind !== "storage" && (!isReceiver || mayFail)) labels.push("use");
    if (kind === "owned" && passage.direct && op.call?.readOnly?.includes(passage.port.root) && !unreferences(call))
      continue;
    if (kind === "owned" && initialisesMember(op, passage)) continue;
    if (kind === "lock" && !passage.direct && !mayRelease(call, state, passage)) continue;
    if (!(isReceiver && (passage.direct || kind === "lock"))) labels.push("escape");
  }

  if (kind === "owned" && state.subject.holders.some(inGlobal)) labels.push("escape");
  if (!walk.mark(state, labels, { holder })) return;
  if (kind !== "owned" && kind !== "lock" && !op.accessor) {
    const stays = (held: Path): boolean =>
      held.dereferences === 0 ||
      !(
        (inGlobal(held) && (op.pointer !== undefined || !isPrivateGlobal(held))) ||
        held.name.endsWith(")") ||
        passages.some((passage) => passage.holder === held && !passage.direct) ||
        (held.dereferences > 1 && call.site.writes(held))
      );
    const holders = state.subject.holders.filter(stays);
    if (!walk.relocate(state, { holders, escapes: false })) return;
  }
  stepOver(call, state);
}

/** A function that drops a reference may cast `const` away. */
function unreferences({ walk, site }: SubjectCall): boolean {
  return site.callees.some(({ procedure }) => dropsReference(walk.summaries.code(procedure)));
}

function inGlobal({ root }: Path): boolean {
  return root.isGlobal;
}
