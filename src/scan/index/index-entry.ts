import path from "node:path";
import { readSourceFile } from "../discovery/source-file.js";
import { indexKeys } from "./index-keys.js";
import { hashKeys } from "./key-table.js";
import { wordsOf } from "./words.js";

/** What is known of a file without parsing it. */
export interface IndexEntry {
  digest: string;
  /** The length of its text. */
  length: number;
  /** What it defines, from `hashKeys`. */
  keys: Int32Array;
  /** What it mentions, from `wordsOf`. */
  words: Int32Array;
}

/** No search for callers can afford a longer file, and such files are mostly generated tables. */
const LONGEST_SEARCHED = 2 ** 20;

export function lengthOf(files: readonly string[], entries: ReadonlyMap<string, IndexEntry>): number {
  return files.reduce((sum, file) => sum + (entries.get(file)?.length ?? 0), 0);
}

export function indexFile(root: string, file: string, markers: readonly string[]): IndexEntry {
  const source = readSourceFile(path.join(root, file));
  const text = "text" in source ? source.text : "";
  return {
    digest: source.digest,
    length: text.length,
    keys: hashKeys(indexKeys(file, text, markers)),
    words: wordsOf(text.length <= LONGEST_SEARCHED ? text : ""),
  };
}
