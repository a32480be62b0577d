import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { heapFlagsFor, v8FlagsFor } from "../../src/cli/scan/v8-settings.js";
import { firstHeap, nurseryMib } from "../../src/scan/workers/heap.js";

const MIB = 2 ** 20;
const HEAP = firstHeap(390 * MIB);
const SIZES = [0, 2 ** 30];
const flagsOf = (version) => SIZES.flatMap((size) => v8FlagsFor(size, false, version)).join(" ");

test.each(SIZES)("the running V8 knows every flag for %i characters", (size) => {
  const { status, stderr } = spawnSync(process.execPath, [
    ...v8FlagsFor(size, false, process.versions.v8),
    ...heapFlagsFor(HEAP, process.versions.v8),
    "--eval",
    "",
  ]);
  expect([status, stderr.toString()]).toEqual([0, ""]);
});

test("only the V8 of Node 20 gets the flag that later ones have dropped", () => {
  const dropped = /--interrupt-budget/;
  expect(flagsOf("11.3.244.8-node.38")).toMatch(dropped);
  for (const version of ["11.8.172.17", "12.4.254.21", "13.6.233.17"]) {
    expect(flagsOf(version)).toContain("--invocation-count-for-turbofan=");
    expect(flagsOf(version)).not.toMatch(dropped);
  }
});

test("a V8 whose flags are not known gets none", () => {
  expect(flagsOf("14.10.1")).toBe("");
  expect(heapFlagsFor(HEAP, "14.10.1")).toEqual([]);
});

test.each(["11.3", "12.4", "13.6"])(
  "tuning %s leaves alone the limit that a running compilation relies on",
  (version) => {
    expect(flagsOf(version)).not.toContain("--max-inlined-bytecode-size=");
  },
);

test("the collector gets helper threads only where a core is spare", () => {
  expect(v8FlagsFor(0, false, "11.3")).toContain("--no-parallel-scavenge");
  expect(v8FlagsFor(0, true, "11.3")).not.toContain("--no-parallel-scavenge");
});

test.each([160, 299.5, 390, 1536])("a thread that may hold %d MiB starts with a heap that fits", (limit) => {
  const { semiSpaceMib, oldSpaceMib } = firstHeap(limit * MIB);
  expect(3 * semiSpaceMib).toBeLessThanOrEqual(nurseryMib(limit * MIB));
  expect(oldSpaceMib).toBeLessThan(limit);
  for (const flag of heapFlagsFor({ semiSpaceMib, oldSpaceMib }, "11.3")) expect(flag).toMatch(/=[1-9]\d*$/);
});
