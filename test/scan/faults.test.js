import { afterEach, expect, test, vi } from "vitest";
import { Analyzer } from "../../src/rules/analyzer.js";
import { FrontEnds } from "../../src/scan/project/front-ends.js";
import { padding, places, scanTree, USE_AFTER_FREE } from "./engine-request.js";
import { temporaryTree } from "./temporary-tree.js";

const workers = vi.hoisted(() => ({ heapMegabytes: undefined, script: undefined }));

vi.mock("node:worker_threads", async (original) => {
  const threads = await original();
  class Worker extends threads.Worker {
    constructor(script, options) {
      const resourceLimits = { maxOldGenerationSizeMb: workers.heapMegabytes, maxYoungGenerationSizeMb: 8 };
      super(workers.script ?? script, { ...options, resourceLimits });
    }
  }
  return { ...threads, Worker };
});

afterEach(() => {
  vi.restoreAllMocks();
  Object.assign(workers, { heapMegabytes: undefined, script: undefined });
});

test("a fault in a front end costs one file, and is not cached", async () => {
  const root = temporaryTree({ "bad.c": USE_AFTER_FREE, "good.c": USE_AFTER_FREE });
  const options = { cacheDirectory: temporaryTree() };
  vi.spyOn(FrontEnds.prototype, "lower").mockImplementationOnce(() => {
    throw new Error("oops");
  });
  const result = await scanTree(root, options);
  expect(places(result)).toEqual(["use-after-free good.c:3"]);
  expect(result.problems).toEqual([{ file: "bad.c", line: 1, message: "file skipped: internal error: oops" }]);
  expect((await scanTree(root, options)).findings).toHaveLength(2);
});

test("a fault in the analysis costs one function", async () => {
  const { checkFile } = Analyzer.prototype;
  vi.spyOn(Analyzer.prototype, "checkFile").mockImplementation(function (file, only) {
    if (only?.({ key: "bad" }) ?? true) throw new Error("oops");
    return checkFile.call(this, file, only);
  });
  const result = await scanTree(temporaryTree({ "a.c": `${USE_AFTER_FREE}void bad(void) {}\n` }));
  expect(places(result)).toEqual(["use-after-free a.c:3"]);
  expect(result.problems).toEqual([
    { file: "a.c", line: 5, message: "function 'bad' not checked: internal error: oops" },
  ]);
});

test("a file that exhausts a worker's memory is skipped", async () => {
  workers.heapMegabytes = 40;
  const functions = Array.from(
    { length: 40_000 },
    (_, index) => `int f${index}(int *a) { return a[1] + a[2] * a[*a]; }\n`,
  );
  const result = await scanTree(
    temporaryTree({ "big.c": functions.join("") + padding(1024), "good.c": USE_AFTER_FREE }),
  );
  expect(places(result)).toEqual(["use-after-free good.c:3"]);
  expect(result.problems).toEqual([{ file: "big.c", line: 1, message: "file skipped: it needs too much memory" }]);
});

test("the main thread takes over when no worker starts", async () => {
  workers.script = "./no-such-worker.js";
  const result = await scanTree(temporaryTree({ "a.c": USE_AFTER_FREE + padding(2048) }));
  expect(places(result)).toEqual(["use-after-free a.c:3"]);
  expect(result.warnings).toEqual([expect.stringContaining("fewer threads")]);
});
