import { countUpTo, type LineMap } from "../line-map.js";
import { isUpperCase } from "./declarations/word-shapes.js";
import { outline } from "./outline.js";
import type { DirectivePass } from "./preprocessor/directive-pass.js";
import type { Name } from "./preprocessor/names.js";
import type { Part, SourceFile } from "./preprocessor/source-file.js";

/** Which of a file's text the configurations so far have reached. */
export class Coverage {
  private readonly reached = new Set<Part>();
  private readonly starts: number[];
  /** Ascending and disjoint. A function with a head or an end in each of several branches is one range. */
  private readonly functions: [start: number, end: number][] = [];
  /** Of the functions in any branch, but for those that a macro seems to define. */
  readonly functionNames = new Set<Name>();

  constructor(
    private readonly source: SourceFile,
    private readonly lines: LineMap,
  ) {
    this.starts = source.parts.map(({ start }) => start);
    const { functions } = this;
    let open = -1;
    outline(source.text, {
      functionStart: (start, end, hasType) => {
        if (open < 0) open = start;
        const name = source.names.at(source.text, start, end);
        if (hasType && !isUpperCase(name.text)) this.functionNames.add(name);
      },
      functionEnd: (end) => {
        if (open >= 0) functions.push([open, end]);
        else if (functions.length > 0) functions[functions.length - 1][1] = end;
        open = -1;
      },
    });
  }

  /** Returns a test of whether a range holds text that this pass is the first to reach. */
  add({ own }: DirectivePass): (start: number, end: number) => boolean {
    const fresh = own.map(({ part }) => part).filter((part) => part.kind === "text" && !this.reached.has(part));
    for (const part of fresh) this.reached.add(part);
    const starts = fresh.map(({ start }) => start);
    return (start, end) => (fresh[countUpTo(starts, end - 1) - 1]?.end ?? 0) > start;
  }

  /** Whether a range lies in text that has been reached, with no directive in it. */
  isPlainText(start: number, end: number): boolean {
    return this.source.parts[countUpTo(this.starts, start - 1) - 1].end >= end;
  }

  /** The text of functions that nothing has reached. */
  missingText(): Part[] {
    return [...new Set(this.gaps().map(({ part }) => part))];
  }

  missingLines(): number {
    const { lines, source } = this;
    let count = 0;
    for (const { start, end } of this.gaps()) {
      const last = start + source.text.slice(start, end).trimEnd().length - 1;
      count += lines.lineOf(last) - lines.lineOf(start) + 1;
    }
    return count;
  }

  private gaps(): { part: Part; start: number; end: number }[] {
    const missing = this.source.parts.filter((part) => part.kind === "text" && !this.reached.has(part));
    if (missing.length === 0) return [];

    const { functions } = this;
    const ends = functions.map(([, end]) => end);
    return missing.flatMap((part) => {
      const gaps = [];
      for (let at = countUpTo(ends, part.start); at < functions.length && functions[at][0] < part.end; at++) {
        gaps.push({ part, start: Math.max(part.start, functions[at][0]), end: Math.min(part.end, functions[at][1]) });
      }
      return gaps;
    });
  }
}
