import { availableParallelism } from "node:os";
import v8 from "node:v8";
import type { EngineHooks } from "../../scan/engine-run.js";
import type { FirstHeap } from "../../scan/workers/heap.js";

/** From this much source on, better machine code repays the time that it takes to compile. */
const LONG_SCAN = 96 * 2 ** 20;
/** From this much on, threads come near their memory limits. */
const FILLS_MEMORY = 24 * 2 ** 20;

/** V8 complains of a flag that it does not know, so versions after that of Node 26 are left as they are. */
const NEWEST_KNOWN = 1406;
/** That of Node 21. It counts calls where earlier ones count bytecodes. */
const COUNTS_CALLS = 1108;
/** That of Node 23. It has a second optimising compiler, which is far cheaper. */
const HAS_MAGLEV = 1209;

const ALWAYS = ["--always-sparkplug", "--no-lazy-feedback-allocation", "--no-allocation-site-pretenuring"];

/** The best compiler competes with the scan for the cores, so it gets fewer functions, and does less to each. */
function compilerFlags(version: number, isLong: boolean): string[] {
  if (version >= HAS_MAGLEV) return ["--invocation-count-for-maglev=1000", "--invocation-count-for-turbofan=1000000"];
  const always = [
    version >= COUNTS_CALLS ? "--invocation-count-for-turbofan=10000" : "--interrupt-budget=80000",
    "--no-turbo-loop-peeling",
    // Never lower --max-inlined-bytecode-size: V8 aborts if a function that it is inlining stops being small enough.
    `--max-inlined-bytecode-size-cumulative=${isLong ? 300 : 120}`,
  ];
  return isLong ? always : [...always, "--no-turbo-splitting", "--no-turbo-escape"];
}

function collectorFlags(fillsMemory: boolean, hasSpareCore: boolean): string[] {
  // By default, garbage grows to thrice the live heap, and the collection that varan then forces discards machine code.
  return [...(fillsMemory ? ["--heap-growing-percent=130"] : []), ...(hasSpareCore ? [] : ["--no-parallel-scavenge"])];
}

/** A number for a version of V8 such as `11.3.244.8`. */
function numberOf(v8Version: string): number {
  const [major, minor] = v8Version.split(".").map(Number);
  return 100 * major + minor;
}

/** The flags for the analysis of so many characters. */
export function v8FlagsFor(characters: number, hasSpareCore: boolean, v8Version: string): string[] {
  const version = numberOf(v8Version);
  if (version > NEWEST_KNOWN) return [];
  return [
    ...ALWAYS,
    ...compilerFlags(version, characters >= LONG_SCAN),
    ...collectorFlags(characters >= FILLS_MEMORY, hasSpareCore),
  ];
}

/** The flags that give new threads their heaps at once. Growing into them takes many collections that free little. */
export function heapFlagsFor({ semiSpaceMib, oldSpaceMib }: FirstHeap, v8Version: string): string[] {
  if (numberOf(v8Version) > NEWEST_KNOWN) return [];
  return [`--min-semi-space-size=${semiSpaceMib}`, `--initial-old-space-size=${oldSpaceMib}`];
}

function setFlags(flags: string[]): void {
  if (flags.length > 0) v8.setFlagsFromString(flags.join(" "));
}

/** Flags hold for the whole process, so only the command sets them. */
export const TUNING: Pick<EngineHooks, "onScope" | "onColdStart"> = {
  onScope: (characters, threads) =>
    setFlags(v8FlagsFor(characters, threads < availableParallelism(), process.versions.v8)),
  onColdStart: (heap) => setFlags(heapFlagsFor(heap, process.versions.v8)),
};
