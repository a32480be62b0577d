import { statSync } from "node:fs";
import { joinSections, splitSections } from "../cache/sections.js";
import type { Store } from "../cache/store.js";
import type { IndexEntry } from "./index-entry.js";

/** File systems round times by up to this much, so a file this fresh could change again and keep its times. */
const CLOCK_RESOLUTION_MS = 2000;
const UNTRUSTED = "";
/** Indexing so small a share of the files again at each scan costs less than writing the whole index. */
const UNSAVED_SHARE = 1 / 256;

type StoredEntry = [file: string, stamp: string, digest: string, length: number, keys: number, words: number];

function bytesOf(numbers: Int32Array): Uint8Array {
  return new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
}

function stampOf(absolutePath: string, now: number): { stamp: string; size: number } {
  try {
    const { size, mtimeMs, ctimeMs, ino } = statSync(absolutePath);
    const settled = Math.abs(now - mtimeMs) > CLOCK_RESOLUTION_MS && now - ctimeMs > CLOCK_RESOLUTION_MS;
    return { stamp: settled ? `${size} ${mtimeMs} ${ctimeMs} ${ino}` : UNTRUSTED, size };
  } catch {
    return { stamp: UNTRUSTED, size: 0 };
  }
}

/** The index entries of a project's sources. Those of files that have not changed come from the store. */
export class FileIndex {
  readonly entries = new Map<string, IndexEntry>();
  /** The files that must be indexed anew, with their sizes. */
  readonly stale = new Map<string, number>();
  private readonly stamps = new Map<string, string>();
  /** The lengths of the files whose entries came from the store, and of those that could be added to it. */
  private storedLength = 0;
  private unsavedLength = 0;

  constructor(
    root: string,
    sources: readonly string[],
    private readonly store: Store,
    private readonly name: string,
    private readonly context: string,
  ) {
    const now = Date.now();
    for (const file of sources) {
      const { stamp, size } = stampOf(`${root}/${file}`, now);
      this.stamps.set(file, stamp);
      this.stale.set(file, size);
    }
    for (const stored of store.get(name, context)) {
      this.adopt(stored);
      if (this.entries.size > 0) break;
    }
  }

  add(file: string, entry: IndexEntry): void {
    this.entries.set(file, entry);
    if (this.stamps.get(file) !== UNTRUSTED) this.unsavedLength += entry.length;
  }

  save(): void {
    if (this.unsavedLength <= UNSAVED_SHARE * this.storedLength) return;
    const list: StoredEntry[] = [];
    const numbers: Uint8Array[] = [];
    for (const [file, { digest, length, keys, words }] of this.entries) {
      const stamp = this.stamps.get(file);
      if (!stamp) continue;
      list.push([file, stamp, digest, length, keys.length, words.length]);
      numbers.push(bytesOf(keys), bytesOf(words));
    }
    this.store.put(this.name, this.context, joinSections(JSON.stringify(list), Buffer.concat(numbers)));
  }

  private adopt(stored: Buffer): void {
    const [json, bytes] = splitSections(stored);
    // A copy, because the section may not be aligned.
    const numbers = new Int32Array(new Uint8Array(bytes).buffer);
    let end = 0;
    for (const [file, stamp, digest, length, keyCount, wordCount] of JSON.parse(json.toString()) as StoredEntry[]) {
      const start = end;
      end += keyCount + wordCount;
      if (this.stamps.get(file) !== stamp) continue;
      const keys = numbers.subarray(start, start + keyCount);
      this.entries.set(file, { digest, length, keys, words: numbers.subarray(start + keyCount, end) });
      this.stale.delete(file);
      this.storedLength += length;
    }
  }
}
