import { outline } from "./outline.js";

/** The names of the functions that a C text defines, in any conditional branch. Macros are not expanded. */
export function cIndexKeys(text: string): string[] {
  const names = new Set<string>();
  outline(text, { functionStart: (start, end) => names.add(text.slice(start, end)) });
  return [...names];
}
