import type { Call } from "../ir/ir.js";
import type { Procedure } from "../program/procedure.js";
import type { Program } from "../program/program.js";
import { Reach, type Reached, SummaryTable } from "../program/reach.js";
import type { Tracked } from "../project/dependencies.js";
import { Code } from "./code/code.js";
import type { Op } from "./code/op.js";
import { Footprint, Mark, marksOf } from "./footprint.js";
import { isError } from "./walk/exceptions.js";
import { type Survey, survey } from "./walk/survey.js";
import { mergeWays, modelWays, RETURNS_ANYTHING, throwing, UNSEEN, type Way } from "./walk/way.js";

const RECENT_FILES = 6;

/** One call, linked. */
export class CallSite {
  /** More than one way returns, so the paths must meet again. */
  readonly forks: boolean;
  private footprints: Footprint[] | undefined;

  constructor(
    private readonly summaries: Summaries,
    readonly callees: readonly Reached[],
    /** Code other than the callees may run. */
    readonly open: boolean,
    readonly ways: readonly Way[],
  ) {
    this.forks = ways.filter((way) => !way.thrown).length > 1;
  }

  get opaque(): boolean {
    return this.open || this.reach().some((footprint) => footprint.opaque);
  }

  touches(mark: string): boolean {
    return this.reach().some((footprint) => footprint.has(mark));
  }

  writes(name: string): boolean {
    return this.touches(Mark.writes(name));
  }

  private reach(): Footprint[] {
    this.footprints ??= this.callees.map((callee) => this.summaries.footprint(callee));
    return this.footprints;
  }
}

/** What is known of each function whatever the subject is, computed on demand. */
export class Summaries {
  readonly reach: Reach;
  private readonly codes = new Map<Procedure, Tracked<Code>>();
  private readonly marks = new Map<Procedure, Set<string>>();
  private readonly surveys = new SummaryTable<Survey>();
  private readonly footprints = new SummaryTable<Footprint>(() => true);
  private readonly knownWays = new SummaryTable<readonly Way[]>(() => true);
  private filesChecked = RECENT_FILES;

  constructor(readonly program: Program) {
    this.reach = new Reach(program);
  }

  code(procedure: Procedure): Code {
    procedure.lastUsed = this.filesChecked;
    return this.program.dependencies.memo(this.codes, procedure, () => new Code(procedure, this.program));
  }

  /**
   * Called after each file. Frees the code and machines of the functions that no recent file has needed; their callers
   * mostly need only their ways and footprints, which stay.
   */
  release(file: string): void {
    for (const procedure of this.program.inMemory) {
      if (procedure.file !== file && procedure.lastUsed > this.filesChecked - RECENT_FILES) continue;
      this.reach.forget(procedure);
      this.codes.delete(procedure);
      procedure.unload();
    }
    this.filesChecked++;
  }

  private ways(reached: Reached): readonly Way[] {
    return this.reach.summary(this.knownWays, reached, "", () => this.survey(reached).ways.filter(isExpected));
  }

  survey(reached: Reached): Survey {
    return this.reach.summary(this.surveys, reached, "", () => survey(this, reached));
  }

  footprint(reached: Reached): Footprint {
    return this.reach.summary(this.footprints, reached, "", () => {
      const code = this.code(reached.procedure);
      const marks = this.marks.get(reached.procedure) ?? marksOf(code);
      this.marks.set(reached.procedure, marks);
      const callees = new Set<Footprint>();
      let callsUnknown = false;
      for (const op of code.ops) {
        if (!op.call || op.model) continue;
        const targets = this.callees(reached, op);
        callsUnknown ||= isOpen(op.call, targets);
        for (const target of targets) callees.add(this.footprint(target));
      }
      return new Footprint(marks, [...callees], callsUnknown);
    });
  }

  /** `pointed` is the function that a called pointer is known to hold. */
  callees(from: Reached, op: Op, pointed?: string): Reached[] {
    if (!op.call || op.model) return [];
    if (!op.pointer) return this.reach.callees(from, op.call);
    const name = pointed ?? this.initialFunction(from.procedure, op);
    return name ? this.reach.farCallees(from, () => this.program.named(from.procedure, name)) : [];
  }

  site(from: Reached, op: Op, pointed?: string): CallSite {
    const call = op.call as Call;
    const callees = this.callees(from, op, pointed);
    const open = !op.model && isOpen(call, callees);
    let ways = op.model ? modelWays(op, op.model) : callees.flatMap((callee) => this.ways(callee));
    if (open) ways = [RETURNS_ANYTHING, ...ways.filter((way) => way.thrown && callees.length === 0)];
    else if (!op.model && ways.length > 1 && !this.isResultLive(from.procedure, op)) {
      ways = mergeWays(ways, (way) => (way.written.length > 0 ? `${ways.indexOf(way)}` : ""));
    }
    if (call.callee.kind === "method") {
      const declared = call.callee.throws.filter((type) => !ways.some((way) => way.thrown?.[0] === type[0]));
      ways = [...ways, ...declared.map(throwing), ...(call.implicit ? [] : [throwing(UNSEEN)])];
    }
    return new CallSite(this, callees, open, ways);
  }

  private isResultLive(caller: Procedure, { target, successors }: Op): boolean {
    return target?.term !== undefined && this.code(caller).facts.isLive(target.term, successors[0]);
  }

  /** The function in a constant ops table or function pointer. */
  private initialFunction(caller: Procedure, { pointer }: Op): string | undefined {
    const path = pointer?.path;
    const key = path?.root.variable.key;
    const global = key && path.dereferences === 0 ? this.program.globalOf(caller, key) : undefined;
    const steps = path?.stepsAfter(0).join("");
    return global?.constant ? global.initial?.find((entry) => entry.path === steps)?.name : undefined;
  }
}

/** A C function with one definition for each configuration counts as unknown, as does one with none. */
function isOpen({ callee }: Call, callees: readonly Reached[]): boolean {
  return callees.length === 0 || (callee.kind === "method" ? callee.open === true : callees.length > 1);
}

/** Nobody is expected to be ready for an `Error`. */
function isExpected({ thrown }: Way): boolean {
  return !thrown || !isError(thrown);
}
