import type { Finding } from "../../../rules/finding.js";
import type { Severity } from "../../../rules/rule.js";
import { counted } from "../../counted.js";
import { byId, element, fill } from "./dom.js";

const SEVERITIES: Severity[] = ["error", "warning", "note"];

function tally(values: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The controls that narrow the list by severity, rule and file. */
export class Filters {
  private readonly form = byId<HTMLFormElement>("filters");
  private readonly rule = byId<HTMLSelectElement>("rule-filter");
  private readonly file = byId<HTMLInputElement>("file-filter");
  private readonly severities = new Map<Severity, HTMLInputElement>();

  constructor(
    private readonly findings: Finding[],
    private readonly onChange: (matches: Finding[]) => void,
  ) {
    const bySeverity = tally(findings.map((finding) => finding.severity));
    fill(
      byId("severities"),
      SEVERITIES.map((severity) => this.checkbox(severity, bySeverity.get(severity) ?? 0)),
    );
    const byRule = [...tally(findings.map((finding) => finding.rule))].sort(([a], [b]) => a.localeCompare(b));
    const rules = byRule.map(([rule, count]) => new Option(`${rule} (${count.toLocaleString("en")})`, rule));
    fill(this.rule, [new Option("All rules", ""), ...rules]);

    this.form.addEventListener("input", () => this.apply());
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      byId("findings").focus();
    });
    byId("clear-filters").addEventListener("click", () => {
      this.clear();
      byId("findings").focus();
    });
  }

  clear(): void {
    this.form.reset();
    this.apply();
  }

  focusFile(): void {
    this.file.focus();
    this.file.select();
  }

  private checkbox(severity: Severity, count: number): HTMLElement {
    const box = element("input", "");
    box.type = "checkbox";
    box.defaultChecked = true;
    this.severities.set(severity, box);
    return element("label", severity, box, counted(count, severity));
  }

  private apply(): void {
    const rule = this.rule.value;
    const file = this.file.value.trim().toLowerCase();
    const severities = SEVERITIES.filter((severity) => this.severities.get(severity)?.checked);
    const matches = this.findings.filter(
      (finding) =>
        severities.includes(finding.severity) &&
        (rule === "" || finding.rule === rule) &&
        finding.file.toLowerCase().includes(file),
    );
    const isFiltered = rule !== "" || file !== "" || severities.length < SEVERITIES.length;
    const total = counted(this.findings.length, "finding");
    byId("match-count").textContent = isFiltered ? `${matches.length.toLocaleString("en")} of ${total}` : total;
    byId("clear-filters").hidden = !isFiltered;
    this.onChange(matches);
  }
}
