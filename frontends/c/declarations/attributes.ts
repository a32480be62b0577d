import type { TokenList } from "./token-list.js";
import { afterAttributes } from "./word-shapes.js";

export interface Attribute {
  /** Without the underscores of `__noreturn__`. For an unknown macro, the word as it is written. */
  name: string;
  /** The index of the parenthesis before its arguments, or -1. */
  arguments: number;
}

function bare(word: string): string {
  return word.startsWith("__") && word.endsWith("__") ? word.slice(2, -2) : word;
}

/** Adds the attributes that start at `from`, in GNU, Microsoft or C23 form, and returns the index after them. */
export function readAttributes(list: TokenList, from: number, into: Attribute[]): number {
  const end = afterAttributes(list, from);
  for (let at = from; at < end; at++) {
    const name = list.tokens[at].name;
    if (!name || list.text(at + 1) === ":") continue;
    if (name.text === "_Alignas") at = list.afterParentheses(at + 1) - 1;
    else if (name.keyword !== "attribute") at = readAttributeWord(list, at, into) - 1;
  }
  return end;
}

/** Adds the word at `at`, with its arguments if it has any, and returns the index after it. */
export function readAttributeWord(list: TokenList, at: number, into: Attribute[]): number {
  into.push({ name: bare(list.text(at)), arguments: list.text(at + 1) === "(" ? at + 1 : -1 });
  return list.afterParentheses(at + 1);
}

/** Macros from missing headers count when their names say as much: `G_GNUC_NORETURN`, `__maybe_unused`. */
export function hasAttribute(attributes: readonly Attribute[], pattern: RegExp): boolean {
  return attributes.some(({ name }) => pattern.test(name));
}

export const NO_RETURN = /(?:^|_)no_?return$|^__dead2?$/i;
/** The variable is a register, or is used out of sight, or perhaps not at all. */
export const UNWATCHED = /(?:^|_)unused$|^used$|^_*asm$|cleanup|^__free$|auto_?(?:free|ptr)/i;
