import type { TraceStep } from "../../../rules/finding.js";
import { tokensOf } from "../highlight.js";
import { type PageSource, shownLines, sourceId } from "../page-data.js";
import { codeLine, coveredPart } from "./code-line.js";
import { byId, element, fill, place, prose } from "./dom.js";

const LONGEST_UNBROKEN_SPAN = 6;

/** A note follows the whole of a short statement, rather than splitting it. */
function noteLine({ line, endLine }: TraceStep): number {
  return endLine - line < LONGEST_UNBROKEN_SPAN ? endLine : line;
}

function loadSource(file: string): PageSource {
  const json = document.getElementById(sourceId(file))?.textContent;
  return json ? JSON.parse(json) : { lines: {}, openers: {} };
}

/** The file of the current step, with each step of the trace noted under its line. */
export class SourceView {
  private readonly pane = byId("code");
  private trace: TraceStep[] = [];
  private file = "";
  private source: PageSource = { lines: {}, openers: {} };

  constructor(private readonly onStep: (index: number) => void) {}

  show(trace: TraceStep[], current: number): void {
    const step = trace[current];
    const isSameView = trace === this.trace && step.file === this.file;
    if (step.file !== this.file) this.source = loadSource(step.file);
    this.trace = trace;
    this.file = step.file;
    byId("source-file").replaceChildren(place(step.file, ""));

    const { scrollTop } = this.pane;
    fill(
      this.pane,
      step.line in this.source.lines ? this.rows(current) : [element("p", "gap", "The source is not available.")],
    );
    this.pane.scrollTop = scrollTop;
    this.scrollToStep(isSameView);
  }

  private rows(current: number): HTMLElement[] {
    const numbers = shownLines(this.trace, this.file).filter((number) => number in this.source.lines);
    const here = [...this.trace.keys()].filter((index) => this.trace[index].file === this.file);
    return numbers.flatMap((number, position) => {
      const skipped = position === 0 ? 0 : number - numbers[position - 1] - 1;
      const steps = here.filter((index) => this.trace[index].line === number);
      return [
        ...(skipped > 0 ? [element("div", "gap", `${skipped.toLocaleString("en")} lines not shown`)] : []),
        this.line(number, steps, current),
        ...here.filter((index) => noteLine(this.trace[index]) === number).map((index) => this.note(index, current)),
      ];
    });
  }

  private line(number: number, steps: number[], current: number): HTMLElement {
    const text = this.source.lines[number];
    const currentPart = coveredPart(this.trace[current], number, text);
    const part = currentPart ?? (steps.length > 0 ? coveredPart(this.trace[steps[0]], number, text) : undefined);
    const code = codeLine(text, tokensOf(this.file, text, this.source.openers[number] ?? ""), part ?? [0, 0]);
    return element("div", currentPart ? "line current" : "line", element("span", "line-number", String(number)), code);
  }

  /** For the mouse. The keyboard and screen readers have the same steps in the trace. */
  private note(index: number, current: number): HTMLElement {
    const note = element(
      "div",
      "step-note",
      element("span", "step-number", String(index + 1)),
      prose(this.trace[index].message),
    );
    note.classList.toggle("current", index === current);
    note.classList.toggle("last", index === this.trace.length - 1);
    note.addEventListener("click", () => this.onStep(index));
    return note;
  }

  /** The source keeps still while the next step is already in view. */
  private scrollToStep(isSameView: boolean): void {
    const line = this.pane.querySelector<HTMLElement>(".line.current");
    const note = this.pane.querySelector<HTMLElement>(".step-note.current");
    if (!line || !note) return;
    const { scrollTop, clientHeight } = this.pane;
    const margin = 2 * note.offsetHeight;
    const inView = line.offsetTop - margin >= scrollTop && note.offsetTop + margin <= scrollTop + clientHeight;
    if (!isSameView || !inView) this.pane.scrollTop = note.offsetTop - clientHeight * 0.4;
  }
}
