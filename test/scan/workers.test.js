import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import { packageRoot } from "../../src/project/installation.js";
import { createBatch, reclaimTasks, workThrough } from "../../src/scan/workers/batch.js";
import { padding, repeatable, scanTree } from "./engine-request.js";
import { temporaryTree } from "./temporary-tree.js";

const FILES = 24;

/** Each file has one bug, which takes a callee in another file to see. */
function chain(kibibytesEach) {
  const file = (index) => `void drop${index}(char *p) { free(p); }
int use${index}(char *p) { drop${(index * 7 + 1) % FILES}(p); return *p; }\n${padding(kibibytesEach)}`;
  return temporaryTree(Object.fromEntries(Array.from({ length: FILES }, (_, index) => [`f${index}.c`, file(index)])));
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test("threads take every task once, mostly in a row", async () => {
  const batch = createBatch(1, Array(100).fill({}));
  const taken = [[], [], []];
  let time = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (time += 1000));
  await Promise.all(taken.map((own, thread) => workThrough(batch, thread + 1, (index) => own.push(index))));
  expect(taken.flat().sort((a, b) => a - b)).toEqual([...Array(100).keys()]);
  expect(taken.flatMap((own) => own.filter((index, at) => index !== own[at - 1] + 1)).length).toBeLessThan(15);
});

test("what a dead thread did not report is done again, but for the task that it died at", async () => {
  const batch = createBatch(1, Array(5).fill({}));
  const dying = workThrough(batch, 2, (index) => {
    if (index === 3) throw new Error("died");
  });
  await expect(dying).rejects.toThrow("died");
  expect(reclaimTasks(batch, 2, new Set([0]))).toBe(3);
  const taken = [];
  await workThrough(batch, 3, (index) => taken.push(index));
  expect(taken.sort()).toEqual([1, 2, 4]);
});

test.each([50, 100])("results are the same for any jobs, with or without the cache (%i KiB files)", async (size) => {
  const root = chain(size);
  const expected = repeatable(await scanTree(root));
  expect(expected).toMatchObject({ findings: { length: FILES }, warnings: [] });
  expect(repeatable(await scanTree(root, { jobs: 3 }))).toEqual(expected);
  const options = { jobs: 2, cacheDirectory: path.join(root, "cache") };
  const together = await Promise.all([scanTree(root, options), scanTree(root, options)]);
  expect(together.map(repeatable)).toEqual([expected, expected]);
  const after = await scanTree(root, options);
  expect(repeatable(after)).toEqual(expected);
  expect(after.effort).toMatchObject({ filesParsed: 0, filesFromCache: FILES });
});

test("a killed scan leaves a cache that the next one can use", async () => {
  const root = chain(100);
  const cacheDirectory = path.join(root, "cache");
  const entries = path.join(cacheDirectory, "varan-entries");
  const words = [path.join(packageRoot, "bin/varan.js"), "scan", root, "--root", root, "--cache-dir", cacheDirectory];
  const child = spawn(process.execPath, words, { stdio: "ignore" });
  const exit = once(child, "exit");
  while (child.exitCode === null && !(existsSync(entries) && readdirSync(entries).length > 8)) await setTimeout(2);
  child.kill("SIGKILL");
  await exit;
  const result = await scanTree(root, { cacheDirectory });
  expect(result.effort.filesParsed).toBeLessThan(FILES);
  expect(repeatable(result)).toEqual(repeatable(await scanTree(root)));
});

test("a profile covers the workers, also when an option's value is a word of its own", () => {
  const root = chain(100);
  const profiles = temporaryTree();
  const scan = [path.join(packageRoot, "bin/varan.js"), "scan", root, "--root", root, "--no-cache", "--jobs=2"];
  const { stderr } = spawnSync(process.execPath, ["--cpu-prof", "--cpu-prof-dir", profiles, ...scan]);
  expect(`${stderr}`).not.toContain("warning");
  expect(readdirSync(profiles)).toHaveLength(3);
});

test.each(["indexing", "parsing", "checking"])("an abort while %s rejects and leaves no files", async (phase) => {
  const root = chain(100);
  const temporary = temporaryTree();
  vi.stubEnv("TMPDIR", temporary);
  const controller = new AbortController();
  const onProgress = (progress) => progress.phase === phase && progress.done > 0 && controller.abort(new Error("stop"));
  await expect(scanTree(root, { jobs: 2 }, { onProgress, signal: controller.signal })).rejects.toThrow("stop");
  expect(readdirSync(temporary)).toEqual([]);
});

test("only the first scan of a large scope asks for large heaps", async () => {
  const root = chain(100);
  const cacheDirectory = temporaryTree();
  // The times of fresh files are not trusted.
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
  const coldStarts = async (options) => {
    const onColdStart = vi.fn();
    await scanTree(root, options, { onColdStart });
    return onColdStart.mock.calls.length;
  };
  expect(await coldStarts({ paths: ["f0.c"] })).toBe(0);
  expect(await coldStarts({ cacheDirectory })).toBe(1);
  expect(await coldStarts({ cacheDirectory })).toBe(0);
});
