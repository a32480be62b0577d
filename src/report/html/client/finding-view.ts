import type { Finding, TraceStep } from "../../../rules/finding.js";
import { terminalText } from "../../terminal-text.js";
import type { PageData } from "../page-data.js";
import { byId, element, fill, prose, reveal } from "./dom.js";
import { SourceView } from "./source-view.js";

const MAX_DEPTH = 6;

function cweLink(cwe: number): HTMLElement {
  const link = element("a", "", `CWE-${cwe}`);
  link.href = `https://cwe.mitre.org/data/definitions/${cwe}.html`;
  link.target = "_blank";
  link.rel = "noreferrer";
  return link;
}

function inFunction({ function: name }: Finding | TraceStep): string {
  return name ? ` in ${name}` : "";
}

/** One finding: what it says, its trace, and the source of the current step. */
export class FindingView {
  private readonly list = byId("steps");
  private readonly source = new SourceView((index) => this.goTo(index));
  private finding: Finding | undefined;
  private buttons: HTMLElement[] = [];
  private current = 0;

  constructor(
    private readonly rules: PageData["rules"],
    private readonly onMove: (finding: Finding, step: number) => void,
  ) {
    byId("previous-step").addEventListener("click", () => this.move(-1));
    byId("next-step").addEventListener("click", () => this.move(1));
    new ResizeObserver(() => this.finding && reveal(this.list, this.buttons[this.current])).observe(this.list);
  }

  show(finding: Finding | undefined): void {
    byId("detail").hidden = !finding;
    if (finding === this.finding) return;
    this.finding = finding;
    if (!finding) return;
    const hadFocus = this.list.contains(document.activeElement);
    this.describe(finding);
    this.buttons = finding.trace.map((step, index) => this.stepButton(step, index));
    fill(
      this.list,
      this.buttons.map((button) => element("li", "", button)),
    );
    this.goTo(0);
    if (hadFocus) this.buttons[0].focus();
  }

  move(steps: number): void {
    this.goTo(this.current + steps);
  }

  /** An index out of range means the nearest end. */
  goTo(index: number): void {
    if (!this.finding) return;
    const { trace } = this.finding;
    this.current = Math.max(0, Math.min(index, trace.length - 1));
    for (const [position, button] of this.buttons.entries()) {
      button.setAttribute("aria-current", position === this.current ? "step" : "false");
      button.tabIndex = position === this.current ? 0 : -1;
    }
    if (this.list.contains(document.activeElement)) this.buttons[this.current].focus({ preventScroll: true });
    reveal(this.list, this.buttons[this.current]);

    const { message, file, line } = trace[this.current];
    const count = `Step ${this.current + 1} of ${trace.length}`;
    byId("step-count").textContent = count;
    byId("announcement").textContent = terminalText(`${count}: ${message}, ${file} line ${line}`);
    // Not `disabled`, which would drop the focus at either end.
    byId("previous-step").setAttribute("aria-disabled", String(this.current === 0));
    byId("next-step").setAttribute("aria-disabled", String(this.current === trace.length - 1));
    this.source.show(trace, this.current);
    this.onMove(this.finding, this.current);
  }

  private describe(finding: Finding): void {
    const { severity, message, file, line, column } = finding;
    const rule = this.rules.find(({ id }) => id === finding.rule);
    byId("detail").className = severity;
    byId("message").replaceChildren(prose(message));
    fill(byId("facts"), [
      element("span", "severity", severity),
      element("span", "rule", finding.rule),
      element("span", "position", `${file}:${line}:${column}${inFunction(finding)}`),
      ...(rule?.cwe ?? []).map(cweLink),
    ]);
    const paragraphs = (rule?.explanation ?? "").split(/\n\s*\n/).filter((paragraph) => paragraph.trim() !== "");
    byId("about").hidden = paragraphs.length === 0;
    byId("rule-summary").replaceChildren(prose(rule?.summary || "About this rule"));
    fill(
      byId("rule-help"),
      paragraphs.map((paragraph) => element("p", "", prose(paragraph.replace(/\s+/g, " ")))),
    );
  }

  private stepButton(step: TraceStep, index: number): HTMLElement {
    const name = step.file.slice(step.file.lastIndexOf("/") + 1);
    const where = element("span", "position", `${name}:${step.line}${inFunction(step)}`);
    where.title = terminalText(`${step.file}:${step.line}${inFunction(step)}`);
    const button = element(
      "button",
      "step",
      element("span", "step-number", String(index + 1)),
      prose(step.message),
      where,
    );
    button.style.setProperty("--depth", String(Math.min(step.depth, MAX_DEPTH)));
    button.addEventListener("click", () => this.goTo(index));
    return button;
  }
}
