import { eastAsianWidth } from "get-east-asian-width";
import { terminalText } from "./terminal-text.js";
import type { Location } from "./trace.js";

/** One source line as a terminal shows it, and where its mark goes, in terminal columns. */
export interface Excerpt {
  text: string;
  markOffset: number;
  markWidth: number;
}

/** What the reader sees as one character. */
interface Glyph {
  /** In code units from the start of the line. */
  end: number;
  text: string;
  width: number;
}

const TAB_WIDTH = 4;
const MAX_WIDTH = 120;
/** How much of a long line is shown before the mark. */
const LEAD_WIDTH = 40;
/** No more code units than this on either side of the mark can matter, however long the line. */
const REACH = 8 * MAX_WIDTH;
const ELLIPSIS = "...";

let segmenter: Intl.Segmenter | undefined;

function graphemes(text: string): string[] {
  // Creating the segmenter takes longer than most whole reports.
  if (/^\p{ASCII}*$/u.test(text)) return text.split("");
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function widthOf(grapheme: string): number {
  if (/^\p{Emoji_Presentation}|^\p{Emoji}\ufe0f/u.test(grapheme)) return 2;
  let width = 0;
  // Hangul vowels and final consonants share the cell of the consonant before them.
  for (const character of grapheme.replace(/[\p{Mn}\p{Me}\u1160-\u11ff]|(?!\u00ad)\p{Cf}/gu, "")) {
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

function appearance(grapheme: string, column: number): [text: string, width: number] {
  if (grapheme.length === 1 && grapheme >= " " && grapheme <= "~") return [grapheme, 1];
  const text = grapheme === "\t" ? " ".repeat(TAB_WIDTH - (column % TAB_WIDTH)) : terminalText(grapheme);
  return [text, text === grapheme ? widthOf(text) : text.length];
}

function glyphsOf(line: string, from: number, to: number): Glyph[] {
  let end = from;
  let column = 0;
  return graphemes(line.slice(from, to)).map((grapheme) => {
    const [text, width] = appearance(grapheme, column);
    end += grapheme.length;
    column += width;
    return { end, text, width };
  });
}

function totalWidth(glyphs: Glyph[]): number {
  return glyphs.reduce((sum, glyph) => sum + glyph.width, 0);
}

/** The first and the one-past-last glyph to show, so that the one at `marked` is among them. */
function windowAround(glyphs: Glyph[], marked: number): [first: number, last: number] {
  let first = marked;
  let last = marked;
  let width = 0;
  const growLeft = (limit: number): void => {
    while (first > 0 && width + glyphs[first - 1].width <= limit) width += glyphs[--first].width;
  };
  growLeft(LEAD_WIDTH);
  while (last < glyphs.length && width + glyphs[last].width <= MAX_WIDTH) width += glyphs[last++].width;
  growLeft(MAX_WIDTH);
  return [first, last];
}

/** The first line of a location. A span that goes on to later lines is marked to the end of this one. */
export function excerptOf(sourceLine: string, location: Location, indentation: "keep" | "strip"): Excerpt {
  const line = sourceLine.trimEnd();
  const start = Math.max(0, Math.min(location.column - 1, line.length));
  const end = location.endLine > location.line ? line.length : location.endColumn - 1;
  const origin = indentation === "strip" ? Math.min(start, line.search(/[^ \t]|$/)) : 0;
  const from = Math.max(origin, start - REACH);
  const glyphs = glyphsOf(line, from, start + REACH);
  const countBefore = (offset: number): number => glyphs.filter((glyph) => glyph.end <= offset).length;

  const marked = countBefore(start);
  const [first, last] = windowAround(glyphs, marked);
  const shown = glyphs.slice(first, last);
  const opening = first > 0 || from > origin ? ELLIPSIS : "";
  const closing = (shown.at(-1)?.end ?? from) < line.length ? ELLIPSIS : "";
  return {
    text: opening + shown.map((glyph) => glyph.text).join("") + closing,
    markOffset: opening.length + totalWidth(glyphs.slice(first, marked)),
    markWidth: Math.max(1, totalWidth(glyphs.slice(marked, Math.min(last, countBefore(end))))),
  };
}
