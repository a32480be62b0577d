import type { Catalogue } from "../rules/rule.js";
import { Storage } from "./cache/storage.js";
import { discover, type Inventory } from "./discovery/discover.js";
import { assembleResult } from "./engine-result.js";
import { type IndexEntry, lengthOf } from "./index/index-entry.js";
import type { Snapshot } from "./project/snapshot.js";
import { Survey } from "./project/survey.js";
import type { EngineRequest, EngineResult, Progress } from "./scan-types.js";
import { checkOuterRoots } from "./scope/outer-roots.js";
import type { Definition } from "./scope/outline.js";
import { type FirstHeap, firstHeap, memoryPerThread } from "./workers/heap.js";
import { Pool } from "./workers/pool.js";
import { type Failure, isFailure, type Outcome, type Task, type TaskKind } from "./workers/tasks.js";

export interface EngineHooks {
  onProgress?(progress: Progress): void;
  /** Hears how many characters are to be analysed, and on how many threads, before that starts. */
  onScope?(characters: number, threads: number): void;
  /** Hears that threads are about to start on a large scope that is not in the index. */
  onColdStart?(heap: FirstHeap): void;
  signal?: AbortSignal;
}

const KIB = 2 ** 10;
const MIB = 2 ** 20;

/** A thread pays for its start only if it gets this much source to index, or to analyse. */
const INDEXED_PER_THREAD = 16 * MIB;
const ANALYSED_PER_THREAD = 512 * KIB;

/** From this much source on, workers do all the work, and parse every file before they check any. */
const LARGE_SCOPE = 2 * MIB;

/** A file is large if it is more than this much of one thread's work. Others do better among their neighbours. */
const LARGE_SHARE = 1 / 8;
const NOTHING = { functions: 0, lines: 0, skippedFunctions: 0, inactiveLines: 0, suppressed: [], mayHaveMarks: true };

function failedCheck(file: string, { failure }: Failure): Outcome<"check"> {
  const problems = [{ file, line: 1, message: `file not checked: ${failure}` }];
  return { findings: [], incomplete: [], fromCache: false, summary: { ...NOTHING, problems } };
}

/** One scan, phase by phase. */
export class EngineRun {
  private readonly inventory: Inventory;
  private readonly storage: Storage;
  private readonly memoryLimit: number;
  private readonly pool: Pool;
  private readonly checked = new Map<string, Outcome<"check">>();
  private readonly millisecondsByPhase: Record<string, number> = {};
  private phaseStart = performance.now();
  private entries: ReadonlyMap<string, IndexEntry> = new Map();

  constructor(
    private readonly request: EngineRequest,
    private readonly hooks: EngineHooks,
    private readonly catalogue: Catalogue,
  ) {
    const { root, rulePaths, ruleIds, strategy, jobs } = request;
    this.inventory = discover(request);
    const { scope, warnings } = this.inventory;
    this.storage = new Storage(scope.length > 0 ? request.cacheDirectory : undefined, warnings);
    this.memoryLimit = memoryPerThread(this.inventory, jobs);
    const settings = { root, rulePaths, ruleIds, strategy, memoryLimit: this.memoryLimit };
    this.pool = new Pool(settings, this.catalogue, warnings, hooks.signal);
    this.endPhase("listing");
  }

  async scan(): Promise<EngineResult> {
    const { scope, outside } = this.inventory;
    if (scope.length > 0) {
      const snapshot = await this.index();
      const size = lengthOf(scope, this.entries);
      if (size >= ANALYSED_PER_THREAD) this.storage.ensureWritable();
      const threads = this.threadsFor(size / ANALYSED_PER_THREAD);
      this.hooks.onScope?.(size, threads);
      if (size >= LARGE_SCOPE) this.pool.delegateTo(threads);
      else this.pool.resize(threads);
      this.pool.open(snapshot);
      const files = threads > 1 ? this.largestFirst(size / threads) : scope;
      if (size >= LARGE_SCOPE && snapshot.store.writeTo !== undefined) await this.parseAll(files, snapshot);
      const tasks = files.map((file): Task<"check"> => ({ kind: "check", file }));
      await this.check("checking", tasks);
      if (outside.length > 0) await this.checkOutside();
    }
    const result = assembleResult(this.inventory, this.checked);
    const filesFromCache = scope.filter((file) => this.checked.get(file)?.fromCache).length;
    return {
      ...result,
      effort: { ...this.pool.effort, millisecondsByPhase: this.millisecondsByPhase, filesFromCache },
    };
  }

  async close(): Promise<void> {
    await this.pool.close();
    this.storage.close();
  }

  private async index(): Promise<Snapshot> {
    const { library } = this.catalogue;
    const survey = new Survey(this.request, this.inventory, library, this.storage.location);
    const { stale, entries } = survey.index;
    const files = [...stale.keys()];
    const bytesOf = (some: string[]): number => some.reduce((sum, file) => sum + (stale.get(file) ?? 0), 0);
    const inScope = bytesOf(this.inventory.scope);
    const toIndex = bytesOf(files) / INDEXED_PER_THREAD;
    // The workers that a large scope will need might as well start now.
    if (inScope >= LARGE_SCOPE) {
      this.hooks.onColdStart?.(firstHeap(this.memoryLimit));
      this.pool.delegateTo(this.threadsFor(Math.max(toIndex, inScope / ANALYSED_PER_THREAD)));
    } else this.pool.resize(this.threadsFor(toIndex));
    const markers = library.reentrantMarkers;
    const tasks = files.map((file): Task<"index"> => ({ kind: "index", file, markers }));
    const outcomes = await this.run("indexing", tasks);
    for (const [position, outcome] of outcomes.entries()) {
      if (!isFailure(outcome)) survey.index.add(files[position], outcome);
      else this.inventory.warnings.push(`calls into '${files[position]}' are not followed: ${outcome.failure}`);
    }
    this.entries = entries;
    const snapshot = survey.finish();
    this.endPhase("indexing");
    return snapshot;
  }

  /** The scope, led by the files that would keep the other threads waiting if they came last. */
  private largestFirst(lengthPerThread: number): string[] {
    const isLarge = (file: string): boolean => lengthOf([file], this.entries) > LARGE_SHARE * lengthPerThread;
    const { scope } = this.inventory;
    return [...scope.filter(isLarge), ...scope.filter((file) => !isLarge(file))];
  }

  /** Fills the store, so that no file is parsed twice, and one that takes a thread down does so only once. */
  private async parseAll(files: string[], snapshot: Snapshot): Promise<void> {
    const tasks = files.map((file): Task<"lower"> => ({ kind: "lower", file }));
    const outcomes = await this.run("parsing", tasks);
    for (const [position, outcome] of outcomes.entries()) {
      if (isFailure(outcome)) snapshot.refused.set(files[position], outcome.failure);
    }
    if (snapshot.refused.size > 0) this.pool.open(snapshot);
  }

  private async check(phase: string, tasks: Task<"check">[]): Promise<void> {
    const { warnings } = this.inventory;
    for (const [position, outcome] of (await this.run(phase, tasks)).entries()) {
      const { file, only } = tasks[position];
      this.checked.set(file, isFailure(outcome) ? failedCheck(file, outcome) : outcome);
      if (only && isFailure(outcome)) warnings.push(`callers in '${file}' not checked: ${outcome.failure}`);
    }
  }

  private checkOutside(): Promise<void> {
    return checkOuterRoots({
      root: this.request.root,
      inventory: this.inventory,
      entries: this.entries,
      outline: (files, withUses) => this.outline(files, withUses),
      check: (tasks) => this.check("checking callers", tasks),
      findingsSoFar: () => [...this.checked.values()].flatMap(({ findings }) => findings),
    });
  }

  private async outline(files: string[], withUses: boolean): Promise<Definition[][]> {
    const tasks = files.map((file): Task<"outline"> => ({ kind: "outline", file, withUses }));
    return (await this.run("finding callers", tasks)).map((outcome) => (isFailure(outcome) ? [] : outcome));
  }

  private async run<K extends TaskKind>(phase: string, tasks: Task<K>[]): Promise<(Outcome<K> | Failure)[]> {
    if (tasks.length === 0) return [];
    let done = 0;
    const report = (): void => this.hooks.onProgress?.({ phase, done, total: tasks.length });
    report();
    const outcomes = await this.pool.run(tasks, () => {
      done++;
      report();
    });
    this.endPhase(phase);
    return outcomes;
  }

  private endPhase(phase: string): void {
    const now = performance.now();
    this.millisecondsByPhase[phase] = (this.millisecondsByPhase[phase] ?? 0) + now - this.phaseStart;
    this.phaseStart = now;
  }

  private threadsFor(shares: number): number {
    return Math.max(1, Math.min(this.request.jobs, Math.floor(shares)));
  }
}
