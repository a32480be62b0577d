import { setImmediate } from "node:timers/promises";
import type { Task } from "./tasks.js";

/** Tasks that threads take for themselves, so that none waits for another to hand work out. */
export interface Batch {
  id: number;
  tasks: Task[];
  /** Shared: for each task, the number of the thread that took it, negated once it is done. */
  takenBy: Int32Array;
}

const FREE = 0;
const CANCELLED = -(2 ** 31);
/** How long a thread works before it lets its event loop turn, which is not cheap. */
const STRETCH_MS = 100;

export function createBatch(id: number, tasks: Task[]): Batch {
  return { id, tasks, takenBy: new Int32Array(new SharedArrayBuffer(tasks.length * Int32Array.BYTES_PER_ELEMENT)) };
}

export function cancelBatch({ takenBy }: Batch): void {
  for (let index = 0; index < takenBy.length; index++) Atomics.compareExchange(takenBy, index, FREE, CANCELLED);
}

/** The middle of the longest run of free tasks, or its start when no thread is working towards it. */
function freshStart(takenBy: Int32Array): number | undefined {
  let longest = { start: 0, length: 0 };
  for (let start = 0, end = 0; end <= takenBy.length; end++) {
    if (end < takenBy.length && Atomics.load(takenBy, end) === FREE) continue;
    if (end - start > longest.length) longest = { start, length: end - start };
    start = end + 1;
  }
  if (longest.length === 0) return undefined;
  return longest.start === 0 ? 0 : longest.start + (longest.length >> 1);
}

/**
 * Takes tasks until none is free. Neighbouring files share headers and callees, so a thread takes them in a row.
 * `onPause` is called now and then, and at the end.
 */
export async function workThrough(
  { takenBy }: Batch,
  thread: number,
  perform: (index: number) => void,
  onPause?: () => void,
): Promise<void> {
  let pauseAt = performance.now() + STRETCH_MS;
  for (let start = freshStart(takenBy); start !== undefined; start = freshStart(takenBy)) {
    for (let index = start; index < takenBy.length; index++) {
      if (Atomics.compareExchange(takenBy, index, FREE, thread) !== FREE) break;
      perform(index);
      Atomics.store(takenBy, index, -thread);
      if (performance.now() < pauseAt) continue;
      onPause?.();
      // Syntax trees are freed, and messages and signals are seen, only between turns of the event loop.
      await setImmediate();
      pauseAt = performance.now() + STRETCH_MS;
    }
  }
  onPause?.();
}

/** After a thread has died: frees the tasks that it did but never reported, and gives the one that it died at. */
export function reclaimTasks(
  { takenBy }: Batch,
  thread: number,
  reported: { has(index: number): boolean },
): number | undefined {
  for (let index = 0; index < takenBy.length; index++) {
    if (!reported.has(index)) Atomics.compareExchange(takenBy, index, -thread, FREE);
  }
  const fatal = takenBy.indexOf(thread);
  return fatal < 0 ? undefined : fatal;
}
