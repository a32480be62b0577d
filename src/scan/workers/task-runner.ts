import type { IrFunction } from "../../ir/ir.js";
import { Analyzer } from "../../rules/analyzer.js";
import { loadCatalogue } from "../../rules/catalogue/load.js";
import type { FileFindings } from "../../rules/finding.js";
import type { Catalogue } from "../../rules/rule.js";
import { indexFile } from "../index/index-entry.js";
import { DiskProject, describeFault } from "../project/disk-project.js";
import type { Snapshot } from "../project/snapshot.js";
import type { EngineRequest } from "../scan-types.js";
import { outlineOf } from "../scope/outline.js";
import { sumEfforts, type ThreadEffort } from "./effort.js";
import { bytesHeld, collectGarbage } from "./heap.js";
import type { Failure, Outcome, Task } from "./tasks.js";

export interface RunnerSettings extends Pick<EngineRequest, "root" | "rulePaths" | "ruleIds" | "strategy"> {
  /** What has been memoised is dropped when the thread holds more bytes than this. */
  memoryLimit: number;
}

/** If more than this share of the limit is live, the next collection would come too soon. */
const MOST_KEPT = 0.6;
/** The front ends are spared while they hold no more than this share. */
const FRONT_END_SHARE = 0.25;

/** Performs tasks on one thread. No outcome depends on the tasks before it. */
export class TaskRunner {
  private opened: DiskProject | undefined;
  private analyzer: Analyzer | undefined;
  /** Of the analyzers and projects that have been dropped. */
  private pastEffort = sumEfforts([]);
  /** What remained after the last release: the snapshot, the code, and on the main thread the caller's data. */
  private bytesFixed = 0;
  private wasLowering = false;

  constructor(
    private readonly settings: RunnerSettings,
    private readonly catalogue: Catalogue = loadCatalogue(settings.rulePaths),
  ) {}

  get effort(): ThreadEffort {
    return sumEfforts([this.pastEffort, { ...this.analyzer?.effort, filesParsed: this.opened?.filesParsed }]);
  }

  open(snapshot: Snapshot): void {
    this.pastEffort = this.effort;
    this.analyzer = undefined;
    this.opened = new DiskProject(snapshot, this.catalogue);
  }

  perform(task: Task): Outcome | Failure {
    // Once all sources are parsed, the front ends have nothing left to do.
    if (this.wasLowering && task.kind !== "lower" && this.project.isAllInScope) this.project.forgetAll();
    this.wasLowering = task.kind === "lower";
    try {
      return this.outcomeOf(task);
    } catch (error) {
      this.dropAnalyzer();
      return { failure: describeFault(error) };
    } finally {
      if (this.opened) this.limitMemory();
    }
  }

  private get project(): DiskProject {
    if (!this.opened) throw new Error("no project is open");
    return this.opened;
  }

  private outcomeOf(task: Task): Outcome {
    switch (task.kind) {
      case "index":
        return indexFile(this.settings.root, task.file, task.markers);
      case "lower":
        this.project.digestOfUnit(task.file);
        this.project.forgetUnits();
        return null;
      case "outline":
        return outlineOf(this.project, task.file, task.withUses);
      case "check":
        return this.check(task);
    }
  }

  private check({ file, only }: Task<"check">): Outcome<"check"> {
    const { project } = this;
    const { ruleIds, strategy } = this.settings;
    const context = JSON.stringify([project.digestOfUnit(file), this.catalogue.digest, ruleIds, strategy, only]);
    let fromCache = true;
    const bytes = project.memo.get(`${only ? "callers" : "findings"} ${file}`, context, () => {
      fromCache = false;
      const keys = only && new Set(only);
      try {
        return { bytes: Buffer.from(JSON.stringify(this.analyze(file, keys))) };
      } catch {
        return { bytes: Buffer.from(JSON.stringify(this.analyzeSingly(file, keys))), failed: true };
      }
    });
    return { ...(JSON.parse(bytes.toString()) as FileFindings), summary: project.summaryOf(file), fromCache };
  }

  private analyze(file: string, keys: ReadonlySet<string> | undefined): FileFindings {
    const { ruleIds, strategy } = this.settings;
    const { rules, library } = this.catalogue;
    this.analyzer ??= new Analyzer(
      this.project,
      rules.filter(({ id }) => ruleIds.includes(id)),
      library,
      strategy,
    );
    return this.analyzer.checkFile(file, keys && (({ key }: IrFunction) => keys.has(key)));
  }

  /** After a fault: loses only the functions that cause it. */
  private analyzeSingly(file: string, keys: ReadonlySet<string> | undefined): FileFindings {
    this.dropAnalyzer();
    const unit = this.project.unit(file);
    const all: FileFindings = { findings: [], incomplete: [] };
    for (const [key, index] of new Map(unit.functions.map(({ key }, index) => [key, index]))) {
      if (keys && !keys.has(key)) continue;
      try {
        const { findings, incomplete } = this.analyze(file, new Set([key]));
        all.findings.push(...findings);
        all.incomplete.push(...incomplete);
      } catch (error) {
        this.dropAnalyzer();
        const { name, span } = unit.body(index);
        all.incomplete.push({
          file,
          line: span[0],
          message: `function '${name}' not checked: ${describeFault(error)}`,
        });
      }
    }
    return all;
  }

  private dropAnalyzer(): void {
    this.pastEffort = sumEfforts([this.pastEffort, this.analyzer?.effort ?? {}]);
    this.analyzer = undefined;
  }

  /** Frees garbage, then what the analysis has memoised, then what the front ends have. */
  private limitMemory(): void {
    const exceeds = (share: number): boolean => bytesHeld() - this.bytesFixed > share * this.settings.memoryLimit;
    if (!exceeds(1)) return;
    collectGarbage();
    if (!exceeds(MOST_KEPT)) return;
    if (this.analyzer) {
      this.dropAnalyzer();
      this.project.forgetUnits();
      collectGarbage();
      if (!exceeds(FRONT_END_SHARE)) return;
    }
    this.project.forgetAll();
    collectGarbage();
    this.bytesFixed = bytesHeld();
  }
}
