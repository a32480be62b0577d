import type { Macro } from "./macro.js";
import type { Binding, Standing } from "./macro-table.js";
import type { Part } from "./source-file.js";

/** The part that a reserved word plays. */
export type Keyword =
  | "type"
  | "tag"
  | "typeof"
  | "qualifier"
  | "storage"
  | "attribute"
  | "statement"
  | "asm"
  | "sizeof"
  | "offsetof"
  | "generic"
  | "static_assert";

const KEYWORDS: Record<Keyword, string[]> = {
  type: ["void", "char", "short", "int", "long", "signed", "unsigned", "float", "double", "_Bool", "__auto_type"],
  tag: ["struct", "union", "enum"],
  typeof: ["typeof"],
  qualifier: ["const", "volatile", "restrict", "_Atomic"],
  storage: ["typedef", "static", "extern", "auto", "register", "inline", "_Thread_local", "_Noreturn"],
  attribute: ["__attribute__", "__declspec", "_Alignas"],
  statement: "if else while do for switch case default goto break continue return __label__".split(" "),
  asm: ["asm"],
  sizeof: ["sizeof", "_Alignof"],
  offsetof: ["__builtin_offsetof"],
  generic: ["_Generic"],
  static_assert: ["_Static_assert"],
};

/** A place in a header's text that may declare a name. */
export interface Mention {
  part: Part;
  offset: number;
  /** Where its declaration begins. */
  declaration: number;
}

/** An identifier. There is one object for each spelling, so what is known of it needs no look-up. */
export class Name implements Binding {
  keyword: Keyword | undefined = undefined;
  /** The MacroTable that the binding belongs to. */
  pass = 0;
  macro: Macro | undefined = undefined;
  standing: Standing = "certain";
  since = 0;
  earlier: Binding | undefined = undefined;
  /** In all the headers read so far, whichever file included them. */
  mentions: Mention[] | undefined = undefined;
  tagMentions: Mention[] | undefined = undefined;
  /** Whether a library model describes it, once that has been asked. */
  modelled: boolean | undefined = undefined;

  constructor(
    readonly text: string,
    readonly hash: number,
    /** The next name in its bucket. */
    public next: Name | undefined,
  ) {}
}

/** Interns names straight from the text, with no substring for those seen before. */
export class NameTable {
  private buckets: (Name | undefined)[] = new Array(1 << 11).fill(undefined);
  private count = 0;

  constructor(private readonly hasModel: (name: string) => boolean) {
    for (const [keyword, words] of Object.entries(KEYWORDS)) {
      for (const word of words) this.get(word).keyword = keyword as Keyword;
    }
  }

  get size(): number {
    return this.count;
  }

  get(text: string): Name {
    return this.at(text, 0, text.length);
  }

  at(text: string, start: number, end: number): Name {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) & 0x3fffffff;
    const bucket = hash & (this.buckets.length - 1);
    for (let name = this.buckets[bucket]; name; name = name.next) {
      if (name.hash === hash && name.text.length === end - start && spells(text, start, name.text)) return name;
    }
    const name = new Name(detached(text.slice(start, end)), hash, this.buckets[bucket]);
    this.buckets[bucket] = name;
    if (++this.count > this.buckets.length) this.grow();
    return name;
  }

  isModelled(name: Name): boolean {
    name.modelled ??= this.hasModel(name.text);
    return name.modelled;
  }

  private grow(): void {
    const buckets: (Name | undefined)[] = new Array(this.buckets.length * 4).fill(undefined);
    for (let name of this.buckets) {
      while (name) {
        const { next, hash } = name;
        name.next = buckets[hash & (buckets.length - 1)];
        buckets[hash & (buckets.length - 1)] = name;
        name = next;
      }
    }
    this.buckets = buckets;
  }
}

/** A slice would keep its file's text alive, and be slow to compare. Joining makes a string of its own. */
function detached(slice: string): string {
  return [slice[0], slice.slice(1)].join("");
}

function spells(text: string, start: number, word: string): boolean {
  for (let at = 0; at < word.length; at++) if (text.charCodeAt(start + at) !== word.charCodeAt(at)) return false;
  return true;
}
