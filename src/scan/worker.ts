import { on } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { workThrough } from "./workers/batch.js";
import type { Answer, Instruction, WorkerData } from "./workers/messages.js";
import { TaskRunner } from "./workers/task-runner.js";

async function serve(port: MessagePort, { thread, settings }: WorkerData): Promise<void> {
  const runner = new TaskRunner(settings);
  for await (const [instruction] of on(port, "message") as AsyncIterable<[Instruction]>) {
    if ("stop" in instruction) break;
    if ("snapshot" in instruction) {
      runner.open(instruction.snapshot);
      continue;
    }
    const { batch } = instruction;
    const outcomes: Answer["outcomes"] = [];
    const perform = (index: number): void => {
      outcomes.push([index, runner.perform(batch.tasks[index])]);
    };
    // Each message wakes the main thread, so one carries many outcomes.
    const report = (): void =>
      port.postMessage({ batch: batch.id, outcomes: outcomes.splice(0), effort: runner.effort } satisfies Answer);
    await workThrough(batch, thread, perform, report);
  }
  port.close();
}

// A fault is thrown outside the promise, so that it ends the thread whatever Node is told to do with rejections.
if (parentPort) {
  serve(parentPort, workerData).catch((error) =>
    process.nextTick(() => {
      throw error;
    }),
  );
}
