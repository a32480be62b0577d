import v8 from "node:v8";

/** That of Node 20 and 21. Later ones have a cheap optimising compiler, and other names for these flags. */
const TUNED_VERSION = "11.";

/** From this much source on, better machine code repays the time that it takes to compile. */
const LONG_SCAN = 24 * 2 ** 20;

/** The optimising compiler competes with the scan for the cores, so it gets fewer functions, and does less to each. */
const ALWAYS = [
  "--interrupt-budget=150000",
  "--always-sparkplug",
  "--no-lazy-feedback-allocation",
  "--no-turbo-loop-peeling",
  "--no-parallel-scavenge",
  "--no-allocation-site-pretenuring",
];
// Never lower --max-inlined-bytecode-size here: V8 aborts if a function that it is inlining stops being small enough.
const IF_LONG = ["--max-inlined-bytecode-size-cumulative=300"];
const IF_SHORT = [
  "--max-inlined-bytecode-size-cumulative=120",
  "--no-turbo-splitting",
  "--turbo-force-mid-tier-regalloc",
];

/** Sets V8 up for the analysis of so many characters. It holds for the whole process, so only the command does it. */
export function tuneV8(characters: number): void {
  if (!process.versions.v8.startsWith(TUNED_VERSION)) return;
  v8.setFlagsFromString([...ALWAYS, ...(characters < LONG_SCAN ? IF_SHORT : IF_LONG)].join(" "));
}
