import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describeFailure } from "../../project/file-faults.js";
import { pruneEntries } from "./prune.js";
import { ENTRIES_DIRECTORY, prepareEntriesDirectory, type StoreLocation } from "./store.js";

/** The directories that one scan stores things in. */
export class Storage {
  readonly location: StoreLocation = { readFrom: [] };
  private temporary: string | undefined;

  constructor(cacheDirectory: string | undefined, warnings: string[]) {
    if (cacheDirectory === undefined) return;
    const entries = path.join(cacheDirectory, ENTRIES_DIRECTORY);
    this.location.readFrom.push(entries);
    try {
      prepareEntriesDirectory(cacheDirectory);
      this.location.writeTo = entries;
    } catch (error) {
      warnings.push(`the cache in '${cacheDirectory}' is not updated: ${describeFailure(error)}`);
    }
  }

  /** Without a cache to write to, a large scan still needs a place where its threads share lowered files. */
  ensureWritable(): void {
    if (this.location.writeTo !== undefined) return;
    try {
      this.temporary = mkdtempSync(path.join(tmpdir(), "varan-scan-"));
    } catch {
      // Each thread then lowers what it needs.
      return;
    }
    this.location.readFrom.unshift(this.temporary);
    this.location.writeTo = this.temporary;
  }

  close(): void {
    if (this.temporary !== undefined) rmSync(this.temporary, { recursive: true, force: true, maxRetries: 3 });
    else if (this.location.writeTo !== undefined) pruneEntries(this.location.writeTo);
  }
}
