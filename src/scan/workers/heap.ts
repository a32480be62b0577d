import { totalmem } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Inventory } from "../discovery/discover.js";

const MIB = 2 ** 20;

/** What all threads together may keep memoised: more for a huge scope, whose common callees are many. */
const SHARED_MEMORY = { usual: 720 * MIB, perFile: MIB / 16, most: 3072 * MIB, shareOfMachine: 1 / 4 };
const LEAST_THREAD_MEMORY = 160 * MIB;
/** The index lies on the main thread, and comes out of the same memory. */
const INDEX_PER_FILE = MIB / 256;

export function memoryPerThread({ scope, sources }: Inventory, jobs: number): number {
  const { usual, perFile, most, shareOfMachine } = SHARED_MEMORY;
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const shared = Math.max(usual, Math.min(scope.length * perFile, most, machine * shareOfMachine));
  return Math.max(LEAST_THREAD_MEMORY, (shared - sources.length * INDEX_PER_FILE) / Math.max(2, jobs));
}

let collector: (() => void) | undefined;

/** What this thread holds, garbage included. */
export function bytesHeld(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Left to itself, V8 lets garbage grow to several times the live heap. */
export function collectGarbage(): void {
  if (!collector) {
    setFlagsFromString("--expose-gc");
    collector = runInNewContext("gc") as () => void;
  }
  collector();
}
