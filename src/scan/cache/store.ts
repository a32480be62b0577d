import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { DIGEST_LENGTH, digestOf } from "../../project/digest.js";

/** All that varan writes lies in a directory of this name, so a cache directory may hold other things too. */
export const ENTRIES_DIRECTORY = "varan-entries";

/** The names of the files that a store writes. */
export const ENTRY_NAME = /^[\w-]{22}\.(?:new|old|[\da-f-]{36}\.partial)$/;

/** Where a scan's threads look for entries, and where they put them. Plain data. */
export interface StoreLocation {
  readFrom: string[];
  writeTo?: string;
}

/** Makes the directory for entries below `parent`, hidden from git and from backups. Throws if it is read-only. */
export function prepareEntriesDirectory(parent: string): void {
  const directory = path.join(parent, ENTRIES_DIRECTORY);
  mkdirSync(directory, { recursive: true });
  writeFileSync(path.join(directory, ".gitignore"), "*\n");
  writeFileSync(path.join(directory, "CACHEDIR.TAG"), "Signature: 8a477f597d28d172789f06886806bc55\n");
}

function readIntact(file: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const content = bytes.subarray(DIGEST_LENGTH);
    return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(content) ? content : undefined;
  } catch {
    return undefined;
  }
}

function succeeds(operation: () => void): boolean {
  try {
    operation();
    return true;
  } catch {
    return false;
  }
}

/**
 * Named byte strings on disk. A name keeps its last two versions, so that going back to the previous branch or options
 * is quick while edits add nothing. Any failure is a miss: entries are checksummed, and replaced by renaming.
 */
export class Store {
  constructor(private readonly location: StoreLocation) {}

  get isWritable(): boolean {
    return this.location.writeTo !== undefined;
  }

  has(name: string): boolean {
    return this.location.readFrom.some((directory) => existsSync(path.join(directory, `${digestOf(name)}.new`)));
  }

  /** The intact versions that were put with this `context`, newest first. */
  *get(name: string, context: string): Generator<Buffer> {
    if (this.location.readFrom.length === 0) return;
    const stem = digestOf(name);
    const label = digestOf(`${name}\0${context}`);
    for (const directory of this.location.readFrom) {
      for (const age of ["new", "old"]) {
        const file = `${directory}${path.sep}${stem}.${age}`;
        // A failed read costs far more, for the error that it makes.
        if (!existsSync(file)) break;
        const content = readIntact(file);
        if (content?.toString("latin1", 0, DIGEST_LENGTH) === label) yield content.subarray(DIGEST_LENGTH);
      }
    }
  }

  put(name: string, context: string, ...parts: Uint8Array[]): void {
    if (this.location.writeTo === undefined) return;
    const stem = `${this.location.writeTo}${path.sep}${digestOf(name)}`;
    const bytes = Buffer.concat([Buffer.alloc(DIGEST_LENGTH), Buffer.from(digestOf(`${name}\0${context}`)), ...parts]);
    bytes.write(digestOf(bytes.subarray(DIGEST_LENGTH)));
    // Until it is written to the end, a first version fails its checksum.
    if (succeeds(() => writeFileSync(`${stem}.new`, bytes, { flag: "wx" }))) return;
    const partial = `${stem}.${randomUUID()}.partial`;
    const written = succeeds(() => {
      writeFileSync(partial, bytes);
      succeeds(() => renameSync(`${stem}.new`, `${stem}.old`));
      renameSync(partial, `${stem}.new`);
    });
    if (!written) succeeds(() => rmSync(partial, { force: true }));
  }
}
