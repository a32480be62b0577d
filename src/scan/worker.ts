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
    await workThrough(batch, thread, (index) => {
      const task = batch.tasks[index];
      const outcome = runner.perform(task);
      const effort = task.kind === "index" ? undefined : runner.effort;
      port.postMessage({ batch: batch.id, index, outcome, effort } satisfies Answer);
    });
  }
  port.close();
}

if (parentPort) await serve(parentPort, workerData);
