import type { Language } from "../ir/ir.js";

/** A value at a call. */
export interface Operand {
  /** An argument's position, not counting the receiver. A constructor's `return` is the new object. */
  at: number | "receiver" | "return";
  /** `arg2...`: this argument and all after it. */
  rest?: true;
  /** `*arg0` (element 0) or `arg0[1]`: the value stored where the argument points. */
  element?: number;
}

/**
 * What a call does to an operand. `deref` needs it non-null and only reads through it; `write` needs it non-null and
 * fills what it points to; `escape` keeps it; `ignore` accepts it in any state, even freed or closed. An operand that
 * no effect names is used and may be filled, but is not kept.
 */
export type Effect =
  "alloc" | "free" | "open" | "close" | "lock" | "unlock" | "lock_failed" | "deref" | "write" | "escape" | "ignore";

export type ValueClass = number | "null" | "nonnull" | "nonzero" | "negative" | "nonnegative" | "positive";

/** One way in which a call can return. */
export interface ModelOutcome {
  /** The class of the result (`true` is 1, `false` 0), or the operand that is returned. `null` marks a failure. */
  returns?: ValueClass | Operand;
  /** The call returns in this way only when these hold, as for an assertion or a null test. A mask selects bits of the operand. */
  requires: { operand: Operand; is: ValueClass; mask?: number }[];
  effects: { effect: Effect; operand: Operand }[];
  /** The result takes over this operand: closing the result closes it. */
  wraps?: Operand;
  /** Closing this operand closes the result too. */
  owner?: Operand;
}

export interface LibraryModel {
  /** Effects that all outcomes share are repeated in each. Empty for a function that never returns. */
  outcomes: ModelOutcome[];
  /** The lock may be taken again by its holder. */
  reentrant?: true;
  /** The lock is taken for reading. */
  shared?: true;
  /** The call sleeps or waits. */
  blocks?: true;
  /** The call drops one reference of a counted object. */
  unreferences?: true;
  /** The call always returns the same part of its receiver, known by this name, as `readLock()` does. */
  part?: string;
}

/** How a call is known to models and to rules' events. */
export interface CallName {
  language: Language;
  name: string;
  /** Java: the receiver's type, then its supertypes. */
  owners?: readonly string[];
  /** Empty where unknown. In C, only a literal `null` is known. */
  argumentTypes?: readonly string[];
}

export interface Library {
  /** The most specific model: a user's before ours, a subtype's before a supertype's, a name before a glob. */
  modelOf(call: CallName): LibraryModel | undefined;
  /** Words whose use in setting up a C mutex makes it reentrant. */
  readonly reentrantMarkers: readonly string[];
  /** Whether a function's name or annotation announces that it returns holding a lock. */
  announcesLocking(nameOrAnnotation: string): boolean;
}

/** In any outcome. */
export function hasEffect({ outcomes }: LibraryModel, wanted: Effect): boolean {
  for (const { effects } of outcomes) for (const { effect } of effects) if (effect === wanted) return true;
  return false;
}

/** Whether the result is one of the operands, or wraps one. */
export function givesOperand({ wraps, returns }: ModelOutcome): boolean {
  return wraps !== undefined || typeof returns === "object";
}
