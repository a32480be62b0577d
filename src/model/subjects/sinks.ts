import { type Reached, SummaryKind } from "../../program/reach.js";
import type { Op } from "../code/op.js";
import { objectOf } from "../code/ports.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { type Term, TermKind } from "../facts/term.js";
import { Deed } from "../footprint.js";
import type { Summaries } from "../summaries.js";

/** `result` is the function's return value, or an out-parameter; `memory` is any location that outlasts the call. */
export type Sink = "free" | "divide" | "result" | "memory";

const NOWHERE: ReadonlySet<Path> = new Set();

const NO_PARAMETERS: readonly boolean[] = [];

function forEachSink<T>(make: (sink: Sink) => T): Record<Sink, T> {
  return { free: make("free"), divide: make("divide"), result: make("result"), memory: make("memory") };
}

/** Tells, without regard to the order of statements, which values can get to a sink. The others need no machine. */
export class Sinks {
  private readonly parameters = forEachSink(
    (sink) =>
      new SummaryKind(
        (callee) => this.findParameters(callee, sink),
        () => true,
      ),
  );
  private readonly locations = forEachSink(
    (sink) =>
      new SummaryKind(
        (reached) => this.findSources(reached, sink),
        (sources) => sources === NOWHERE,
      ),
  );

  constructor(private readonly summaries: Summaries) {}

  /** Whether a parameter can get to the sink or, if the caller `keepsResult`, come back. */
  takes(callee: Reached, position: number, sink: Sink | undefined, keepsResult: boolean): boolean {
    const reaches = (goal: Sink): boolean => {
      const parameters = this.summaries.reach.summary(this.parameters[goal], callee);
      return position < parameters.length && parameters[position];
    };
    return (sink !== undefined && reaches(sink)) || (keepsResult && reaches("result"));
  }

  /** The locations whose values can get to the sink. */
  sources(reached: Reached, sink: Sink): ReadonlySet<Path> {
    return this.summaries.reach.summary(this.locations[sink], reached);
  }

  private findParameters(callee: Reached, sink: Sink): readonly boolean[] {
    const sources = this.sources(callee, sink);
    if (sources === NOWHERE) return NO_PARAMETERS;
    const { variables, entryValues } = this.summaries.code(callee.procedure);
    return entryValues.map((_, at) => sources.has(variables[at]));
  }

  private findSources(reached: Reached, sink: Sink): ReadonlySet<Path> {
    if ((sink === "free" || sink === "divide") && !this.summaries.footprint(reached).does(Deed[sink])) return NOWHERE;
    const { ops, calls } = this.summaries.code(reached.procedure);
    const sunk: (Path | undefined)[] = [];
    for (const op of sink === "free" ? calls : ops) {
      addOwnSunk(op, sink, sunk);
      if (op.link >= 0 && sink !== "result") this.addPassedOn(reached, op, sink, sunk);
    }
    if (sunk.length === 0) return NOWHERE;
    const sources = new Set<Path>();
    for (const path of sunk) if (path) sources.add(path);
    for (const path of sources) {
      for (let op = path.lastWriter; op; op = op.earlierWriter) {
        if (op.model && !op.model.outcomes.some(({ returns }) => typeof returns === "object")) continue;
        for (const operand of op.operands) {
          const source = locationOf(operand, sink);
          if (source) sources.add(source);
        }
      }
    }
    return sources.size > 0 ? sources : NOWHERE;
  }

  private addPassedOn(reached: Reached, op: Op, sink: Sink, sunk: (Path | undefined)[]): void {
    const callees = this.summaries.callees(reached, op);
    if (callees.length === 0) return;
    op.operands.forEach((operand, position) => {
      const path = locationOf(operand, sink);
      const type = path?.length === 0 ? path.root.type : "unknown";
      const fits = type === "unknown" || (type === "pointer") === (sink !== "divide");
      if (path && fits && callees.some((callee) => this.takes(callee, position, sink, false))) sunk.push(path);
    });
  }
}

/** Adds the locations whose values the op itself, or the library, takes to the sink. */
function addOwnSunk(op: Op, sink: Sink, sunk: (Path | undefined)[]): void {
  const { kind, target, operands, model } = op;
  if (sink === "result") {
    if (kind === "return" && operands.length > 0) sunk.push(operands[0].path);
    else if (target?.length === 1 && target.dereferences === 1 && target.root.parameter !== undefined)
      sunk.push(target);
    return;
  }
  if (sink === "divide") for (const { term } of op.divisors) sunk.push(term.path);
  if (sink === "memory" && kind === "assign" && target && (target.dereferences > 0 || target.root.isGlobal)) {
    const stored = pointerIn(operands[0]);
    // What an object stores in itself goes nowhere, unlike what it stores in its neighbour.
    if (stored && (stored.root !== target.root || target.dereferences > 1)) sunk.push(stored);
  }
  if (!model) return;
  for (const { effects } of model.outcomes) {
    for (const { effect, operand } of effects)
      if (effect === (sink === "memory" ? "escape" : sink)) sunk.push(objectOf(op, operand)?.parent);
  }
}

function locationOf(term: Term, sink: Sink): Path | undefined {
  return sink === "memory" ? pointerIn(term) : term.kind === TermKind.Read ? term.path : undefined;
}

/** The location of the pointer that a value is, or that it points into the object of. */
function pointerIn({ kind, path, left }: Term): Path | undefined {
  if (kind === TermKind.Arithmetic) return pointerIn(left);
  if (kind !== TermKind.Address) return path;
  let part = path;
  while (part && part.step !== DEREFERENCE) part = part.parent;
  return part?.parent;
}
