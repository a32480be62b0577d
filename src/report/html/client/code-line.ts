import { terminalLines } from "../../terminal-text.js";
import type { Location } from "../../trace.js";
import type { Token } from "../highlight.js";
import { element } from "./dom.js";

/** Of a longer line, only this much around its mark is shown. */
const MAX_LENGTH = 600;

/** The part of a line, in code units from 0, that a location covers; undefined if it is on other lines. */
export function coveredPart(
  location: Location,
  number: number,
  text: string,
): [start: number, end: number] | undefined {
  if (number < location.line || number > location.endLine) return undefined;
  const start = number === location.line ? location.column - 1 : text.search(/\S|$/);
  return [start, number === location.endLine ? location.endColumn - 1 : text.length];
}

/** A line's text, coloured, with the part from `markStart` to `markEnd` marked. */
export function codeLine(text: string, tokens: Token[], [markStart, markEnd]: [number, number]): HTMLElement {
  const from = Math.max(0, Math.min(markStart - MAX_LENGTH / 4, text.length - MAX_LENGTH));
  const to = Math.min(text.length, from + MAX_LENGTH);
  const visible = tokens.filter((token) => token.end > from && token.start < to);

  const pieces = (start: number, end: number): Node[] => {
    const edges = [start, end, ...visible.flatMap((token) => [token.start, token.end])];
    const cuts = [...new Set(edges)].filter((cut) => cut >= start && cut <= end).sort((a, b) => a - b);
    return cuts.slice(1).map((pieceEnd, index) => {
      const kind = visible.find((token) => token.start <= cuts[index] && pieceEnd <= token.end)?.kind;
      const piece = element("span", kind ?? "");
      piece.textContent = terminalLines(text.slice(cuts[index], pieceEnd));
      return piece;
    });
  };
  const [start, end] = [markStart, Math.max(markStart, markEnd)].map((at) => Math.max(from, Math.min(at, to)));
  const marked = start < end ? [element("mark", "", ...pieces(start, end))] : [];
  const [opening, closing] = [from > 0 ? "…" : "", to < text.length ? "…" : ""];
  return element("code", "", opening, ...pieces(from, start), ...marked, ...pieces(end, to), closing);
}
