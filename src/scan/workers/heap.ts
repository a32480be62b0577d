import { totalmem } from "node:os";
import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Inventory } from "../discovery/discover.js";

const MIB = 2 ** 20;

/** What all threads together may keep memoised: more for a huge scope, whose common callees are many. */
const SHARED_MEMORY = { usual: 780 * MIB, perFile: MIB / 16, most: 3072 * MIB, shareOfMachine: 1 / 4 };
const LEAST_THREAD_MEMORY = 160 * MIB;
/** The index lies on the main thread, and comes out of the same memory. */
const INDEX_PER_FILE = MIB / 512;

/** Many threads have small shares, and so go without. More than this gains nothing. */
const LARGE_NURSERY = { mib: 192, fromLimit: 300 * MIB };

const SEMI_SPACES_IN_NURSERY = 3;
/** Of a thread's limit. V8's own collection must come before the one that varan forces, which discards machine code. */
const FIRST_OLD_SHARE = 0.7;

export function memoryPerThread({ scope, sources }: Inventory, jobs: number): number {
  const { usual, perFile, most, shareOfMachine } = SHARED_MEMORY;
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const shared = Math.max(usual, Math.min(scope.length * perFile, most, machine * shareOfMachine));
  return Math.max(LEAST_THREAD_MEMORY, (shared - sources.length * INDEX_PER_FILE) / Math.max(2, jobs));
}

/** The room for new objects. In a large one, most of what a file needs is garbage before it would have to be moved. */
export function nurseryMib(memoryLimit: number): number {
  return memoryLimit >= LARGE_NURSERY.fromLimit ? LARGE_NURSERY.mib : memoryLimit / MIB / 4;
}

export interface FirstHeap {
  semiSpaceMib: number;
  /** How much may outlive the nursery before V8 first collects it. */
  oldSpaceMib: number;
}

/** The heap that a thread with much to do is going to need. That of a huge scope grows on from the usual one. */
export function firstHeap(memoryLimit: number): FirstHeap {
  return {
    semiSpaceMib: Math.floor(nurseryMib(memoryLimit) / SEMI_SPACES_IN_NURSERY),
    oldSpaceMib: Math.floor((FIRST_OLD_SHARE * Math.min(memoryLimit, SHARED_MEMORY.usual / 2)) / MIB),
  };
}

let collector: (() => void) | undefined;

/** What this thread holds, garbage included, but for the nursery, whose size is fixed. */
export function bytesHeld(): number {
  const spaces = getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith("new_"));
  return spaces.reduce((sum, { space_used_size }) => sum + space_used_size, getHeapStatistics().external_memory);
}

/** Left to itself, V8 lets garbage grow to several times the live heap. */
export function collectGarbage(): void {
  if (!collector) {
    setFlagsFromString("--expose-gc");
    collector = runInNewContext("gc") as () => void;
  }
  collector();
}
