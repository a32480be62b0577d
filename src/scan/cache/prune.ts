import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ENTRY_NAME } from "./store.js";

const HOUR = 3_600_000;
const INTERVAL = 24 * HOUR;
const LONGEST_UNUSED = 30 * 24 * HOUR;
const LARGEST_SIZE = 4 * 2 ** 30;

function removeStale(directory: string, now: number): void {
  const entries = readdirSync(directory)
    .filter((name) => ENTRY_NAME.test(name))
    .flatMap((name) => {
      const file = path.join(directory, name);
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats?.isFile() ? [{ file, size: stats.size, unused: now - Math.max(stats.atimeMs, stats.mtimeMs) }] : [];
    });
  let total = 0;
  for (const { file, size, unused } of entries.sort((a, b) => a.unused - b.unused)) {
    total += size;
    const lifetime = file.endsWith(".partial") ? HOUR : LONGEST_UNUSED;
    if (unused > lifetime || total > LARGEST_SIZE) rmSync(file, { force: true });
  }
}

/** At most once a day, removes what killed scans left, entries long unused, and the oldest beyond the size limit. */
export function pruneEntries(directory: string): void {
  const marker = path.join(directory, "last-pruned");
  try {
    const now = Date.now();
    const last = statSync(marker, { throwIfNoEntry: false })?.mtimeMs;
    if (last !== undefined && Math.abs(now - last) < INTERVAL) return;
    writeFileSync(marker, `${new Date(now).toISOString()}\n`);
    if (last !== undefined) removeStale(directory, now);
  } catch {
    // The scan's result stands, and a later scan prunes.
  }
}
