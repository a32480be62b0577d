import type { Rsm } from "../checker/rsm.js";
import type { Strategy } from "../checker/strategy.js";
import type { IrFunction, Language } from "../ir/ir.js";
import { Locks } from "../model/locks/locks.js";
import { overviewMachine } from "../model/plain/functions.js";
import { Sinks } from "../model/subjects/sinks.js";
import { Summaries } from "../model/summaries.js";
import { Watch } from "../model/watch.js";
import type { Library } from "../program/library-model.js";
import type { Procedure } from "../program/procedure.js";
import { Program } from "../program/program.js";
import { groupBy } from "../project/group-by.js";
import { nearestName } from "../project/nearest-name.js";
import type { Project } from "../project/project.js";
import { UserError } from "../project/user-error.js";
import { planChecks } from "./check/plan.js";
import type { RuleCheck, Verdict } from "./check/rule-check.js";
import type { Model } from "./check/value-check.js";
import type { Effort, FileFindings, RawFinding } from "./finding.js";
import type { Rule } from "./rule.js";

const SLOWEST_KEPT = 10;

interface CheckedFunction {
  readonly procedure: Procedure;
  readonly verdict: Verdict;
  milliseconds: number;
}

/** The same for a function in all its preprocessor configurations. */
function definitionOf({ key, span }: IrFunction): string {
  return `${key} ${span[0]} ${span[1]} ${span[2]} ${span[3]}`;
}

/** Checks files against rules. It memoises without bound, and its results do not depend on what it saw before. */
export class Analyzer {
  readonly effort: Effort = { millisecondsByRule: {}, slowestFunctions: [], contexts: 0, calls: 0, resolvedCalls: 0 };
  private readonly model: Model;
  private readonly checks = new Map<Language, RuleCheck[]>();

  constructor(
    project: Project,
    private readonly rules: Rule[],
    library: Library,
    private readonly strategy: Strategy,
  ) {
    const summaries = new Summaries(new Program(project, library));
    this.model = { summaries, locks: new Locks(summaries), sinks: new Sinks(summaries) };
  }

  checkFile(file: string, only?: (body: IrFunction) => boolean): FileFindings {
    const procedures = this.model.summaries.program.proceduresOf(file).filter(({ body }) => only?.(body) ?? true);
    const configurations = groupBy(this.checkFunctions(procedures), ({ procedure }) => definitionOf(procedure.body));
    const result: FileFindings = { findings: [], incomplete: [] };
    for (const checked of configurations.values()) {
      const verdicts = checked.map(({ verdict }) => verdict);
      for (const { findings } of verdicts) {
        for (const finding of findings) if (this.holdsIn(verdicts, finding)) result.findings.push(finding);
      }
      const { name, span } = checked[0].procedure.body;
      const message = `function '${name}' was not checked in full: it has too many paths`;
      if (verdicts.some(({ incomplete }) => incomplete)) result.incomplete.push({ file, line: span[0], message });
    }
    this.model.summaries.release(file);
    this.tallyChecks();
    return result;
  }

  /** The machine that a rule's formula runs on, or without a rule, the function's whole control flow. */
  machineOf(file: string, functionName: string, options: { rule?: string; subject?: string }): Rsm {
    const { summaries } = this.model;
    const procedures = summaries.program.proceduresOf(file);
    const procedure = procedures.find(({ body }) => body.name === functionName || body.key === functionName);
    if (!procedure) {
      const nearest = nearestName(
        functionName,
        procedures.map(({ body }) => body.name),
      );
      throw new UserError(
        `${file} defines no function '${functionName}'${nearest ? `; did you mean '${nearest}'?` : ""}`,
      );
    }
    return summaries.reach.run(() => {
      if (options.rule === undefined && options.subject === undefined) {
        return { component: overviewMachine(summaries, new Watch(new Set(["entry", "exit"]), []), procedure), node: 0 };
      }
      const machines = this.checksFor(procedure.language)
        .filter(({ rules }) => options.rule === undefined || rules.some(({ id }) => id === options.rule))
        .flatMap((check) => check.machines(procedure));
      const chosen = machines.find(({ subject }) => !options.subject || subject.includes(`'${options.subject}'`));
      if (chosen) return chosen.rsm;
      const known = [...new Set(machines.map(({ subject }) => subject))].filter((subject) => subject !== "");
      const wanted = `${options.subject ? ` '${options.subject}'` : ""}${options.rule ? ` for the rule '${options.rule}'` : ""}`;
      throw new UserError(
        `'${functionName}' has no subject${wanted}${known.length > 0 ? `; it has ${known.join(", ")}` : ""}`,
      );
    });
  }

  /** A rule that speaks of every path holds only if it does so in every preprocessor configuration. */
  private holdsIn(verdicts: readonly Verdict[], { rule, line, column }: RawFinding): boolean {
    if (verdicts.length === 1 || this.rules.find(({ id }) => id === rule)?.subject === "value") return true;
    return verdicts.every(({ findings }) =>
      findings.some((other) => other.rule === rule && other.line === line && other.column === column),
    );
  }

  private checksFor(language: Language): RuleCheck[] {
    const checks = this.checks.get(language) ?? planChecks(this.model, this.rules, language, this.strategy);
    this.checks.set(language, checks);
    return checks;
  }

  private tallyChecks(): void {
    const checks = [...this.checks.values()].flat();
    this.effort.contexts = checks.reduce((sum, { contexts }) => sum + contexts, 0);
    for (const check of checks) {
      for (const { id } of check.rules) {
        this.effort.millisecondsByRule[id] =
          (this.effort.millisecondsByRule[id] ?? 0) + check.milliseconds / check.rules.length;
      }
      check.milliseconds = 0;
    }
  }

  /** Takes all the functions through one stage before the next, whose code then stays in the processor's caches. */
  private checkFunctions(procedures: readonly Procedure[]): CheckedFunction[] {
    if (procedures.length === 0) return [];
    const { summaries } = this.model;
    const functions = procedures.map(
      (procedure): CheckedFunction => ({ procedure, verdict: { findings: [], incomplete: false }, milliseconds: 0 }),
    );
    this.runStage(functions, (procedure) => summaries.reach.of(procedure));
    this.runStage(functions, (procedure) => summaries.code(procedure));
    this.runStage(functions, (procedure, verdict) => {
      verdict.incomplete = this.survey(procedure);
    });
    for (const check of this.checksFor(procedures[0].language)) {
      check.milliseconds += this.runStage(functions, (procedure, verdict) => check.check(procedure, verdict));
    }
    for (const checked of functions) this.noteIfSlow(checked);
    return functions;
  }

  /** Gives the milliseconds that it took. */
  private runStage(
    functions: readonly CheckedFunction[],
    stage: (procedure: Procedure, verdict: Verdict) => void,
  ): number {
    const started = performance.now();
    let now = started;
    for (const checked of functions) {
      const { procedure, verdict } = checked;
      const kept = verdict.findings.length;
      this.model.summaries.reach.run(() => {
        // It may be started again.
        if (verdict.findings.length > kept) verdict.findings.length = kept;
        stage(procedure, verdict);
      });
      const before = now;
      now = performance.now();
      checked.milliseconds += now - before;
    }
    return now - started;
  }

  private noteIfSlow({ procedure, milliseconds }: CheckedFunction): void {
    const { effort } = this;
    if (milliseconds <= (effort.slowestFunctions[SLOWEST_KEPT - 1]?.milliseconds ?? 0)) return;
    const { name, span } = procedure.body;
    effort.slowestFunctions = [...effort.slowestFunctions, { file: procedure.file, line: span[0], name, milliseconds }]
      .sort((a, b) => b.milliseconds - a.milliseconds)
      .slice(0, SLOWEST_KEPT);
  }

  /** Counts the function's calls, and tells whether its paths are too many to follow even without a subject. */
  private survey(procedure: Procedure): boolean {
    const { summaries } = this.model;
    const reached = summaries.reach.of(procedure);
    const { exhausted, sites } = summaries.survey(reached);
    const calls = summaries.code(procedure).calls.filter((op) => sites[op.index] && !op.instruction.implicit);
    const resolved = calls.filter((op) => op.model || sites[op.index]?.callees.length);
    this.effort.calls += calls.length;
    this.effort.resolvedCalls += resolved.length;
    return exhausted;
  }
}
