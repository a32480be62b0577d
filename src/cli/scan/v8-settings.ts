import { availableParallelism } from "node:os";
import v8 from "node:v8";

/** From this much source on, better machine code repays the time that it takes to compile. */
const LONG_SCAN = 24 * 2 ** 20;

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
    version >= COUNTS_CALLS ? "--invocation-count-for-turbofan=10000" : "--interrupt-budget=150000",
    "--no-turbo-loop-peeling",
    // Never lower --max-inlined-bytecode-size: V8 aborts if a function that it is inlining stops being small enough.
    `--max-inlined-bytecode-size-cumulative=${isLong ? 300 : 120}`,
  ];
  if (isLong) return always;
  return [...always, "--no-turbo-splitting", ...(version < COUNTS_CALLS ? ["--turbo-force-mid-tier-regalloc"] : [])];
}

function collectorFlags(isLong: boolean, hasSpareCore: boolean): string[] {
  // By default, garbage grows to thrice the live heap, and the collection that varan then forces discards machine code.
  return [...(isLong ? ["--heap-growing-percent=130"] : []), ...(hasSpareCore ? [] : ["--no-parallel-scavenge"])];
}

/** The flags for the analysis of so many characters, under a version of V8 such as `11.3.244.8`. */
export function v8FlagsFor(characters: number, hasSpareCore: boolean, v8Version: string): string[] {
  const [major, minor] = v8Version.split(".").map(Number);
  const version = 100 * major + minor;
  if (version > NEWEST_KNOWN) return [];
  const isLong = characters >= LONG_SCAN;
  return [...ALWAYS, ...compilerFlags(version, isLong), ...collectorFlags(isLong, hasSpareCore)];
}

/** It holds for the whole process, so only the command does it. */
export function tuneV8(characters: number, threads: number): void {
  const flags = v8FlagsFor(characters, threads < availableParallelism(), process.versions.v8);
  if (flags.length > 0) v8.setFlagsFromString(flags.join(" "));
}
