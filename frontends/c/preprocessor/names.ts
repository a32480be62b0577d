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
  private step: string | undefined = undefined;

  constructor(readonly text: string) {}

  /** The step of a place that selects a member of this name. */
  get asMember(): string {
    this.step ??= [".", this.text].join("");
    return this.step;
  }
}

const MULTIPLIER = 0x9e3779b1 | 0;
const EMPTY = 0;

/** Interns names straight from the text, with no substring for those seen before. */
export class NameTable {
  private readonly names: Name[] = [];
  /** Open addressing, so that a search touches no name but the right one. Each slot is a hash and a name's number. */
  private slots: Int32Array = new Int32Array(1 << 13);

  constructor(private readonly hasModel: (name: string) => boolean) {
    for (const [keyword, words] of Object.entries(KEYWORDS)) {
      for (const word of words) this.get(word).keyword = keyword as Keyword;
    }
  }

  get size(): number {
    return this.names.length;
  }

  get(text: string): Name {
    return this.at(text, 0, text.length);
  }

  at(text: string, start: number, end: number): Name {
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), MULTIPLIER);
    const { names, slots } = this;
    let slot = firstSlot(slots, hash);
    for (; slots[slot + 1] !== EMPTY; slot = nextSlot(slots, slot)) {
      if (slots[slot] !== hash) continue;
      const name = names[slots[slot + 1] - 1];
      if (name.text.length === end - start && spells(text, start, name.text)) return name;
    }
    const name = new Name(detached(text.slice(start, end)));
    slots[slot] = hash;
    slots[slot + 1] = names.push(name);
    if (4 * names.length > slots.length) this.slots = grown(slots);
    return name;
  }

  isModelled(name: Name): boolean {
    name.modelled ??= this.hasModel(name.text);
    return name.modelled;
  }
}

function firstSlot(slots: Int32Array, hash: number): number {
  return (hash ^ (hash >>> 15)) & (slots.length - 2);
}

function nextSlot(slots: Int32Array, slot: number): number {
  return (slot + 2) & (slots.length - 1);
}

function grown(old: Int32Array): Int32Array {
  const slots = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === EMPTY) continue;
    let slot = firstSlot(slots, old[from]);
    while (slots[slot + 1] !== EMPTY) slot = nextSlot(slots, slot);
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}

/** V8 copies shorter pieces of a string anyway. */
const SHORTEST_SLICE = 13;

/** A slice would keep its file's text alive, and be slow to compare. Joining makes a string of its own. */
function detached(slice: string): string {
  return slice.length < SHORTEST_SLICE ? slice : [slice[0], slice.slice(1)].join("");
}

function spells(text: string, start: number, word: string): boolean {
  for (let at = 0; at < word.length; at++) if (text.charCodeAt(start + at) !== word.charCodeAt(at)) return false;
  return true;
}
