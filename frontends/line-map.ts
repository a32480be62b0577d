import type { Span } from "../src/ir/ir.js";

/** How many of the ascending `values` are at most `limit`. */
export function countUpTo(values: readonly number[], limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Turns offsets in a text into lines and columns. */
export class LineMap {
  private readonly starts = [0];
  readonly lineCount: number;
  /** The last answer, which is most often the next one too. */
  private latest = 1;

  constructor(text: string) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.starts.push(at + 1);
    this.lineCount = this.starts.length - (this.starts.at(-1) === text.length ? 1 : 0);
  }

  lineOf(offset: number): number {
    const { starts, latest } = this;
    const isSame = starts[latest - 1] <= offset && latest < starts.length && offset < starts[latest];
    if (!isSame) this.latest = Math.max(1, countUpTo(starts, offset));
    return this.latest;
  }

  columnOf(offset: number): number {
    return offset - this.starts[this.lineOf(offset) - 1] + 1;
  }

  span(start: number, end: number): Span {
    const { starts } = this;
    const line = this.lineOf(start);
    const endLine = line === starts.length || end < starts[line] ? line : this.lineOf(end);
    return [line, start - starts[line - 1] + 1, endLine, end - starts[endLine - 1] + 1];
  }
}
