import type { Reached } from "../../program/reach.js";
import type { Op } from "../code/op.js";
import type { Path } from "../facts/path.js";
import type { Note } from "../machine.js";
import type { Exit, SubjectMachine } from "./exits.js";
import type { SubjectState, SubjectWalk } from "./subject-walk.js";

/** A place in a function where a subject comes into being, or comes out of a callee. All have one shape. */
export interface Birth {
  readonly op: Op;
  /** The names that the subject has as the op starts. */
  readonly holders: readonly Path[];
  /** The location by which the user knows the subject. */
  readonly holder: Path | undefined;
  /** The propositions that hold beside the track's own. */
  readonly qualities: readonly string[];
  readonly note: Note | undefined;
  /** Callers care about it also when it is left in their memory, and not only when it is returned. */
  readonly staysInMemory: boolean;
  readonly inner: Export | undefined;
  /** Where it is once the op has run, if that is all of it. */
  readonly afterwards: { readonly at: number; readonly holders: readonly Path[] } | undefined;
  /** Takes one of the states in which the op runs past the birth. */
  start(walk: SubjectWalk, state: SubjectState): void;
}

/** A subject, followed through the function in which it appears. */
export interface Life {
  readonly reached: Reached;
  readonly birth: Birth;
  readonly machine: SubjectMachine;
}

/** An exit by which a subject gets to the callers of its function. */
export interface Export {
  readonly life: Life;
  readonly index: number;
  readonly exit: Exit;
}

/** Which subjects are asked for: all, those that callers may get, or the nulls and zeros left in one field or global. */
export type Demand = "all" | "result" | Pick<Path, "name" | "nameHash">;
