import type { Finding } from "../../../rules/finding.js";
import { terminalText } from "../../terminal-text.js";
import { byId, element, place, prose } from "./dom.js";

const ROW_HEIGHT_REM = 4.5;
const SPARE_ROWS = 10;

/** The findings that match. Only the rows in view exist, so its speed does not depend on their number. */
export class FindingList {
  private readonly pane = byId("findings");
  private readonly rowHeight = ROW_HEIGHT_REM * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  /** As tall as all the rows together. */
  private readonly canvas = element("div", "");
  private readonly rows = new Map<number, HTMLElement>();
  private findings: Finding[] = [];
  private selected = -1;

  constructor(private readonly onSelect: (finding: Finding | undefined) => void) {
    this.pane.append(this.canvas);
    this.pane.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.pane);
  }

  /** The selection stays where it is if it can. */
  show(findings: Finding[]): void {
    const previous = this.findings[this.selected];
    this.findings = findings;
    this.rows.clear();
    this.canvas.replaceChildren();
    this.canvas.style.height = `${findings.length * this.rowHeight}px`;
    this.pane.hidden = findings.length === 0;
    this.select(findings.indexOf(previous));
  }

  move(rows: number): void {
    this.select(this.selected + rows);
  }

  get rowsInView(): number {
    return Math.max(1, Math.floor(this.pane.clientHeight / this.rowHeight));
  }

  /** An index out of range means the nearest end. */
  select(index: number): void {
    this.selected = Math.max(0, Math.min(index, this.findings.length - 1));
    const top = this.selected * this.rowHeight;
    this.pane.scrollTop = Math.min(top, Math.max(this.pane.scrollTop, top + this.rowHeight - this.pane.clientHeight));
    this.pane.setAttribute("aria-activedescendant", `finding-${this.selected}`);
    this.draw();
    this.onSelect(this.findings[this.selected]);
  }

  private draw(): void {
    const first = Math.floor(this.pane.scrollTop / this.rowHeight) - SPARE_ROWS;
    const nearby = Array.from({ length: this.rowsInView + 2 * SPARE_ROWS }, (_, offset) => first + offset);
    // The selected row stays even out of view, since assistive technology points at it.
    const wanted = [...new Set([...nearby, this.selected])].filter((index) => index in this.findings);
    for (const [index, row] of this.rows) {
      if (wanted.includes(index)) continue;
      row.remove();
      this.rows.delete(index);
    }
    let following: HTMLElement | null = null;
    for (const index of wanted.sort((a, b) => b - a)) {
      const row: HTMLElement = this.rows.get(index) ?? this.canvas.insertBefore(this.row(index), following);
      row.setAttribute("aria-selected", String(index === this.selected));
      this.rows.set(index, row);
      following = row;
    }
  }

  private row(index: number): HTMLElement {
    const { severity, rule, message, file, line } = this.findings[index];
    const row = element(
      "div",
      `finding ${severity}`,
      element("div", "kind", element("span", "severity", severity), " ", rule),
      element("div", "summary", prose(message)),
      place(file, `:${line}`),
    );
    row.title = terminalText(message);
    row.id = `finding-${index}`;
    row.setAttribute("role", "option");
    row.setAttribute("aria-posinset", String(index + 1));
    row.setAttribute("aria-setsize", String(this.findings.length));
    row.style.top = `${index * this.rowHeight}px`;
    row.style.height = `${this.rowHeight}px`;
    row.addEventListener("click", () => this.select(index));
    return row;
  }
}
