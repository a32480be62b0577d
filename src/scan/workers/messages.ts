import type { Snapshot } from "../project/snapshot.js";
import type { Batch } from "./batch.js";
import type { ThreadEffort } from "./effort.js";
import type { RunnerSettings } from "./task-runner.js";
import type { Failure, Outcome } from "./tasks.js";

export interface WorkerData {
  thread: number;
  settings: RunnerSettings;
}

export type Instruction = { snapshot: Snapshot } | { batch: Batch } | { stop: true };

export interface Answer {
  batch: number;
  outcomes: [index: number, outcome: Outcome | Failure][];
  /** All that the thread has spent so far. */
  effort: ThreadEffort;
}
