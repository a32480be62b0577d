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

const passing = (): SummaryKind<ReadonlySet<Path>> => new SummaryKind((sources) => sources === NOWHERE);
const lasting = (): SummaryKind<readonly boolean[]> => new SummaryKind(() => true);

/** Tells, without regard to the order of statements, which values can get to a sink. The others need no machine. */
export class Sinks {
  private readonly parameters = { free: lasting(), divide: lasting(), result: lasting(), memory: lasting() };
  private readonly locations = { free: passing(), divide: passing(), result: passing(), memory: passing() };

  constructor(private readonly summaries: Summaries) {}

  /** Whether a parameter can get to the sink or, if the caller `keepsResult`, come back. */
  takes(callee: Reached, position: number, sink: Sink | undefined, keepsResult: boolean): boolean {
    const reaches = (goal: Sink): boolean =>
      this.summaries.reach.summary(this.parameters[goal], callee, () => {
        const { variables, entryValues } = this.summaries.code(callee.procedure);
        return entryValues.map((_, at) => this.sources(callee, goal).has(variables[at]));
      })[position] === true;
    return (sink !== undefined && reaches(sink)) || (keepsResult && reaches("result"));
  }

  /** The locations whose values can get to the sink. */
  sources(reached: Reached, sink: Sink): ReadonlySet<Path> {
    return this.summaries.reach.summary(this.locations[sink], reached, () => {
      if ((sink === "free" || sink === "divide") && !this.summaries.footprint(reached).does(Deed[sink])) return NOWHERE;
      const sources = new Set<Path>();
      const add = (term: Term): void => {
        const path = sink === "memory" ? pointerIn(term) : term.kind === TermKind.Read && term.path;
        if (path) sources.add(path);
      };
      for (const op of this.summaries.code(reached.procedure).ops) {
        for (const path of this.sunk(reached, op, sink)) if (path) sources.add(path);
      }
      for (const path of sources) {
        for (let op = path.lastWriter; op; op = op.earlierWriter) {
          const returnsOperand = !op.model || op.model.outcomes.some(({ returns }) => typeof returns === "object");
          if (returnsOperand) op.operands.forEach(add);
        }
      }
      return sources.size > 0 ? sources : NOWHERE;
    });
  }

  private sunk(reached: Reached, op: Op, sink: Sink): (Path | undefined)[] {
    if (sink === "result") {
      const isOut = op.target?.length === 1 && op.target.dereferences === 1 && op.target.root.parameter !== undefined;
      return op.kind === "return" ? [op.operands[0]?.path] : isOut ? [op.target] : [];
    }
    const own = sink === "divide" ? op.divisors.map(({ term }) => term.path) : [];
    const isStored = op.kind === "assign" && op.target && (op.target.dereferences > 0 || op.target.root.isGlobal);
    const stored = sink === "memory" && isStored ? pointerIn(op.operands[0]) : undefined;
    // What an object stores in itself goes nowhere, unlike what it stores in its neighbour.
    if (stored && (stored.root !== op.target?.root || op.target.dereferences > 1)) own.push(stored);
    if (!op.call) return own;
    for (const { effects } of op.model?.outcomes ?? []) {
      for (const { effect, operand } of effects)
        if (effect === (sink === "memory" ? "escape" : sink)) own.push(objectOf(op, operand)?.parent);
    }
    const callees = this.summaries.callees(reached, op);
    if (callees.length === 0) return own;
    op.operands.forEach((operand, position) => {
      const path = sink === "memory" ? pointerIn(operand) : operand.kind === TermKind.Read ? operand.path : undefined;
      const type = path?.length === 0 ? path.root.type : "unknown";
      const fits = type === "unknown" || (type === "pointer") === (sink !== "divide");
      if (path && fits && callees.some((callee) => this.takes(callee, position, sink, false))) own.push(path);
    });
    return own;
  }
}

/** The location of the pointer that a value is, or that it points into the object of. */
function pointerIn({ kind, path, left }: Term): Path | undefined {
  if (kind === TermKind.Arithmetic) return pointerIn(left);
  if (kind !== TermKind.Address) return path;
  let part = path;
  while (part && part.step !== DEREFERENCE) part = part.parent;
  return part?.parent;
}
