import path from "node:path";
import { readSourceFile } from "../discovery/source-file.js";
import type { IndexEntry } from "../index/index-entry.js";
import { hashWord } from "../index/words.js";

const MACRO_DEFINITION = /^[ \t]*#[ \t]*define[ \t]+(\w+)((?:\\\n|.)*)/gm;
const FILTER_MASK = 0xffff;

/** Finds the files whose text holds given words, from the index. */
export class Mentions {
  /** For each header that has been read, its macros with the words of their bodies. */
  private readonly macros = new Map<string, [name: string, words: string[]][]>();

  constructor(
    private readonly root: string,
    private readonly entries: ReadonlyMap<string, IndexEntry>,
  ) {}

  /** For each word, the files that mention it. */
  of(words: Iterable<string>): Map<string, string[]> {
    const byHash = new Map<number, string[]>();
    const byWord = new Map<string, string[]>();
    const filter = new Uint8Array(FILTER_MASK + 1);
    for (const word of words) {
      const hash = hashWord(word);
      const files = byHash.get(hash) ?? [];
      byHash.set(hash, files);
      byWord.set(word, files);
      filter[hash & FILTER_MASK] = 1;
    }
    for (const [file, entry] of this.entries) {
      for (let index = 0; index < entry.words.length; index++) {
        const files = filter[entry.words[index] & FILTER_MASK] ? byHash.get(entry.words[index]) : undefined;
        if (files && files.at(-1) !== file) files.push(file);
      }
    }
    return byWord;
  }

  /** The files that mention one of the words, or a header's macro that expands to one. */
  throughMacros(words: Iterable<string>): Set<string> {
    const known = new Set(words);
    const files = new Set<string>();
    for (let fresh = new Set(known); fresh.size > 0; ) {
      const mentioning = new Set([...this.of(fresh).values()].flat());
      const macros = new Set<string>();
      for (const file of mentioning) {
        files.add(file);
        for (const [name, body] of file.endsWith(".h") ? this.macrosOf(file) : []) {
          if (!known.has(name) && body.some((word) => fresh.has(word))) macros.add(name);
        }
      }
      for (const name of macros) known.add(name);
      fresh = macros;
    }
    return files;
  }

  private macrosOf(header: string): [string, string[]][] {
    let macros = this.macros.get(header);
    if (!macros) {
      const source = readSourceFile(path.join(this.root, header));
      const definitions = "text" in source ? [...source.text.matchAll(MACRO_DEFINITION)] : [];
      macros = definitions.map(([, name, body]) => [name, body.match(/\w+/g) ?? []]);
      this.macros.set(header, macros);
    }
    return macros;
  }
}
