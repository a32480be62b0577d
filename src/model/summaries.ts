import type { Call } from "../ir/ir.js";
import type { LibraryModel } from "../program/library-model.js";
import { linksOf } from "../program/links.js";
import type { Procedure } from "../program/procedure.js";
import type { Program } from "../program/program.js";
import { Reach, type Reached, SummaryKind } from "../program/reach.js";
import type { Tracked } from "../project/dependencies.js";
import { CallSite } from "./call-site.js";
import { Code } from "./code/code.js";
import type { Op } from "./code/op.js";
import { isPresumedFatal, mayBeFatal } from "./doubt/fatal-calls.js";
import { Footprint, type Marks, marksOf } from "./footprint.js";
import { isError } from "./walk/exceptions.js";
import { type Survey, survey } from "./walk/survey.js";
import { mergeWays, modelWays, RETURNS_ANYTHING, type Way } from "./walk/way.js";

const RECENT_FILES = 6;
const KEPT_LONGER = [0, 0, 3, 30];
const NONE: readonly never[] = [];
const FATAL_CALL = new CallSite(NONE, NONE, true, NONE);
const UNKNOWN_CALL = new CallSite(NONE, NONE, true, [RETURNS_ANYTHING]);

/** What is known of each function whatever the subject is, computed on demand. */
export class Summaries {
  readonly reach: Reach;
  /** Nothing is deleted from it: V8 would leave old copies of the table behind, which keep their values for long. */
  private readonly codes = new Map<Procedure, Tracked<Code> | undefined>();
  private readonly marks = new Map<Procedure, Tracked<Marks>>();
  private readonly libraryCalls = new Map<LibraryModel, CallSite[]>();
  private readonly surveys = new SummaryKind((reached) => survey(this, reached));
  private readonly footprints = new SummaryKind((reached) => this.findFootprint(reached), always);
  private readonly calls = new SummaryKind((callee) => this.linkCallOf(callee), always);
  private readonly callsForEffect = new SummaryKind((callee) => this.forEffect(this.callOf(callee)), always);
  private filesChecked = RECENT_FILES;

  constructor(readonly program: Program) {
    this.reach = new Reach(program);
  }

  code(procedure: Procedure): Code {
    const { dependencies } = this.program;
    // What has had to be made again is kept longer the next time.
    procedure.lastUsed =
      this.filesChecked + RECENT_FILES * KEPT_LONGER[Math.min(procedure.timesUnloaded, KEPT_LONGER.length - 1)];
    const known = this.codes.get(procedure);
    return known
      ? dependencies.use(known)
      : dependencies.memo(this.codes, procedure, () => new Code(procedure, this.program));
  }

  /**
   * Called after each file. Frees the code and machines of the functions that no recent file has needed; their callers
   * mostly need only their ways and footprints, which stay.
   */
  release(file: string): void {
    for (const procedure of this.program.inMemory) {
      if (procedure.file !== file && procedure.lastUsed > this.filesChecked - RECENT_FILES) continue;
      this.reach.forget(procedure);
      this.codes.set(procedure, undefined);
      procedure.unload();
    }
    this.filesChecked++;
  }

  survey(reached: Reached): Survey {
    return this.reach.summary(this.surveys, reached);
  }

  footprint(reached: Reached): Footprint {
    return this.reach.summary(this.footprints, reached);
  }

  /** The functions that a call may run; none when they are unknown or out of reach. */
  callees(from: Reached, { link }: Op): readonly Reached[] {
    return link < 0 ? NONE : from.callees[link];
  }

  /** `pointed` is the function that a called pointer is known to hold. */
  site(from: Reached, op: Op, pointed?: string): CallSite {
    const call = op.call as Call;
    const callees = pointed ? this.reach.chosen(from, pointed) : this.callees(from, op);
    const site = op.model ? this.libraryCall(op, op.model) : this.projectCall(from, op, callees);
    if (!op.model && mayBeFatal(op) && isPresumedFatal(this.code(from.procedure).ops, op, site)) return FATAL_CALL;
    return call.callee.kind === "method" ? site.throwing(call.callee.throws, !call.implicit) : site;
  }

  private libraryCall(op: Op, model: LibraryModel): CallSite {
    const sites = this.libraryCalls.get(model) ?? [];
    if (sites.length === 0) this.libraryCalls.set(model, sites);
    // All that the positions of a model's operands depend on.
    const form = 4 * op.operands.length + 2 * op.firstArgument + Number(op.isConstructorCall);
    sites[form] ??= new CallSite(NONE, NONE, false, modelWays(op, model));
    return sites[form];
  }

  private projectCall(from: Reached, op: Op, callees: readonly Reached[]): CallSite {
    if (callees.length === 0) return UNKNOWN_CALL;
    if (op.isOpenCall || isUnknown(callees, op.call?.callee.kind === "method"))
      return new CallSite(callees, this.footprintsOf(callees), true, [RETURNS_ANYTHING]);
    const site = callees.length === 1 ? this.callOf(callees[0]) : this.callOfAny(callees);
    if (site.ways.length < 2 || this.isResultLive(from.procedure, op)) return site;
    return callees.length === 1 ? this.reach.summary(this.callsForEffect, callees[0]) : this.forEffect(site);
  }

  /** The same call where nothing asks for its result. */
  private forEffect({ callees, ways }: CallSite): CallSite {
    const merged = mergeWays(ways, (way) => (way.written.length > 0 ? `${ways.indexOf(way)}` : ""));
    return new CallSite(callees, this.footprintsOf(callees), false, merged);
  }

  private callOf(callee: Reached): CallSite {
    return this.reach.summary(this.calls, callee);
  }

  private linkCallOf(callee: Reached): CallSite {
    const ways = this.survey(callee).ways.filter(isExpected).slice();
    return new CallSite(callee.alone, [this.footprint(callee)], false, ways);
  }

  /** Another reach of a function that has had one needs no code. */
  private findFootprint({ procedure, callees }: Reached): Footprint {
    const { program } = this;
    const marks = program.dependencies.memo(this.marks, procedure, () => marksOf(this.code(procedure)));
    const callsUnknown = linksOf(program, procedure).distinct.some(({ callee }, at) =>
      isUnknown(callees[at], typeof callee !== "string"),
    );
    return new Footprint(
      marks,
      callees.flatMap((targets) => this.footprintsOf(targets)),
      callsUnknown,
    );
  }

  private callOfAny(callees: readonly Reached[]): CallSite {
    const ways = callees.flatMap((callee) => this.callOf(callee).ways);
    return new CallSite(callees, this.footprintsOf(callees), false, ways);
  }

  private footprintsOf(callees: readonly Reached[]): readonly Footprint[] {
    return callees.length === 0 ? NONE : callees.map((callee) => this.footprint(callee));
  }

  private isResultLive(caller: Procedure, { target, successors }: Op): boolean {
    return target?.term !== undefined && this.code(caller).facts.isLive(target.term, successors[0]);
  }
}

/** A C function with one definition for each configuration counts as unknown, as does one with none. */
function isUnknown(callees: readonly Reached[], isMethod: boolean): boolean {
  return callees.length === 0 || (!isMethod && callees.length > 1);
}

function always(): boolean {
  return true;
}

/** Nobody is expected to be ready for an `Error`. */
function isExpected({ thrown }: Way): boolean {
  return !thrown || !isError(thrown);
}
