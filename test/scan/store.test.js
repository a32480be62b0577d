import { existsSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { Storage } from "../../src/scan/cache/storage.js";
import { Store } from "../../src/scan/cache/store.js";
import { FileIndex } from "../../src/scan/index/file-index.js";
import { temporaryTree } from "./temporary-tree.js";

const DAY = 86_400_000;
const versions = (store, context = "") => [...store.get("name", context)].map(String);

function open(directory = temporaryTree()) {
  const storage = new Storage(directory, []);
  return { storage, store: new Store(storage.location), entries: storage.location.writeTo };
}

afterEach(() => vi.useRealTimers());

test("a name keeps its last two versions, each for its own context", () => {
  const { store, entries } = open();
  for (const text of ["one", "two", "three"]) store.put("name", "", Buffer.from(text));
  expect(versions(store)).toEqual(["three", "two"]);
  store.put("name", "other", Buffer.from("four"));
  expect([versions(store), versions(store, "other")]).toEqual([["three"], ["four"]]);
  expect(readdirSync(entries).filter((name) => /\.(new|old|partial)$/.test(name))).toHaveLength(2);
});

test("pruning removes old entries and the leavings of killed scans, and nothing else", () => {
  const { storage, store, entries } = open();
  storage.close();
  store.put("name", "", Buffer.from("kept"));
  const [partial, foreign] = [`${"a".repeat(22)}.${"0".repeat(36)}.partial`, "notes.new"].map((name) =>
    path.join(entries, name),
  );
  for (const file of [partial, foreign]) writeFileSync(file, "");
  vi.setSystemTime(Date.now() + 2 * DAY);
  storage.close();
  expect([existsSync(partial), versions(store)]).toEqual([false, ["kept"]]);
  vi.setSystemTime(Date.now() + 40 * DAY);
  storage.close();
  expect([existsSync(foreign), versions(store)]).toEqual([true, []]);
});

test("the index trusts a file's times only once they have settled, and sees an edit that restores them", async () => {
  const root = temporaryTree({ "a.c": "one" });
  const file = path.join(root, "a.c");
  const { store } = open();
  const entry = { digest: "d", length: 3, keys: Int32Array.of(1, 2), words: Int32Array.of(3) };
  const reindexed = () => {
    const index = new FileIndex(root, ["a.c"], store, "index", "");
    for (const stale of index.stale.keys()) index.add(stale, entry);
    index.save();
    expect(index.entries.get("a.c")).toEqual(entry);
    return index.stale.size;
  };
  utimesSync(file, 1000, 1000);
  expect([reindexed(), reindexed()]).toEqual([1, 1]);
  vi.setSystemTime(Date.now() + DAY);
  expect([reindexed(), reindexed()]).toEqual([1, 0]);
  await new Promise((resolve) => setTimeout(resolve, 20));
  writeFileSync(file, "two");
  utimesSync(file, 1000, 1000);
  expect(reindexed()).toBe(1);
});

test("the index is written again only when a fair share of the source has changed", () => {
  const root = temporaryTree({ "large.c": "", "small.c": "", "medium.c": "" });
  const lengths = { "large.c": 100_000, "small.c": 10, "medium.c": 5000 };
  const { store } = open();
  vi.setSystemTime(Date.now() + DAY);
  const reindexed = (...files) => {
    const index = new FileIndex(root, files, store, "index", "");
    const stale = [...index.stale.keys()];
    for (const file of stale)
      index.add(file, { digest: "d", length: lengths[file], keys: Int32Array.of(), words: Int32Array.of() });
    index.save();
    return stale;
  };
  reindexed("large.c");
  reindexed("large.c", "small.c");
  expect(reindexed("large.c", "small.c", "medium.c")).toEqual(["small.c", "medium.c"]);
  expect(reindexed("large.c", "small.c", "medium.c")).toEqual([]);
});
