import { Value, ZERO } from "../facts/value.js";
import { Deed, deedNamed } from "../footprint.js";
import { type Labels, NO_LABELS } from "../labels.js";
import { type CallEvent, Watch } from "../watch.js";
import type { Sink } from "./sinks.js";

/**
 * What sort of thing a subject is, which decides how it is followed.
 * - `owned`: a new object that somebody must keep. Losing sight of it is an `escape`.
 * - `object`: an object that existed before, such as one that is freed.
 * - `value`: a null or a zero.
 * - `address`: the address of a local, a global or a literal.
 * - `storage`: the bytes of a local, which stay where they are when their value is copied.
 * - `lock`: a lock, known by where it lies.
 */
export type SubjectKind = "owned" | "object" | "value" | "address" | "storage" | "lock";

const KINDS: Record<string, SubjectKind | undefined> = {
  alloc: "owned",
  open: "owned",
  free: "object",
  close: "object",
  null: "value",
  zero: "value",
  failed: "value",
  stack: "address",
  static: "address",
  declare: "storage",
  lock: "lock",
  unlock: "lock",
  lock_failed: "lock",
};

/** Neither null, nor an error code, nor one of the standard descriptors. */
const VALID_OBJECT = new Value(3, Infinity);
/** Beyond the small numbers that stand in for special pointers. */
const HEAP_ADDRESS = new Value(4096, Infinity);

/** The labels that only a few functions give a subject, so that a cheap test can skip the others. */
const RARE = ["free", "divide"] as const;
const COMMON = ["use", "deref", "def", "test", "escape", "lost", "exit", "close", "lock", "unlock"];

export function begetsSubjects(proposition: string, events: readonly CallEvent[]): boolean {
  const event = events.find(({ name }) => name === proposition);
  return event ? event.subject !== undefined : Object.hasOwn(KINDS, proposition);
}

/** What a track needs to know of its formulas. */
export interface Formulas {
  /** Whether none of them looks past a state with these labels. */
  areSettledBy(labels: Labels): boolean;
  /** Whether any of them can hold where only these propositions occur. */
  mayHoldWith(canOccur: (proposition: string) => boolean): boolean;
  /** The same, where only these occur before the first `barrier`. */
  mayHoldUpTo(barrier: string, canOccur: (proposition: string) => boolean): boolean;
}

/** The labels that a subject gets only where some op names one of its holders. */
const TOUCHES = new Set(["use", "deref", "divide", "free", "close", "escape"]);

/** The subjects that are born at one proposition, followed for as long as some formulas need. */
export class Track extends Watch {
  readonly kind: SubjectKind;
  readonly value: Value;
  /** The rule's own event that begets the subjects. */
  readonly event: CallEvent | undefined;
  /** Unless it is 0, a function has subjects only if its footprint has one of these deeds. */
  readonly deeds: number;
  /** A monitor is always left again, so it is a subject only for what happens under it. */
  readonly followsMonitors: boolean;
  /** No formula holds of a subject that nothing touches after its birth. */
  readonly needsTouch: boolean;
  /** No formula holds of a subject that is not lost before it is freed. */
  readonly needsLoss: boolean;
  /** No formula looks past the escape of a new object. */
  readonly endsAtEscape: boolean;
  /** A formula reads `guess`, or `work`. Each step asks. */
  readonly doubts: boolean = this.reads("guess");
  readonly watchesWork: boolean = this.reads("work");
  /** Set when a callee matters only if the subject can get there. */
  readonly sink: Sink | undefined;
  private readonly settled = new Map<Labels, boolean>();

  constructor(
    readonly birth: string,
    propositions: ReadonlySet<string>,
    events: readonly CallEvent[],
    readonly formulas: Formulas,
  ) {
    super(propositions, events);
    this.event = events.find(({ name }) => name === birth);
    const eventKind = this.event?.subject?.at === "return" ? "owned" : "object";
    this.kind = this.event ? eventKind : (KINDS[birth] ?? "object");
    this.value = this.kind === "value" ? ZERO : birth === "alloc" && !this.event ? HEAP_ADDRESS : VALID_OBJECT;
    const isEffect = !this.event && (this.kind === "owned" || this.kind === "object" || this.kind === "lock");
    this.followsMonitors = this.hasAmbient || this.reads("lock_other");
    const isFollowed =
      this.kind === "value" ||
      this.kind === "object" ||
      (this.kind === "storage" && this.stopsAt(NO_LABELS.with("def")));
    this.needsTouch = isFollowed && events.length === 0 && !formulas.mayHoldWith((name) => !TOUCHES.has(name));
    const isOwned = this.kind === "owned" && events.length === 0;
    const endsAt = (name: string): boolean => this.reads(name) && this.stopsAt(NO_LABELS.with(name));
    this.needsLoss = isOwned && endsAt("free") && !formulas.mayHoldWith((name) => name !== "lost");
    this.endsAtEscape = isOwned && endsAt("escape");
    const rare = RARE.filter((name) => this.reads(name));
    const onlyOutlives = birth === "stack" && rare.length === 0 && this.reads("outlives");
    const narrow = events.length === 0 && !this.hasAmbient && !COMMON.some((name) => this.reads(name));
    const isCopied = this.kind === "value" || this.kind === "address";
    this.sink = !narrow ? undefined : onlyOutlives ? "memory" : rare.length === 1 && isCopied ? rare[0] : undefined;
    const effect = isEffect ? birth.replace("lock_failed", "lock") : this.reads("outlives") ? undefined : this.sink;
    this.deeds = effect ? deedNamed(effect) | (this.followsMonitors ? Deed.monitor : 0) : 0;
  }

  /** Whether no formula looks past a state with these labels. */
  stopsAt(labels: Labels): boolean {
    let settled = this.settled.get(labels);
    if (settled === undefined) {
      settled = this.formulas.areSettledBy(labels);
      this.settled.set(labels, settled);
    }
    return settled;
  }
}
