import type { Reached } from "../../program/reach.js";
import type { CallSite } from "../call-site.js";
import type { Op } from "../code/op.js";
import { isReleasedLater } from "../doubt/later-releases.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import { Deed } from "../footprint.js";
import type { SubjectCall } from "./calls.js";
import type { Passage } from "./holders.js";
import type { Subject } from "./subject.js";
import type { SubjectState } from "./subject-walk.js";

const INITIALISER_NAME = /(^|_)init(_|$)/i;
const RELEASER_NAME = /unlock|release|drop|put|end|exit|done|finish|commit|abort/i;

/** Whether the call, which cannot be seen to the end, gets an allocation or a handle only to work on it. */
export function isBorrowed({ walk, op, site, passages }: SubjectCall): boolean {
  const {
    code,
    reached,
    summaries,
    subjects: { sinks },
  } = walk;
  const [passage, another] = passages;
  if (!passage?.direct || another || !site.opaque || op.isConstructorCall) return false;
  const { root } = passage.port;
  const keeps = (callee: Reached): boolean =>
    sinks.takes(callee, root, "memory", op.target !== undefined) || sinks.takes(callee, root, "free", false);
  if (initialisesMember(op, passage)) return !site.callees.some(keeps);
  const cell = passage.holder.parent;
  // What a Java method returns may wrap its argument, and what a C function returns may lead into it.
  const isResultKept = (): boolean =>
    op.target === cell ||
    code.ops.some(({ target, operands }) => target && target.length > 0 && operands[0]?.path === op.target);
  const mayWrap = op.target?.root.type === "pointer" && (code.procedure.language === "java" || isResultKept());
  if (!cell || op.operands[root].path !== cell || mayWrap || site.does(Deed.close)) return false;
  const releases = (call: Op): boolean => {
    const position = call.operands.findIndex(({ path }) => path === cell);
    if (position < 0 || call.model) return position >= 0 && (call.hasEffect("free") || call.hasEffect("close"));
    return summaries.callees(reached, call).some((callee) => sinks.takes(callee, position, "free", false));
  };
  if (op.call?.readOnly?.includes(root) && !site.callees.some(keeps) && code.calls.some(releases)) return true;
  return !releases(op) && isReleasedLater(code.ops, op, cell, releases);
}

/** Whether the callee stores the address of a member, which is how an object gets into an intrusive list or tree. */
export function linksIn({ walk, op, site, passages }: SubjectCall): boolean {
  return passages.some(
    (passage) =>
      isMember(op, passage) &&
      op.operands.length > 1 &&
      site.callees.some((callee) => walk.subjects.sinks.takes(callee, passage.port.root, "memory", false)),
  );
}

/** By its name, the call only sets up a member of the subject. */
export function initialisesMember(op: Op, passage: Passage): boolean {
  return isMember(op, passage) && INITIALISER_NAME.test(op.calleeName ?? "");
}

/** Whether the call gets the address of a part of the subject. */
export function isMember({ operands }: Op, { direct, port, holder }: Passage): boolean {
  const { kind, path } = operands[port.root];
  return direct && kind === TermKind.Address && path !== holder;
}

/** Whether code that is not followed, and that gets the object around a lock, may release that lock. */
export function mayRelease({ walk, op, site }: SubjectCall, { subject }: SubjectState, { port }: Passage): boolean {
  const isWrapper = op.operands[port.root].kind === TermKind.Address && port.steps.length === 2;
  const words = [op.calleeName ?? "", ...site.callees.flatMap(({ procedure }) => procedure.body.annotations ?? [])];
  if (subject.track.birth !== "lock" || isWrapper || site.does(Deed.unlock)) return true;
  if (words.some((word) => RELEASER_NAME.test(word))) return true;
  return walk.arrival.born && !walk.subjects.locks.isReleasedAfter(walk.reached, op, subject.holders);
}

/** Whether unseen code gets the address of a struct inside the subject's own, from which it can find the whole. */
export function givesAwayEmbedded(op: Op, site: CallSite, { holders: [holder], roots }: Subject): boolean {
  if (op.model || !(op.roots & roots) || !site.opaque || !holder || holder.dereferences > 0) return false;
  const isEmbedded = (part: Path): boolean =>
    holder.root.variable.fields?.some((steps) => steps.length > part.length && steps[part.length - 1] === part.step) ??
    false;
  return op.operands.some(
    ({ kind, path }) =>
      kind === TermKind.Address &&
      path?.root === holder.root &&
      path.length > 0 &&
      isEmbedded(path) &&
      !holder.startsWith(path),
  );
}
