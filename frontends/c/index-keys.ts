import { directiveEnd, joined } from "./characters.js";
import { outline } from "./outline.js";

const DEFINITION = /#[ \t]*define[ \t]+(\w+)\(([\w\s,.\\]*)\)/g;
/** At the start of a line, where no statement stands. The arguments may hold one more level of parentheses. */
const USE = /^(\w+)[ \t]*\(((?:[^(){};]|\([^(){};]{0,200}\)){0,1000})\)/gm;
const ARGUMENT_SEPARATOR = /,(?![^(]*\))/;

/** How many macros may stand between a use and the function, and how much text one file's uses may expand to. */
const MAX_DEPTH = 4;
const MAX_EXPANSION = 2 ** 22;

interface Template {
  parameters: string[];
  body: string;
}

/** The file's own macros that hold a block, or lead to one that does. */
function templatesIn(text: string): Map<string, Template> {
  const templates = new Map<string, Template>();
  for (const { 0: head, 1: name, 2: list, index } of text.matchAll(DEFINITION)) {
    const start = index + head.length;
    const body = joined(text, start, directiveEnd(text, start));
    const leadsOn = templates.size > 0 && body.match(/\w+/g)?.some((word) => templates.has(word));
    if (leadsOn || body.includes("{")) templates.set(name, { parameters: list.match(/\w+/g) ?? [], body });
  }
  return templates;
}

function expand({ parameters, body }: Template, list: string): string {
  const given = list.split(ARGUMENT_SEPARATOR);
  return body
    .replace(/\w+/g, (word) => given[parameters.indexOf(word)]?.trim() ?? word)
    .split("##")
    .map((piece) => piece.trim())
    .join("");
}

/** The names of the functions that a C text defines, in any conditional branch, itself or through its own macros. */
export function cIndexKeys(text: string): string[] {
  // The largest headers are tables of constants.
  if (!text.includes("{")) return [];
  const names = new Set<string>();
  const addFunctions = (code: string): void =>
    outline(code, { functionStart: (start, end) => names.add(code.slice(start, end)) });
  addFunctions(text);

  const templates = templatesIn(text);
  let room = MAX_EXPANSION;
  const addExpansions = (code: string, depth: number): void => {
    for (const [, name, list] of code.matchAll(USE)) {
      const template = templates.get(name);
      if (!template) continue;
      room -= template.body.length * (1 + (list.length >> 4));
      if (room < 0) return;
      const expansion = expand(template, list);
      addFunctions(expansion);
      // Each use inside it gets a line of its own.
      if (depth < MAX_DEPTH) addExpansions(expansion.replace(/([;})])\s*/g, "$1\n"), depth + 1);
    }
  };
  if (templates.size > 0) addExpansions(text, 1);
  return [...names];
}
