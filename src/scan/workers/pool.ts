import { once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { packageRoot } from "../../project/installation.js";
import type { Catalogue } from "../../rules/rule.js";
import type { Snapshot } from "../project/snapshot.js";
import { type Batch, cancelBatch, createBatch, reclaimTasks, workThrough } from "./batch.js";
import { sumEfforts, type ThreadEffort } from "./effort.js";
import { collectGarbage, nurseryMib } from "./heap.js";
import type { Answer, Instruction, WorkerData } from "./messages.js";
import { type RunnerSettings, TaskRunner } from "./task-runner.js";
import type { Failure, Outcome, Task, TaskKind } from "./tasks.js";

const MAIN_THREAD = 1;

/** A thread is dropped, and its file skipped, when one file takes more than this. */
const LARGEST_HEAP_MIB = 3072;

/** How long a worker gets to finish its file before it is cut off. */
const PATIENCE_MS = 500;

/** Most flags of a host program do not suit a worker, but a profile should cover all threads. */
function profilingFlags(words: readonly string[]): string[] {
  const isValue = (at: number): boolean => /^--(cpu|heap)-prof-\w+$/.test(words[at - 1] ?? "");
  return words.filter((word, at) => /^--(cpu|heap)-prof/.test(word) || isValue(at));
}

interface Running {
  batch: Batch;
  outcomes: Map<number, Outcome | Failure>;
  onDone(): void;
  resolve(): void;
  reject(reason: unknown): void;
}

/** Runs batches of tasks, one batch at a time, on the main thread, on workers, or on both. */
export class Pool {
  private readonly workers = new Set<Worker>();
  private readonly stopping: Promise<unknown>[] = [];
  private readonly efforts = new Map<number, ThreadEffort>();
  private readonly local: TaskRunner;
  private worksLocally = true;
  private lastThread = MAIN_THREAD;
  private lastBatch = 0;
  private snapshot: Snapshot | undefined;
  private running: Running | undefined;

  constructor(
    private readonly settings: RunnerSettings,
    catalogue: Catalogue,
    private readonly warnings: string[],
    private readonly signal: AbortSignal | undefined,
  ) {
    this.local = new TaskRunner(settings, catalogue);
  }

  get effort(): ThreadEffort {
    return sumEfforts([this.local.effort, ...this.efforts.values()]);
  }

  /** Sets the number of working threads, the main one included. */
  resize(count: number): void {
    const wanted = count - Number(this.worksLocally);
    while (this.workers.size < wanted) this.startWorker();
    for (const worker of [...this.workers].slice(wanted)) this.stopWorker(worker);
  }

  /** Leaves all work to `count` workers, whose memory is limited and which leave the main thread free to respond. */
  delegateTo(count: number): void {
    this.worksLocally = false;
    this.resize(count);
  }

  open(snapshot: Snapshot): void {
    this.snapshot = snapshot;
    for (const worker of this.workers) worker.postMessage({ snapshot } satisfies Instruction);
    if (this.worksLocally) this.local.open(snapshot);
    // An idle thread would keep what indexing has left behind.
    else collectGarbage();
  }

  async run<K extends TaskKind>(tasks: Task<K>[], onDone: () => void): Promise<(Outcome<K> | Failure)[]> {
    this.signal?.throwIfAborted();
    if (tasks.length === 0) return [];
    const batch = createBatch(++this.lastBatch, tasks as Task[]);
    const outcomes = new Map<number, Outcome | Failure>();
    const abort = (): void => this.fail(this.signal?.reason);
    this.signal?.addEventListener("abort", abort);
    try {
      await new Promise<void>((resolve, reject) => {
        this.running = { batch, outcomes, onDone, resolve, reject };
        this.handOut(this.running);
      });
    } finally {
      this.signal?.removeEventListener("abort", abort);
      this.running = undefined;
      cancelBatch(batch);
    }
    this.signal?.throwIfAborted();
    return tasks.map((_, index) => outcomes.get(index) as Outcome<K> | Failure);
  }

  async close(): Promise<void> {
    for (const worker of this.workers) this.stopWorker(worker);
    await Promise.all(this.stopping);
  }

  private stopWorker(worker: Worker): void {
    this.workers.delete(worker);
    worker.postMessage({ stop: true } satisfies Instruction);
    const exit = once(worker, "exit", { signal: AbortSignal.timeout(PATIENCE_MS) });
    this.stopping.push(exit.catch(() => worker.terminate()));
  }

  private handOut({ batch, reject }: Running): void {
    if (this.worksLocally) this.workLocally(batch).catch(reject);
    for (const worker of this.workers) worker.postMessage({ batch } satisfies Instruction);
  }

  private async workLocally(batch: Batch): Promise<void> {
    // Lets the workers have the batch first.
    await Promise.resolve();
    await workThrough(batch, MAIN_THREAD, (index) => this.record(index, this.local.perform(batch.tasks[index])));
  }

  private record(index: number, outcome: Outcome | Failure): void {
    if (!this.running) return;
    const { batch, outcomes, onDone, resolve } = this.running;
    outcomes.set(index, outcome);
    try {
      onDone();
    } catch (error) {
      this.fail(error);
    }
    if (outcomes.size === batch.tasks.length) resolve();
  }

  private fail(reason: unknown): void {
    if (this.running) cancelBatch(this.running.batch);
    this.running?.reject(reason);
  }

  private startWorker(): void {
    const thread = ++this.lastThread;
    const worker = new Worker(path.join(packageRoot, "dist", "worker.cjs"), {
      workerData: { thread, settings: this.settings } satisfies WorkerData,
      resourceLimits: {
        maxOldGenerationSizeMb: LARGEST_HEAP_MIB,
        maxYoungGenerationSizeMb: nurseryMib(this.settings.memoryLimit),
      },
      execArgv: profilingFlags(process.execArgv),
    });
    this.workers.add(worker);
    worker.on("message", ({ batch, outcomes, effort }: Answer) => {
      this.efforts.set(thread, effort);
      if (batch === this.running?.batch.id) for (const [index, outcome] of outcomes) this.record(index, outcome);
    });
    let cause = new Error("a worker thread stopped");
    worker.on("error", (error) => {
      cause = error;
    });
    worker.on("exit", () => {
      if (this.workers.delete(worker)) this.replaceWorker(thread, cause);
    });
    if (this.snapshot) worker.postMessage({ snapshot: this.snapshot } satisfies Instruction);
    if (this.running) worker.postMessage({ batch: this.running.batch } satisfies Instruction);
  }

  /** A worker that died at a task is replaced. One that could not even start would fail again. */
  private replaceWorker(thread: number, cause: NodeJS.ErrnoException): void {
    const { running } = this;
    const lost = running && reclaimTasks(running.batch, thread, running.outcomes);
    if (lost !== undefined) {
      this.startWorker();
      const outOfMemory = cause.code === "ERR_WORKER_OUT_OF_MEMORY";
      this.record(lost, { failure: outOfMemory ? "it needs too much memory" : `internal error: ${cause.message}` });
      return;
    }
    this.warnings.push(`the scan went on with fewer threads: ${cause.message}`);
    if (this.workers.size === 0 && !this.worksLocally) {
      this.worksLocally = true;
      if (this.snapshot) this.local.open(this.snapshot);
    }
    if (running) this.handOut(running);
  }
}
