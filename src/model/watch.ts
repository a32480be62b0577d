import type { CallName, Operand } from "../program/library-model.js";
import { callName, type Procedure } from "../program/procedure.js";
import { type Reached, SummaryKind } from "../program/reach.js";
import type { Op } from "./code/op.js";
import { type Labels, NO_LABELS } from "./labels.js";
import type { Summaries } from "./summaries.js";

/** A proposition that is defined by calls. Without a subject it holds whatever the subject is. */
export interface CallEvent {
  name: string;
  matches(call: CallName): boolean;
  subject?: Operand;
}

const NO_EVENTS: CallEvent[] = [];

/** The propositions that some formulas read. A machine that is built for them has no others. */
export class Watch {
  /** Some of them hold whatever the subject is, so a call can matter that never sees the subject. */
  readonly hasAmbient: boolean;
  private readonly builtIn: ReadonlySet<string>;
  private ambientCallers: SummaryKind<boolean> | undefined;

  constructor(
    propositions: ReadonlySet<string>,
    readonly events: readonly CallEvent[],
  ) {
    this.builtIn = new Set([...propositions].filter((name) => !events.some((event) => event.name === name)));
    this.hasAmbient = this.reads("block") || events.some((event) => !event.subject);
  }

  /** Whether a formula reads the built-in proposition. An event of the same name hides it. */
  reads(name: string): boolean {
    return this.builtIn.has(name);
  }

  add(labels: Labels, name: string): Labels {
    return this.reads(name) ? labels.with(name) : labels;
  }

  eventsAt({ call }: Op): readonly CallEvent[] {
    const name = this.events.length > 0 && call && callName(call);
    return name ? this.events.filter((event) => event.matches(name)) : NO_EVENTS;
  }

  /** The labels of a call that do not depend on the subject. */
  ambientAt(op: Op): Labels {
    if (!this.hasAmbient) return NO_LABELS;
    const labels = op.model?.blocks ? this.add(NO_LABELS, "block") : NO_LABELS;
    return labels.withAll(this.eventsAt(op).flatMap((event) => (event.subject ? [] : [event.name])));
  }

  /** A function that is only registered, such as a handler, is still called, so its entry has the events that name it. */
  entryLabels({ language, body: { name, key } }: Procedure): Labels {
    if (!this.hasAmbient) return NO_LABELS;
    const owners = [key.slice(0, Math.max(key.lastIndexOf(".", key.indexOf("(")), 0))];
    const events = this.events.filter((event) => !event.subject && event.matches({ language, name, owners }));
    return NO_LABELS.withAll(events.map((event) => event.name));
  }

  /** Whether a call of the function can pass a state with such a label. */
  isAmbientIn(summaries: Summaries, reached: Reached): boolean {
    if (!this.hasAmbient) return false;
    this.ambientCallers ??= new SummaryKind((caller): boolean => {
      const { calls } = summaries.code(caller.procedure);
      return (
        calls.some((op) => this.ambientAt(op) !== NO_LABELS) ||
        calls.some((op) => summaries.callees(caller, op).some((callee) => this.isAmbientIn(summaries, callee)))
      );
    });
    return summaries.reach.summary(this.ambientCallers, reached);
  }
}
